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

    private readonly PatchShape? smooth;

    /// <summary>How many states are random.</summary>
    public int Dimension { get; } = Emphasis.Count(emphasis => emphasis > 0);

    /// <summary>How much higher than usual the degree is, where two or more states vary.</summary>
    public int ExtraDegree { get; private init; }

    /// <summary>The shape for the same problem with smooth outputs.</summary>
    public PatchShape WithoutKinks
    {
        get => smooth ?? this;
        private init => smooth = value;
    }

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
        var layer = KinkLayers.Carried(model, random.Length, thinnest);
        ImmutableArray<double> emphasis = [.. model.States.Select((_, k) => EmphasisOf(k))];
        var nearEdges = random.Length == 1 && model.HasNoisyEdge() ? UnevenLine.NearEdges(problem) : [];
        return For(problem, [.. decades, .. nearEdges]) with
        {
            WithoutKinks = For(problem with { Outputs = [] }, decades),
        };

        PatchShape For(Problem read, ImmutableArray<Expr> others)
        {
            var kinks = new KinkGuides(read, times, layer) { Others = others };
            return new(emphasis, kinks) { ExtraDegree = ExtraDegreeFor(kinks.HasKinks, random.Length) };
        }

        double EmphasisOf(int state) =>
            !random.Contains(state) ? 0
            : !decades.IsEmpty ? OfGuidedState
            : problem.IsLinearIn(state) ? OfLinearState
            : affine.Length < random.Length && affine.Contains(state) ? OfAffineState
            : 1;
    }

    /// <summary>
    /// Where a patch is wider than a kink's layer, its degree does not help, and a lower one affords more.
    /// </summary>
    private static int ExtraDegreeFor(bool hasKinks, int dimension) =>
        (hasKinks, dimension) switch
        {
            (true, 2) => -2,
            (true, 3) => -1,
            (false, 2) => 1,
            _ => 0,
        };
}
