using McCub.Expressions;

namespace McCub.Kernels;

/// <summary>The expectations of one depth of nesting, and the kernel of their integrands.</summary>
internal sealed record MeanLevel(List<Expr> Means, Kernel Kernel)
{
    /// <summary>The densities and quantiles of that depth, if there are any.</summary>
    public LawLevel? OfLaw { get; private init; }

    /// <summary>
    /// All in the formulas, innermost first, so that each level finds the means inside its own known.
    /// </summary>
    public static List<MeanLevel> Of(IEnumerable<Expr> formulas, ImmutableArray<Expr> states, bool compiled)
    {
        List<MeanLevel> levels = [];
        var all = Graph.Order(formulas).FindAll(Graph.IsMean);
        var deepest = all.Count == 0 ? 0 : all.Max(mean => mean.MeanDepth);
        for (var depth = 1; depth <= deepest; depth++)
        {
            var means = all.FindAll(mean => mean.MeanDepth == depth && !mean.Left.IsOfLaw);
            var integrands = means.ConvertAll(mean => mean.Left);
            var kernel = compiled ? Kernel.Compiled(integrands, states, []) : Kernel.Interpreted(integrands, states);
            Expr[] ofLaw = [.. all.Where(mean => mean.MeanDepth == depth && mean.Left.IsOfLaw)];
            levels.Add(new(means, kernel) { OfLaw = ofLaw.Length > 0 ? new(ofLaw, states) : null });
        }

        return levels;
    }
}
