using McCub.Models;

namespace McCub.Stepping;

/// <summary>Where a solve's reductions cut their patches.</summary>
/// <param name="Emphasis">
/// How strongly each state draws cuts. It is 0 for one that is not random, which varies only by ODE errors.
/// </param>
/// <param name="Guides">The layers of the outputs' kinks, which draw cuts too.</param>
internal sealed record PatchShape(ImmutableArray<double> Emphasis, KinkGuides Guides)
{
    // A state in which the dynamics are affine bends the solution only through the others.
    private const double OfAffineState = 0.5;

    // One that drives no other either, and is read only through its mean, does not bend it at all.
    private const double OfLinearState = 0.1;

    // It keeps its moments, and leaves the cuts to its guides.
    private const double OfGuidedState = 1e-30;

    /// <summary>How many states are random.</summary>
    public int Dimension { get; } = Emphasis.Count(emphasis => emphasis > 0);

    /// <summary>How much higher than usual the degree is, where two or more states vary.</summary>
    public int ExtraDegree { get; private init; }

    /// <summary>All random states alike, and kinks where they will be read.</summary>
    public static PatchShape Plain(
        Problem problem,
        ImmutableArray<int> random,
        ImmutableArray<double> times,
        double thinnest
    ) =>
        new(
            [.. problem.Model.States.Select((_, k) => random.Contains(k) ? 1.0 : 0)],
            new(problem, times, KinkLayers.Standing(random.Length, thinnest))
        );

    /// <summary>The shape that follows the dynamics, which the many reductions of a splitting repay.</summary>
    public static PatchShape Fitted(
        Problem problem,
        ImmutableArray<int> random,
        ImmutableArray<double> times,
        double thinnest
    )
    {
        var model = problem.Model;
        var affine = random.RemoveAll(state => !model.IsAffineIn(state));
        var decades = random is [var only] && UnevenLine.Is(model, only) ? UnevenLine.Guides(model, only) : [];
        var kinks = new KinkGuides(problem, times, KinkLayers.Carried(model, random.Length, thinnest))
        {
            Others = decades,
        };

        // Where a patch is wider than a kink's layer, its degree does not help, and a lower one affords more patches.
        var extraDegree = (kinks.HasKinks, random.Length) switch
        {
            (true, 2) => -2,
            (true, 3) => -1,
            (false, 2) => 1,
            _ => 0,
        };
        return new([.. model.States.Select((_, k) => EmphasisOf(k))], kinks) { ExtraDegree = extraDegree };

        double EmphasisOf(int state) =>
            !random.Contains(state) ? 0
            : !decades.IsEmpty ? OfGuidedState
            : problem.IsLinearIn(state) ? OfLinearState
            : affine.Length < random.Length && affine.Contains(state) ? OfAffineState
            : 1;
    }
}
