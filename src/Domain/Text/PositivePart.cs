namespace McCub.Text;

/// <summary>Tells the plus of (S - K)^+ from the sign of an exponent.</summary>
internal static class PositivePart
{
    private const string Doubtful =
        "this '^+' is read as the sign of the exponent that follows; for a positive part, write ((S - K)^+) or max(S - K, 0)";

    /// <summary>
    /// How many symbols after a caret are such a plus. Before a further sign it could be either. It is then an
    /// exponent's, unless the formula has a positive part elsewhere, as (S - a)^+ - (S - b)^+ has.
    /// </summary>
    public static int Length(List<Token> tokens, int i, Mistakes mistakes)
    {
        var isDoubtful = tokens[i].Text == "+" && tokens[i + 1].Text is "+" or "-";
        if (
            isDoubtful
            && !Enumerable.Range(1, tokens.Count - 1).Any(k => tokens[k - 1].Text == "^" && SureLength(tokens, k) > 0)
        )
        {
            mistakes.Warn(tokens[i].Place, Doubtful);
            return 0;
        }

        return isDoubtful ? 1 : SureLength(tokens, i);
    }

    private static int SureLength(List<Token> tokens, int i) =>
        tokens[i..Math.Min(i + 3, tokens.Count)] switch
        {
            [{ Kind: Symbol.Open }, { Text: "+" }, { Kind: Symbol.Close }] => 3,
            [{ Text: "+" }, { Kind: not (Symbol.Number or Symbol.Name or Symbol.Open), Text: not ("+" or "-") }, ..] =>
                1,
            _ => 0,
        };
}
