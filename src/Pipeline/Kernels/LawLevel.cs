using McCub.Expressions;

namespace McCub.Kernels;

/// <summary>The densities and quantiles of one depth of nesting. Those of one formula share its marginal.</summary>
internal sealed class LawLevel
{
    private readonly Expr[] means;
    private readonly List<Expr> places;

    public LawLevel(Expr[] means, ImmutableArray<Expr> states)
    {
        this.means = means;
        Expr[] parts = [.. means.SelectMany(mean => Parts(mean.Left))];
        Formulas = [.. parts.Select(part => part.Left).Distinct()];
        Kernel = Kernel.Interpreted(Formulas, states);
        places = Graph.Surface(parts.Select(part => part.Right));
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

        foreach (var curve in means.Where(mean => mean.Left.Op == Op.Spike).GroupBy(mean => (mean.Left.Left, mean.Left.Value)))
        {
            var densities = marginals[curve.Key.Left].Densities([.. curve.Select(mean => at[mean.Left.Right])], curve.Key.Value);
            foreach (var (i, mean) in curve.Index())
            {
                known[mean] = densities[i];
            }
        }

        // The points of a grid in two states share their rows, which are kept for one width at a time.
        foreach (var ofWidth in means.Where(mean => mean.Left.Op != Op.Spike).GroupBy(mean => Parts(mean.Left)[0].Value))
        {
            Dictionary<Expr, double[]> rows = [];
            foreach (var mean in ofWidth)
            {
                var node = mean.Left;
                known[mean] = node.Op switch
                {
                    Op.Rank => marginals[node.Left].Quantile(at[node.Right], node.Value),
                    Op.Fringe => marginals[node.Left].Fringe(at[node.Right]),
                    _ => marginals[node.Left.Left].Average(Row(node.Left), Row(node.Right)),
                };
            }

            double[] Row(Expr spike) =>
                rows.TryGetValue(spike, out var row) ? row : rows[spike] = marginals[spike.Left].Spike(at[spike.Right], spike.Value);
        }
    }

    private static ImmutableArray<Expr> Parts(Expr statistic) =>
        statistic.Op == Op.Joint ? statistic.Arguments : [statistic];
}
