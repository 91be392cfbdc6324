using McCub.Expressions;
using McCub.Models;
using McCub.Solving;
using McCub.Splittings;
using McCub.Stepping;
using McCub.Switches;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>Where an output under one smoothing stands among a run's readings.</summary>
/// <param name="Width">The width of the smoothing, or 0 for none.</param>
/// <param name="Value">The output.</param>
/// <param name="Probe">The same with a probe for an atom; the output itself where there is no jump.</param>
internal sealed record SmoothedReading(double Width, int Value, int Probe);

/// <summary>Where one output's readings stand.</summary>
/// <param name="Smoothings">
/// The output under ever narrower smoothing, and last as it is unless it has a density.
/// </param>
/// <param name="Magnitude">The size of its terms.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Deviation">Its standard deviation over one member.</param>
/// <param name="Spreads">For each density in it, what is positive if that is of something random.</param>
internal sealed record OutputReadings(
    SmoothedReading[] Smoothings,
    int Magnitude,
    int Unit,
    int Deviation,
    int[] Spreads
)
{
    /// <summary>
    /// The narrowest smoothing, if the output is made of quantiles and has no jump. An atom leaves those exact.
    /// </summary>
    public SmoothedReading? OfQuantilesAlone { get; init; }

    /// <summary>Where the law stands to its kinks, jumps and densities.</summary>
    public Threshold[] Thresholds { get; init; } = [];
}

/// <summary>All that is read off a frontier to measure errors. Every smoothing width comes from the one run.</summary>
internal sealed class ReadingLayout
{
    private const int EdgeScales = 26;

    // In standard deviations: close together where a smooth density has its best width, then far down for an atom.
    private static readonly double[] Widths =
    [
        .. Enumerable.Range(-1, 17).Select(j => Math.Pow(2, -j / 3.0)),
        .. Enumerable.Range(3, 4).Select(j => Math.Pow(4, -j)),
    ];

    // A density has no value without smoothing. The points of a grid make do with half of the narrow widths, and
    // those of a large one with half of all.
    private const int Grid = 32;
    private const int LargeGrid = 5000;
    private const int FirstNarrow = 8;

    // No budget resolves less than this in two directions at once.
    private const double NarrowestJoint = 0.09;

    private readonly double[] densityWidths;

    // If so, switches are smoothed on the scale of the law's bulk, and not of its standard deviation.
    private readonly bool isUnevenLine;

    private readonly Model model;
    private readonly List<Expr> formulas;

    public ReadingLayout(Plan plan)
    {
        var problem = plan.Problem;
        (model, var horizon, var outputs) = problem;
        isUnevenLine = plan.RandomStates is [var only] && UnevenLine.Is(model, only);
        WidthsVary =
            isUnevenLine
            || !problem.Circles.IsEmpty
            || Graph.Order(outputs.Select(output => output.Formula)).Exists(node => node.Op is Op.Fringe or Op.Round);
        densityWidths =
        [
            .. Enumerable
                .Range(-1, 20)
                .Where(j => j % 2 == 0 || outputs.Length <= (j < FirstNarrow ? LargeGrid : Grid))
                .Select(j => Math.Pow(2, -j / 3.0)),
        ];
        formulas = [.. outputs.Select(output => output.Formula)];
        Outputs = [.. outputs.Select((output, i) => AddOutput(output.Formula, i))];

        // Between two edges, a noise spreads its members out at the rate of its variance's curvature.
        var noises = model.HasNoisyEdge() ? model.Diffusion.Select(field => Noise.Of(model.States, field)) : [];
        var rates = noises.Where(noise => noise.HasEdge).Select(noise => Abs(noise.Variance[2]));

        // Particles chatter along a jump, and so need not resolve its layer.
        var ofMember = plan.Recipe.NodeUse == NodeUse.Particles ? model.SmoothRate() : model.FastestRate();

        // A geometric mean, so that a singular derivative at a few nodes does not pass for stiffness.
        var typical = Exp(E(Log(rates.Aggregate(ofMember, Max) + 1 / horizon)));
        Rate = Add(Max(typical, Max(model.FeedbackRate(), model.TurningRate())));
        Imminences = [.. Regimes.Imminences(model).Select(Add)];
        var scales = Enumerable.Range(0, model.HasNoisyEdge() ? EdgeScales : 0);
        NearEdge = [.. scales.Select(j => Add(model.WeightNearEdge(Math.ScaleB(horizon, -j))))];

        // A user's own steps may tame any tail.
        Suspects = plan.IsOwn ? [] : FarTail.Suspects(problem);
        InnerMeans = Graph.Means(Suspects.Select(mean => mean.Left)).ToDictionary(mean => mean, Add);
        Peaks = new(plan, Add);
        Reader = new OutputReader(problem, formulas.Skip(outputs.Length));
        Passages = new(plan);
        var ofLaw = plan.IsShortened || model.HasPairs ? Creep.Followed(problem) : [];
        Tracker = new([.. model.Means.Union(ofLaw).Union(Passages.Followed)], model.States);
    }

