using System.Globalization;

namespace McCub.Cli.Reports;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Numerals
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Full(double value) =>
        double.IsPositiveInfinity(value) ? "inf" : value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>A time as it follows what holds then.</summary>
    public static string When(double time) => double.IsInfinity(time) ? "at rest" : $"at t = {Full(time)}";

    /// <summary>The size of an error, to two digits.</summary>
    public static string Size(double? error) =>
        error switch
        {
            0 => "0",
            { } size when double.IsFinite(size) => size.ToString("0.0e-0", CultureInfo.InvariantCulture),
            _ => "unknown",
        };

    public static string Order(double? order) => order?.ToString("0.##", CultureInfo.InvariantCulture) ?? "none";
}
