namespace McCub;

/// <summary>Hash-consing: one object for each distinct formula, held weakly so that unused ones are collected.</summary>
internal static class Nodes
{
    private const int FirstSweep = 1 << 14;
    private static readonly Lock Gate = new();
    private static readonly Dictionary<Key, WeakReference<Expr>> Table = [];
    private static int nextSweep = FirstSweep;

    // Adding zero turns -0 into 0.
    public static Expr Constant(double value) => Intern(Op.Constant, value + 0.0, "", []);

    public static Expr Leaf(Op op, string name) => Intern(op, 0, name, []);

    public static Expr Unary(Op op, Expr argument, double exponent = 0) => Intern(op, exponent, "", [argument]);

    public static Expr Binary(Op op, Expr left, Expr right) => Intern(op, 0, "", [left, right]);

    private static Expr Intern(Op op, double value, string name, ImmutableArray<Expr> arguments)
    {
        var key = new Key(op, BitConverter.DoubleToInt64Bits(value), name, Id(0), Id(1));
        lock (Gate)
        {
            if (Table.TryGetValue(key, out var known) && known.TryGetTarget(out var node))
            {
                return node;
            }

            if (Table.Count >= nextSweep)
            {
                Sweep();
            }

            node = new Expr(op, value, name, arguments);
            Table[key] = new WeakReference<Expr>(node);
            return node;
        }

        long Id(int index) => index < arguments.Length ? arguments[index].Id : 0;
    }

    private static void Sweep()
    {
        foreach (var (key, reference) in Table)
        {
            if (!reference.TryGetTarget(out _))
            {
                Table.Remove(key);
            }
        }

        nextSweep = Math.Max(FirstSweep, 2 * Table.Count);
    }

    private sealed record Key(Op Op, long Bits, string Name, long Left, long Right);
}
