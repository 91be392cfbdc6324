using System.Globalization;
using System.Text.RegularExpressions;

namespace McCub.Cli.Samples;

/// <summary>Reads numbers with a decimal point, or with a decimal comma. Either may have groups of thousands.</summary>
internal static partial class DecimalMarks
{
    public static bool IsPlain(string cell) => double.IsFinite(Parsed(cell));

    /// <summary>The number if the decimal mark is this one, and else NaN.</summary>
    public static double Read(string cell, char mark)
    {
        var other = mark == '.' ? ',' : '.';
        if (!cell.Contains(other) && Parsed(cell.Replace(mark, '.')) is var plain && double.IsFinite(plain))
        {
            return plain;
        }

        var text = Exponent().Replace(WithLeadingSign(string.Concat(cell.Select(Plain))), "e");
        var whole = text.Split(mark)[0];
        var digits = Grouped().IsMatch(whole)
            ? string.Concat(whole.Where(c => char.IsAsciiDigit(c) || c is '-'))
            : whole;
        var number = digits + text[whole.Length..];
        return !number.Contains(other) && Parsed(number.Replace(mark, '.')) is var value && double.IsFinite(value)
            ? value
            : double.NaN;
    }

    private static char Plain(char c) =>
        c switch
        {
            '\u2212' or '\u2013' => '-',
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            _ => c,
        };

    /// <summary>Accounts write a negative number as (5) or 5-.</summary>
    private static string WithLeadingSign(string text) =>
        text switch
        {
            ['(', .. var size, ')'] => "-" + size,
            [.. var size, '-'] => "-" + size,
            _ => text,
        };

    private static double Parsed(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,'’ \u00A0\u202F\u2009])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex Grouped();

    // Fortran's.
    [GeneratedRegex(@"(?<=[0-9])[dD](?=[+-]?[0-9]+$)")]
    private static partial Regex Exponent();
}
