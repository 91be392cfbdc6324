using System.Globalization;
using static System.FormattableString;

namespace McCub.Solutions;

/// <summary>Prints a value to the decimal place of its error.</summary>
internal static class Digits
{
    public static string Format(double value, double? error)
    {
        if (error is not { } bound || bound == 0)
        {
            return value.ToString("R", CultureInfo.InvariantCulture);
        }

        if (!double.IsFinite(bound))
        {
            return Invariant($"unknown (a rough run gave {value:G2})");
        }

        // The printed error is rounded up, and covers the rounding of the printed value too.
        var text = Round(value, Place(Math.Max(bound, 1e-15 * Math.Abs(value))));
        var total = bound + Math.Abs(double.Parse(text, CultureInfo.InvariantCulture) - value);
        var unit = Math.Pow(10, Place(total) - 1);
        return Invariant($"{text} ± {Math.Ceiling(total / unit - 1e-9) * unit:0.0e-0}");
    }

    /// <summary>The power of ten of a positive number's first digit.</summary>
    private static int Place(double size) => (int)Math.Floor(Math.Log10(size));

    private static string Round(double value, int lastPlace)
    {
        if (value == 0 || Place(Math.Abs(value)) < lastPlace)
        {
            return "0";
        }

        var firstPlace = Place(Math.Abs(value));
        var isPlain = lastPlace <= 0 && firstPlace >= -4;
        var format = isPlain ? $"F{-lastPlace}" : $"0.{new string('0', Math.Min(16, firstPlace - lastPlace))}e-0";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }
}
