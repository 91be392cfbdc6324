using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Models;

/// <summary>
/// The edges g = 0 of the roots in the noise coefficients, at which the noise dies. A power of 1 or more dies too fast
/// for any weight to get there.
/// </summary>
internal static class NoisyEdges
{
    // Keeps 0/0 out of the weight where the noise has died.
    private const double LeastVariance = 1e-300;

    /// <summary>Whether a noise coefficient has a root of the states.</summary>
    public static bool HasNoisyEdge(this Model model) => Of(model).Any();

    /// <summary>
    /// The weight that the noise can carry to such an edge in the given time: E exp(-g^2 / (time x the variance rate of
    /// g)).
    /// </summary>
    public static Expr WeightNearEdge(this Model model, double time)
    {
        return E(Of(model).Select(Nearness).Aggregate(Max));

        Expr Nearness(Expr g)
        {
            var varianceRate = model.VarianceRate(g);
            return Exp(-Algebra.Root(g, 2) / (time * varianceRate + LeastVariance));
        }
    }

    private static IEnumerable<Expr> Of(Model model) =>
        Graph
            .Surface(model.NoiseCoefficients)
            .Where(node => node is { Op: Op.Root, HasState: true, HasCopy: false, Value: < 1 })
            .Select(root => root.Left)
            .Where(Enclosure.MayVanish)
            .Distinct();
}
