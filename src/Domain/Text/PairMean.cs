namespace McCub;

/// <summary>An E'[...] of a model's text.</summary>
/// <param name="Written">The pair mean with its kernel.</param>
/// <param name="Computed">What is computed: the same, or its expansion in plain means.</param>
public sealed record PairMean(Expr Written, Expr Computed)
{
    /// <summary>Whether it costs no sum over pairs of its own.</summary>
    public bool IsSeparated => Computed.Op != Expressions.Op.Pair;
}
