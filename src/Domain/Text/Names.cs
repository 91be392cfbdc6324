using System.Globalization;
using System.Text;

namespace McCub.Text;

/// <summary>What a name is, and which names the notation keeps for itself.</summary>
internal static class Names
{
    public const string Horizon = "horizon";

    public const string Start = "start";

    /// <summary>The calls that are no plain functions.</summary>
    public static readonly string[] Forms = ["E", "P", "if", "sum", "prod", "density", "quantile"];

    // Every other word of the notation gives way to a name that the model declares.
    private static readonly string[] ReservedFunctions =
        "sin cos tan atan arctan exp log ln sqrt sinh cosh tanh abs min max".Split(' ');
    private static readonly string[] ReservedLaws = ["normal", "uniform", "lognormal"];

    public static bool IsReserved(string name) => ReservedFunctions.Contains(name) || ReservedLaws.Contains(name);

    public static bool IsBuiltIn(string name) =>
        Forms.Contains(name)
        || IsAverage(name)
        || Functions.Plain.ContainsKey(name)
        || LawCalls.Arities.ContainsKey(name);

    public static bool IsAverage(string name) => name is "E" or "P" || Functions.Statistics.ContainsKey(name);

    public static bool IsInfinity(string word) => word is "inf" or "infinity" or "∞";

    public static bool LooksLikeDifferential(string name) =>
        name[0] is 'd' or 'D'
        || name.Contains("dt", StringComparison.Ordinal)
        || name.Contains("dW", StringComparison.Ordinal);

    /// <summary>A name without its subscripts.</summary>
    public static string Stem(string name) =>
        name.IndexOf('[') is > 0 and var bracket && name[^1] == ']' ? name[..bracket] : name;

    public static string Subscripts(IEnumerable<int> values) =>
        $"[{string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]";

    /// <summary>The plain spelling of a name with any subscripts, as a caller may give it.</summary>
    public static string OfSetting(string name) => Plain(string.Concat(name.Where(c => !Lexer.IsBlank(c))));

    /// <summary>Whether the text is one name and no more.</summary>
    public static bool IsName(string text) => text.Length > 0 && Length(text) == text.Length;

    /// <summary>
    /// The length of the name that starts the text: a letter or _, then also digits, subscripts and accents.
    /// </summary>
    public static int Length(ReadOnlySpan<char> text)
    {
        var length = 0;
        foreach (var c in text.EnumerateRunes())
        {
            var belongs = CanStart(c) || (length > 0 && CanContinue(c));
            if (!belongs)
            {
                break;
            }

            length += c.Utf16SequenceLength;
        }

        return length;
    }

    /// <summary>
    /// One spelling for letters that look alike, such as the italic ones that a PDF yields and the micro sign.
    /// </summary>
    public static string Plain(string name) =>
        Ascii.IsValid(name) ? name : string.Concat(name.EnumerateRunes().Select(Plain));

    /// <summary>Why a state or a parameter cannot have this name, if it cannot.</summary>
    public static IEnumerable<string> Faults(string name) =>
        name switch
        {
            _ when !IsName(name) => [Malformed(name)],
            "t" => [Reserved(name, "the time")],
            "dt" => [Reserved(name, "the time step")],
            "pi" or "π" => [Reserved(name, "the number pi")],
            Horizon => [Reserved(name, "the final time")],
            ['d', 'W' or 'B', ..] => [Reserved(name, "a noise, like every name that starts with dW or dB")],
            _ when ReservedFunctions.Contains(name) => [Reserved(name, "a function")],
            _ when ReservedLaws.Contains(name) => [Reserved(name, "an initial law")],
            _ => [],
        };

    private static string Malformed(string name) =>
        $"{Mistakes.Quote(name)} cannot be a name; start with a letter, and go on with letters, digits and _";

    private static string Reserved(string name, string meaning) =>
        $"the name {Mistakes.Quote(name)} is reserved for {meaning}; choose another";

    private static bool CanStart(Rune c) => Rune.IsLetter(c) || c.Value == '_';

    private static bool CanContinue(Rune c) =>
        Rune.IsDigit(c)
        || c.Value is >= '₀' and <= '₉'
        || Rune.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static Rune Plain(Rune c) =>
        new(
            c.Value switch
            {
                // The mathematical italic alphabets, whose h stands apart.
                >= 0x1D434 and <= 0x1D44D => 'A' + c.Value - 0x1D434,
                >= 0x1D44E and <= 0x1D467 => 'a' + c.Value - 0x1D44E,
                >= 0x1D6FC and <= 0x1D714 => 'α' + c.Value - 0x1D6FC,
                0x210E => 'h',
                // Double-struck letters.
                0x1D53C => 'E',
                0x2119 => 'P',
                // The micro and ohm signs.
                0xB5 => 'μ',
                0x2126 => 'Ω',
                _ => c.Value,
            }
        );
}
