namespace McCub.Expressions;

/// <summary>
/// The edges of the state space: where the argument of a root is 0, and beyond which the root is truncated.
/// </summary>
internal static class Edges
{
    /// <summary>The arguments of all roots in the formulas, but for those of a copy.</summary>
    public static IEnumerable<Expr> Of(IEnumerable<Expr> formulas) =>
        Graph
            .Order(formulas)
            .Where(node => node is { Op: Op.Root, HasCopy: false })
            .Select(root => root.Left)
            .Distinct();

    /// <summary>The probability that some root in the formulas has a negative argument.</summary>
    /// <param name="formulas">The formulas.</param>
    /// <param name="slack">The share of its mean size by which an argument may be negative, and not count.</param>
    public static Expr WeightBeyond(IEnumerable<Expr> formulas, double slack = 0)
    {
        var beyondEach = Of(formulas)
            .Select(argument => (argument < -slack * Algebra.Mean(Expr.Abs(argument))).Indicator);
        var beyondAny = beyondEach.DefaultIfEmpty(0).Aggregate((a, b) => Algebra.Extreme(Op.Max, a, b));
        return Algebra.Mean(beyondAny);
    }
}
