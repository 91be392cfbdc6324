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

    /// <summary>Coordinates that grow by decades. At the edge of a root there would be no end to those.</summary>
    public static ImmutableArray<Expr> Guides(Model model, int state)
    {
        var x = model.States[state];
        var rate = model.VarianceRate(x);
        var z = (x - E(x)) * Algebra.Root(Scales.Variance(x), -0.5);
        return rate.HasState && !model.HasNoisyEdge()
            ? [EvenPart * KinkLayers.Asinh(z / EvenPart), ShareOfNoise * Log(rate + 1e-300)]
            : [];
    }
}
