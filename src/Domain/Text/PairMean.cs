using McCub.Expressions;

namespace McCub;

/// <summary>An E'[...] of a model's text.</summary>
public sealed class PairMean
{
    internal PairMean(Expr written, Expr computed) => (Written, Computed) = (written, computed);

    /// <summary>The pair mean with its kernel.</summary>
    public Expr Written { get; }

    /// <summary>What is computed: the same, or its expansion in plain means.</summary>
    public Expr Computed { get; }

    /// <summary>Whether it needs no sum over pairs.</summary>
    public bool IsSeparated => Computed.Op != Op.Pair;
}
