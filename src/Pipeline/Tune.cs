namespace McCub;
internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double?> V = new();
    public static void Set(string n, double v) => V[n] = v;
    public static double D(string n, double d) => V.GetOrAdd(n, k => Environment.GetEnvironmentVariable("T_" + k) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : null) ?? d;
    public static int I(string n, int d) => (int)D(n, d);
}
