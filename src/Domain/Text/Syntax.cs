using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Says why a symbol cannot stand where it does, in terms of what its writer probably meant.</summary>
internal static class Syntax
{
    public const string NestedPair = "a pair mean cannot stand directly inside another, for there is only one copy";

    public static string Closer(Token open) =>
        open.Text switch
        {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };

    public static string BareTerm(List<Token> term)
    {
        var written = string.Concat(term.Select(token => token.Text));
        return $"the term {Quote(written)} has no dt or noise; multiply it by one, as in (a + b)*dt";
    }

    public static string MisplacedLaw(Token name) =>
        $"{name.Text}(...) is a law, which can stand only under [initial]"
        + (name.Text is "gamma" or "beta" ? $"; McCub lacks the {name.Text} function" : "");

    public static string OutsideKernel(Token state) =>
        $"the copy's state {Shorten(state.Text)}' must stand inside E'[...], with no plain E[...] between";

    /// <summary>The mistake of np.sin(x).</summary>
    public static string Prefix(Token name) =>
        $"unknown name {Quote(name.Text)}; write functions with no prefix, as in sin(x)";

    public static string NoArguments(Token name, int arity)
    {
        var example = arity == 1 ? "x" : string.Join(", ", "abcdefgh".Take(arity));
        return $"'{name.Text}' needs its arguments in brackets right after it, as in {name.Text}({example})";
    }

    /// <summary>The mistake of a call whose commas, at these indices, separate too many or too few arguments.</summary>
    public static string WrongArity(Token name, Range counts, List<Token> tokens, List<int> commas)
    {
        var (given, arity) = (commas.Count + 1, counts.Start.Value);
        var wanted = (counts.End.IsFromEnd ? "at least " : "") + (arity == 1 ? "1 argument" : $"{arity} arguments");
        var cause = $"{Shorten(name.Text)} takes {wanted}, not {given}";
        var decimalCommas = commas.FindAll(i => IsDecimalComma(tokens, i));
        return given > arity && decimalCommas.Count > 0 ? $"{cause}; {DecimalComma(tokens, decimalCommas[^1])}" : cause;
    }

    /// <summary>Where any number of arguments will do, only its spacing gives a decimal comma away.</summary>
    public static string? DoubtfulComma(List<Token> tokens, List<int> commas) =>
        commas.Exists(i => tokens[i + 1].Place > tokens[i].Place + 1)
        && commas.FindAll(i => IsDecimalComma(tokens, i)) is [var tight, ..]
            ? $"{DecimalComma(tokens, tight)}; if these are two numbers, put a space between them"
            : null;

    /// <summary>The mistake where a number, a name or a bracket should have come.</summary>
    public static string InsteadOfValue(List<Token> tokens, int i) =>
        tokens[i] switch
        {
            { Kind: Symbol.Stray or Symbol.Prime } stray => Stray(stray.Text),
            { Kind: Symbol.End } when i == 0 => "the formula is empty; write a number or a formula",
            { Kind: Symbol.End } =>
                $"the formula ends after {Quote(tokens[i - 1].Text)}; a number, a name or a bracket must follow",
            var token => $"expected a number, a name or an opening bracket, not {Quote(token.Text)}",
        };

    /// <summary>The mistake where an operator should have come, or the end of the formula.</summary>
    public static string InsteadOfEnd(List<Token> tokens, int i) =>
        tokens[i].Kind switch
        {
            Symbol.Close =>
                $"unbalanced brackets: this '{tokens[i].Text}' closes nothing; remove it or add its opening bracket",
            Symbol.Comparison => "a comparison needs brackets: P[x > 0] is its probability and [x > 0] its indicator",
            _ => InsteadOfOperator(tokens, i),
        };

    /// <summary>The mistake where an operator should have come, or the end of the open bracket.</summary>
    public static string InsteadOfCloser(List<Token> tokens, int i, Token open) =>
        tokens[i].Kind switch
        {
            Symbol.End => $"unbalanced brackets: this '{open.Text}' is never closed; add a '{Closer(open)}'",
            Symbol.Close =>
                $"unbalanced brackets: '{open.Text}' is closed by '{tokens[i].Text}'; it needs '{Closer(open)}'",
            _ when tokens[i].Text == "|"
                    && tokens.LastIndexOf(open, i) is > 0 and var at
                    && Names.IsAverage(tokens[at - 1].Text)
                    && tokens.Count(token => token.Text == "|") % 2 == 1 => Lacking.Conditioning,
            _ => InsteadOfOperator(tokens, i),
        };