    public OutputReadings[] Outputs { get; }

    /// <summary>
    /// Whether the unit of the widths is the mean of something rough, such as a logarithm or an angle in its range, and
    /// so differs from run to run.
    /// </summary>
    public bool WidthsVary { get; }

    /// <summary>Where the model's typical rate stands.</summary>
    public int Rate { get; }

    /// <summary>Where it stands how soon each change of regime comes, or how lately it came, as a rate.</summary>
    public int[] Imminences { get; }

    /// <summary>
    /// Where the weight stands that the noise can carry to the edge of a root within the horizon, within half of
    /// it, a quarter, and so on.
    /// </summary>
    public int[] NearEdge { get; }

    /// <summary>The means that the far tail may dominate.</summary>
    public Expr[] Suspects { get; }

    /// <summary>Where the means inside those stand.</summary>
    public IReadOnlyDictionary<Expr, int> InnerMeans { get; }

    /// <summary>The terms that may pulse between waypoints.</summary>
    public Passages Passages { get; }

    /// <summary>The terms that may peak between nodes.</summary>
    public NarrowPeaks Peaks { get; }

    public OutputReader Reader { get; }

    /// <summary>What is followed along a run. The model's means come first.</summary>
    public Tracker Tracker { get; }

    private OutputReadings AddOutput(Expr formula, int unsmoothed)
    {
        Expr[] spikes = [.. Graph.Order([formula]).Where(node => node.Op == Op.Spike)];
        var isJoint = Graph.Means([formula]).Any(mean => mean.Left.Op == Op.Joint);
        var widths =
            isJoint ? Array.FindAll(densityWidths, width => width > NarrowestJoint)
            : spikes.Length > 0 ? densityWidths
            : Graph.HasSwitch([formula]) ? Widths
            : [];
        var hasJump = Graph.HasJump(formula) || Graph.Means([formula]).Any(mean => mean.Left.Op == Op.Fringe);
        var hasQuantile = Graph.Means([formula]).Any(mean => mean.Left.Op == Op.Rank);
        SmoothedReading[] asItIs = spikes.Length > 0 ? [] : [new(0, unsmoothed, unsmoothed)];
        var spreads = spikes
            .Select(spike => spike.Left)
            .Distinct()
            .Select(f => Add(Scales.Variance(f) - Pow(1e-13 * E(f), 2)));
        SmoothedReading[] smoothed = [.. widths.Select(Smoothed)];
        var magnitude = Add(OutputReader.Magnitude(formula));
        var unit = Add(OutputSizes.Unit(formula));
        return new([.. smoothed, .. asItIs], magnitude, unit, Add(OutputSizes.Deviation(formula)), [.. spreads])
        {
            Thresholds = Threshold.Of(formula, unit, Add),
            OfQuantilesAlone = hasQuantile && !hasJump && spikes.Length == 0 ? smoothed[^1] : null,
        };

        SmoothedReading Smoothed(double width)
        {
            var plain = new SmoothSwitches(width, Scales.Variance, AtomProbe: 0);
            var smooth = isUnevenLine
                ? plain with
                {
                    SquaredUnit = Scales.OfBulk,
                    Gauge = g => UnevenLine.Gauge(model, g),
                }
                : plain;
            var value = Add(Smoothing.Of(formula, smooth));
            return new(
                width,
                value,
                hasJump || hasQuantile ? Add(Smoothing.Of(formula, smooth with { AtomProbe = 1 })) : value
            );
        }
    }

    private int Add(Expr formula)
    {
        formulas.Add(formula);
        return formulas.Count - 1;
    }
}
