using System.Text;

namespace McCub.Text;

/// <summary>How a number is written: 2, .5, 5., 1E-3, 1_000 or 0xFF, with any typeset minus sign.</summary>
internal static class Numerals
{
    public static bool IsMinus(char c) => c is '-' or '\u2212' or (>= '\u2010' and <= '\u2013');

    public static bool IsSign(char c) => c == '+' || IsMinus(c);

    /// <summary>Whether the text is one unsigned number and no more.</summary>
    public static bool IsNumber(string text) => text.Length > 0 && Length(text) == text.Length;

    /// <summary>The length of the unsigned number that starts the text, which is 0 if none does.</summary>
    public static int Length(ReadOnlySpan<char> text)
    {
        if (PrefixedIntegers.Length(text) is > 0 and var length)
        {
            return length;
        }

        var end = EndOfDigits(text, 0);
        if (text[end..].StartsWith('.'))
        {
            var endOfFraction = EndOfDigits(text, end + 1);
            var isLonePoint = endOfFraction == 1;
            end = isLonePoint ? 0 : endOfFraction;
        }

        return end == 0 ? 0 : EndOfExponent(text, end);
    }

    /// <summary>The number as <see cref="double.Parse(string)"/> takes it.</summary>
    public static string Plain(ReadOnlySpan<char> number)
    {
        if (PrefixedIntegers.HasPrefix(number))
        {
            return PrefixedIntegers.InDecimal(number);
        }

        var plain = new StringBuilder(number.Length);
        foreach (var c in number)
        {
            if (c != '_')
            {
                plain.Append(IsMinus(c) ? '-' : c);
            }
        }

        return plain.ToString();
    }

    // An e with no digits after it is no exponent, but the start of a name.
    private static int EndOfExponent(ReadOnlySpan<char> text, int start)
    {
        if (text[start..] is not ['e' or 'E', _, ..])
        {
            return start;
        }

        var digits = IsSign(text[start + 1]) ? start + 2 : start + 1;
        var end = EndOfDigits(text, digits);
        return end > digits ? end : start;
    }

    // As in TOML and Python, an underscore may stand between two digits.
    private static int EndOfDigits(ReadOnlySpan<char> text, int start)
    {
        var end = start;
        while (text[end..] is [>= '0' and <= '9', ..] || (end > start && text[end..] is ['_', >= '0' and <= '9', ..]))
        {
            end++;
        }

        return end;
    }
}
