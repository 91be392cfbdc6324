using McCub.Expressions;

namespace McCub.Kernels;

/// <summary>The densities and quantiles of one depth of nesting. Those of one formula share its marginal.</summary>
internal sealed class LawLevel
{
    private readonly List<Expr> places;

    // Statistics that differ only in their places are found together.
    private readonly Expr[][] families;

    public LawLevel(Expr[] means, ImmutableArray<Expr> states)
    {
        Expr[] parts = [.. means.SelectMany(mean => Parts(mean.Left))];
        Formulas = [.. parts.Select(part => part.Left).Distinct()];
        Kernel = Kernel.Interpreted(Formulas, states);
        places = Graph.Surface(parts.Select(part => part.Right));
        families = [.. means.GroupBy(mean => KindOf(mean.Left)).Select(family => family.ToArray())];
    }

    public Expr[] Formulas { get; }

    public Kernel Kernel { get; }

    /// <summary>Adds the statistics to what is known, given the formulas' values at the nodes.</summary>
    public void Evaluate(double[][] values, ImmutableArray<double> weights, Dictionary<Expr, double> known)
    {
        var marginals = Formulas
            .Index()
            .ToDictionary(formula => formula.Item, formula => new Marginal(values[formula.Index], weights));
        var at = Scalar.ValuesInOrder(places, leaf => known[leaf]);
        foreach (var family in families)
        {
            var found = Of(Array.ConvertAll(family, mean => mean.Left));
            for (var i = 0; i < family.Length; i++)
            {
                known[family[i]] = found[i];
            }
        }

        double[] Of(Expr[] family)
        {
            var (op, formula, other, width) = KindOf(family[0]);
            var marginal = marginals[formula];
            return op switch
            {
                Op.Rank => marginal.Quantiles(Places(family), width),
                Op.Fringe => Array.ConvertAll(Places(family), marginal.Fringe),
                Op.Spike => marginal.Densities(Places(family), width),
                _ => OfMap(family, marginal, marginals[other], width),
            };
        }

        double[] OfMap(Expr[] joints, Marginal first, Marginal second, double width)
        {
            Expr[] rows = [.. joints.Select(joint => joint.Left).Distinct()];
            Expr[] columns = [.. joints.Select(joint => joint.Right).Distinct()];
            var map = first.JointDensities(second, Places(rows), Places(columns), width);
            return Array.ConvertAll(joints, joint =>
                map[Array.IndexOf(rows, joint.Left), Array.IndexOf(columns, joint.Right)]
            );
        }

        double[] Places(Expr[] statistics) => Array.ConvertAll(statistics, statistic => at[statistic.Right]);
    }

    private static (Op Op, Expr Formula, Expr Other, double Width) KindOf(Expr statistic) =>
        (statistic.Op, Parts(statistic)[0].Left, Parts(statistic)[^1].Left, Parts(statistic)[0].Value);

    private static ImmutableArray<Expr> Parts(Expr statistic) =>
        statistic.Op == Op.Joint ? statistic.Arguments : [statistic];
}