    private static string InsteadOfOperator(List<Token> tokens, int i)
    {
        var (before, token) = (tokens[i - 1], tokens[i]);
        return token.Kind switch
        {
            Symbol.Stray or Symbol.Prime => Stray(token.Text),
            Symbol.Comma when IsDecimalComma(tokens, i) => DecimalComma(tokens, i),
            Symbol.Comma => "a comma only separates the arguments of a function; decimals take a point",
            Symbol.Number when before.Kind == Symbol.Number =>
                $"two numbers in a row, {Quote(before.Text)} and {Quote(token.Text)}; "
                    + "write one number without separators, or put '*' between them",
            Symbol.Range => "'..' and ':' have a meaning only under [indices], as in i = \"1..n\"",
            Symbol.Name when token.Text is "and" or "or" =>
                $"'{token.Text}' needs brackets around its comparisons, as in P[x > 0 {token.Text} y > 0]",
            Symbol.Name when token.Text == "_" => "write a positive part as (x - 1)^+, and an indicator as [x > 0]",
            Symbol.Open when (before.Text, token.Text) is ("]", "[") =>
                "missing '*' between ']' and '[', if this is a product; two indices are written A[i,j]",
            Symbol.Name when token.Text == "if" => "write a choice as if(x > 0, a, b)",
            Symbol.Open when before.Kind == Symbol.Name && tokens[i + 1].Text == "t" && tokens[i + 2].Text == "-" =>
                $"missing '*' after {Quote(before.Text)}, if this is a product; {Lacking.Delays}",
            Symbol.Open when before.Kind == Symbol.Name && Names.IsBuiltIn(before.Text) =>
                $"missing '*' after {Quote(before.Text)}, which the model declares; to call the built-in one, rename yours",
            Symbol.Open
                when before.Kind == Symbol.Name
                    && token.Text == "["
                    && tokens[i + 1].Kind != Symbol.End
                    && tokens[i + 2].Text is "]" or "," =>
                $"missing '*' after {Quote(before.Text)}, which has no indices; a list, or a key such as \"x[i]\", gives a name some",
            Symbol.Open when MarksTime(tokens, i) =>
                $"missing '*' after {Quote(before.Text)}; if (t) only marks its time, leave that out",
            _ => $"missing '*' between {Quote(before.Text)} and {Quote(token.Text)}; "
                + "every product needs its sign, as in 2*x or sigma*dW",
        };
    }

    /// <summary>Whether this opening bracket is that of x(t).</summary>
    private static bool MarksTime(List<Token> tokens, int i) =>
        tokens[i - 1].Kind == Symbol.Name && tokens[i + 1].Text == "t" && tokens[i + 2].Kind == Symbol.Close;

    /// <summary>Whether this comma has digits tight on both sides, as in 0,5.</summary>
    private static bool IsDecimalComma(List<Token> tokens, int i) =>
        tokens[i - 1].Kind == Symbol.Number
        && tokens[i + 1].Kind == Symbol.Number
        && tokens[i + 1].Place == tokens[i].Place + 1;

    private static string DecimalComma(List<Token> tokens, int i)
    {
        var (whole, fraction) = (Shorten(tokens[i - 1].Text), Shorten(tokens[i + 1].Text));
        return $"'{whole},{fraction}' has a decimal comma; "
            + $"write a decimal point, as in {whole}.{fraction}, and no thousands separators";
    }

    private static string Stray(string character) =>
        character switch
        {
            "∘" or "◦" or "°" => $"'{character}' is not an operator; write '*', and set calculus = \"stratonovich\"",
            "'" => "one prime may follow E, P or a state, as in E'[sin(x' - x)], and nothing else",
            "|" => "'|' is not an operator; write abs(x) for an absolute value",
            "√" => "'√' is not an operator; write sqrt(x)",
            "\\" => "a backslash has no meaning in a formula; write names plainly, as sigma or σ",
            "=" => "'=' has no meaning in a formula; give only the right side, and compare with <, <=, >, >= or ==",
            "." => "this '.' is part of no number; write a product as a*b and a power as a^b",
            "#" => "a comment cannot stand inside a formula; put it after the closing quote",
            ";" => "';' has no meaning in a formula; arguments are separated by commas",
            _ => $"unexpected character {Quote(character)} (U+{char.ConvertToUtf32(character, 0):X4}); "
                + "the operators are + - * / ^",
        };
}
