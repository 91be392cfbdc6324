using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>The values without quotes that a model can have: numbers.</summary>
internal static class TomlNumbers
{
    /// <summary>Why the value of this key is no number, if it is none.</summary>
    public static IEnumerable<string> Faults(string text, string key)
    {
        var isRest = text is "inf" or "+inf" && key.Equals(Names.Horizon, StringComparison.OrdinalIgnoreCase);
        return isRest || IsNumber(text) ? [] : [Explain(text, Unsigned(text), key)];
    }

    public static bool IsNumber(string text) => Numerals.IsNumber(Unsigned(text));

    private static string Unsigned(string text) => text.Length > 0 && Numerals.IsSign(text[0]) ? text[1..] : text;

    private static string Explain(string text, string unsigned, string key) =>
        unsigned.ToLowerInvariant() switch
        {
            "" => $"{Quote(key)} has no value; give a number, or a formula in quotes",
            "inf" or "infinity" or "nan" => $"{Quote(key)} is {text}, which is not finite; give a finite number",
            "true" or "false" => $"{Quote(key)} cannot be true or false; give a number, or a formula in quotes",
            ['“' or '”' or '„' or '‘' or '’' or '«', ..] =>
                "these are typographic quotes; use straight ones, as in \"...\"",
            ['[', .., ']'] or ['['] => $"{Quote(key)} cannot be a list; give one number, or a formula in quotes",
            [.., ',' or ';'] => $"the value ends in '{text[^1]}'; remove that, and put any formula in quotes",
            var lower
                when PrefixedIntegers.HasPrefix(lower) && lower.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') =>
                $"{Quote(text)} is no integer; write one as 255, 0xFF, 0o377 or 0b1111_1111",
            _ when Numerals.IsNumber(unsigned.Replace(",", "", StringComparison.Ordinal)) =>
                $"{Quote(text)} has a decimal comma; write a decimal point, as in 0.5, and no thousands separators",
            _ => $"{Quote(text)} is not a number, so it needs quotes: {Shorten(key)} = \"{Shorten(text.Trim('"'))}\"",
        };
}
