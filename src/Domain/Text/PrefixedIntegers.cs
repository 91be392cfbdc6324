using System.Globalization;
using System.Numerics;

namespace McCub.Text;

/// <summary>TOML's integers in other bases than ten: 0xFF, 0o17 and 0b1_0000.</summary>
internal static class PrefixedIntegers
{
    private const int PrefixLength = 2;

    // In every base, this many digits are past the largest double, so further ones change nothing.
    private const int DigitsOfInfinity = 1025;

    public static bool HasPrefix(ReadOnlySpan<char> text) => text is ['0', 'x' or 'o' or 'b', ..];

    /// <summary>The length of the integer that starts the text, which is 0 if none does.</summary>
    public static int Length(ReadOnlySpan<char> text)
    {
        if (!HasPrefix(text) || !IsDigitAt(text, PrefixLength))
        {
            return 0;
        }

        var end = PrefixLength;
        while (IsDigitAt(text, end) || (text[end..].StartsWith('_') && IsDigitAt(text, end + 1)))
        {
            end++;
        }

        return end;
    }

    /// <summary>The same integer in decimal digits.</summary>
    public static string InDecimal(ReadOnlySpan<char> integer)
    {
        var radix = Radix(integer);
        var digits = integer[PrefixLength..].TrimStart("0_").ToString().Where(c => c != '_').Take(DigitsOfInfinity);
        var value = digits.Aggregate(BigInteger.Zero, (sum, digit) => radix * sum + ValueOf(digit));
        return value.ToString(CultureInfo.InvariantCulture);
    }

    private static int Radix(ReadOnlySpan<char> integer) =>
        integer[1] switch
        {
            'x' => 16,
            'o' => 8,
            _ => 2,
        };

    private static bool IsDigitAt(ReadOnlySpan<char> text, int i) =>
        i < text.Length && char.IsAsciiHexDigit(text[i]) && ValueOf(text[i]) < Radix(text);

    private static int ValueOf(char digit) => "0123456789abcdef".IndexOf(char.ToLowerInvariant(digit));
}
