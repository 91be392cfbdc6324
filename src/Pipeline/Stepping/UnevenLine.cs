using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Stepping;

/// <summary>
/// A single random state whose noise depends on it may spread over many decades, as a lognormal one does. Patches of
/// equal width would all go to its tail.
/// </summary>
internal static class UnevenLine
{
    // In standard deviations: how far from the mean the patches are of equal width.
    private const double EvenPart = 0.5;

    // A noise that is e^2 times as large counts like one standard deviation.
    private const double ShareOfNoise = 0.25;

    private const double LeastRate = 1e-300;
    private const int MostEdges = 3;

    /// <summary>At the edge of a root there would be no end to the decades.</summary>
    public static bool Is(Model model, int state) =>
        model.VarianceRate(model.States[state]).HasState && !model.HasNoisyEdge();

    /// <summary>Coordinates that grow by decades, to cut patches along.</summary>
    public static ImmutableArray<Expr> Guides(Model model, int state)
    {
        var x = model.States[state];
        var z = (x - E(x)) * Algebra.Root(Scales.Variance(x), -0.5);
        return [EvenPart * Asinh(z / EvenPart), ShareOfNoise * Log(model.VarianceRate(x) + LeastRate)];
    }

    /// <summary>The logarithms of which densities and quantiles are taken near an edge, to cut patches along.</summary>
    public static IEnumerable<Expr> NearEdges(Problem problem) =>
        problem
            .LawStatistics.Where(node => node.Op is Op.Spike or Op.Rank)
            .Select(node => node.Left)
            .Distinct()
            .Take(MostEdges)
            .Select(f => (f - E(f)) * Algebra.Root(Scales.Variance(f), -0.5));

    /// <summary>
    /// One over the root of g's noise. With this factor, s - K of a lognormal price becomes sinh(log(s / K) / 2), whose
    /// density is smooth far around 0.
    /// </summary>
    public static Expr Gauge(Model model, Expr g) =>
        model.VarianceRate(g) is { HasState: true } rate && Derivatives.AreKnown([rate])
            ? Algebra.Root(rate + LeastRate, -0.25)
            : 1;
}
