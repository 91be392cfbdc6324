namespace McCub.Expressions;

/// <summary>A formula as a constant plus multiples of terms, none of which is a sum or a multiple itself.</summary>
internal sealed record AffineForm(double Constant, ImmutableDictionary<Expr, double> Terms)
{
    private const double Rounding = 1e-14;

    public static AffineForm Of(Expr formula)
    {
        Dictionary<Expr, double> factors = new() { [formula] = 1 };
        var nodes = Graph.Order([formula], IsTerm);
        foreach (var node in Enumerable.Reverse(nodes))
        {
            foreach (var (share, part) in Parts(node))
            {
                factors[part] = factors.GetValueOrDefault(part) + share * factors[node];
            }
        }

        var terms = factors.Where(pair => IsTerm(pair.Key) && pair.Value != 0).ToLookup(pair => pair.Key.IsConstant);
        return new(terms[true].Sum(pair => pair.Key.Value * pair.Value), terms[false].ToImmutableDictionary());
    }

    /// <summary>
    /// The factor by which this form differs from the other, but for their constants, if there is one.
    /// </summary>
    public double[] MultipleOf(AffineForm other)
    {
        double[] ratios = [.. Terms.Select(term => term.Value / other.Terms.GetValueOrDefault(term.Key))];
        var isMultiple =
            ratios.Length == other.Terms.Count
            && Array.TrueForAll(ratios, ratio => Math.Abs(ratio / ratios[0] - 1) <= Rounding);
        return isMultiple ? [.. ratios.Order().Take(1)] : [];
    }

    private static bool IsTerm(Expr node) => Parts(node).Length == 0;

    private static (double Share, Expr Part)[] Parts(Expr node) =>
        node.Op switch
        {
            Op.Add => [(1, node.Left), (1, node.Right)],
            Op.Multiply when node.Left.IsConstant => [(node.Left.Value, node.Right)],
            Op.Divide when node.Right.IsConstant => [(1 / node.Right.Value, node.Left)],
            _ => [],
        };
}
