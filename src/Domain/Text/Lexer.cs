using System.Globalization;
using System.Text;

namespace McCub.Text;

/// <summary>Cuts a formula into symbols, reading the signs of typeset text and of Python as the plain ones.</summary>
internal static class Lexer
{
    private const string SuperscriptDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const char SuperscriptMinus = '⁻';

    /// <summary>
    /// Whether a character shows nothing: a space of any width, a soft hyphen, a direction or byte-order mark.
    /// </summary>
    public static bool IsBlank(char c) => char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    /// <summary>
    /// The symbols, closed by <see cref="Symbol.End"/>. It stops early once there are more than the limit.
    /// </summary>
    public static List<Token> Read(Excerpt formula)
    {
        List<Token> tokens = [];
        var text = formula.Text;
        var i = 0;
        while (i < text.Length && tokens.Count <= Limits.Symbols)
        {
            i += IsBlank(text[i]) ? 1 : ReadSymbol(text.AsSpan(i), formula.PlaceOf(i), tokens);
        }

        tokens.Add(new(Symbol.End, "", formula.PlaceOf(text.Length)));
        return tokens;
    }

    /// <summary>Adds the symbol that starts the text, and gives the number of characters that it takes.</summary>
    private static int ReadSymbol(ReadOnlySpan<char> text, int place, List<Token> tokens)
    {
        // In 1..n the first dot is no decimal point.
        var dots = text[..Math.Min(text.Length, Numerals.Length(text) + 1)].IndexOf("..");
        var digits = dots > 0 ? dots : Numerals.Length(text);
        if (digits > 0)
        {
            tokens.Add(new(Symbol.Number, Numerals.Plain(text[..digits]), place));
            return digits;
        }

        var letters = Names.Length(text);
        if (letters > 0)
        {
            tokens.Add(new(Symbol.Name, Names.Plain(text[..letters].ToString()), place));
            return letters;
        }

        if (text[0] == '⁺')
        {
            tokens.AddRange(Read(new("^(+)", 0)).SkipLast(1).Select(token => token with { Place = place }));
            return 1;
        }

        if (text[0] == SuperscriptMinus || SuperscriptDigits.Contains(text[0]))
        {
            return ReadSuperscript(text, place, tokens);
        }

        var (kind, spelling, length) = Punctuation(text);
        tokens.Add(new(kind, spelling, place));
        return length;
    }

    private static (Symbol Kind, string Spelling, int Length) Punctuation(ReadOnlySpan<char> text)
    {
        Rune.DecodeFromUtf16(text, out var character, out var width);
        return text[0] switch
        {
            '*' when text.StartsWith("**") => (Symbol.Operator, "^", 2),
            '+' or '^' => (Symbol.Operator, character.ToString(), 1),
            '*' or '×' or '·' or '\u22C5' or '\u2217' or '\u2219' => (Symbol.Operator, "*", 1),
            '/' or '÷' or '\u2215' => (Symbol.Operator, "/", 1),
            _ when Numerals.IsMinus(text[0]) => (Symbol.Operator, "-", 1),
            '<' or '>' or '=' or '!' when text[1..].StartsWith('=') => (Symbol.Comparison, text[..2].ToString(), 2),
            '<' or '>' => (Symbol.Comparison, character.ToString(), 1),
            '≤' or '⩽' => (Symbol.Comparison, "<=", 1),
            '≥' or '⩾' => (Symbol.Comparison, ">=", 1),
            '≠' => (Symbol.Comparison, "!=", 1),
            '&' or '∧' => (Symbol.Name, "and", text.StartsWith("&&") ? 2 : 1),
            '∨' => (Symbol.Name, "or", 1),
            '.' when text.StartsWith("..") => (Symbol.Range, "..", text.StartsWith("...") ? 3 : 2),
            ':' or '…' => (Symbol.Range, character.ToString(), 1),
            '(' or '[' or '{' => (Symbol.Open, character.ToString(), 1),
            ')' or ']' or '}' => (Symbol.Close, character.ToString(), 1),
            ',' => (Symbol.Comma, ",", 1),
            '\'' or '′' or '’' => (Symbol.Prime, "'", 1),
            _ => (Symbol.Stray, character.ToString(), width),
        };
    }

    /// <summary>Reads x⁻² as x^-2.</summary>
    private static int ReadSuperscript(ReadOnlySpan<char> text, int place, List<Token> tokens)
    {
        var sign = text[0] == SuperscriptMinus ? "-" : "";
        var exponent = new StringBuilder(sign);
        foreach (var c in text[sign.Length..])
        {
            var digit = SuperscriptDigits.IndexOf(c);
            if (digit < 0)
            {
                break;
            }

            exponent.Append((char)('0' + digit));
        }

        // x²^3 could be (x^2)^3 or x^(2^3).
        var isAmbiguous = text[exponent.Length..].TrimStart() is ['^', ..] or ['*', '*', ..];
        var hasDigits = exponent.Length > sign.Length;
        if (isAmbiguous || !hasDigits)
        {
            tokens.Add(new(Symbol.Stray, text[..1].ToString(), place));
            return 1;
        }

        tokens.Add(new(Symbol.Operator, "^", place));
        tokens.Add(new(Symbol.Number, exponent.ToString(), place));
        return exponent.Length;
    }
}
