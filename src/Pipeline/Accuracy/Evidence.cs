namespace McCub;

/// <summary>What the driver can refine.</summary>
internal enum Knob
{
    Steps,
    Nodes,
    OdeTolerance,

    /// <summary>Rounding dominates, and nothing helps.</summary>
    Nothing,
}

/// <summary>One output at one time: its best value, the parts of its error, and what to refine to shrink them.</summary>
internal sealed record Verdict(double Value, ErrorParts Parts, Knob Knob, Limit Limit);

/// <summary>The runs from which errors are measured, each part by runs that differ in that respect alone.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Panel">What was read off the frontiers.</param>
/// <param name="Finest">The partition of the last level.</param>
/// <param name="Levels">Runs with ever halved steps.</param>
/// <param name="Leaner">The last levels again with fewer nodes, the finest first.</param>
/// <param name="CoarserLaw">The first level again with coarser rules for the initial law.</param>
internal sealed record Evidence(Plan Plan, Panel Panel, Partition Finest, Run[] Levels, Run[] Leaner, Run? CoarserLaw)
{
    // Standard errors in a bound: 99% for sixteen replicas.
    private const double Confidence = 3;

    // With more than this many relaxation times in a step, runs can agree with each other and all be wrong.
    private const double MostStiffness = 2;

    private readonly bool isRough = Plan.Model.IsRough(), sticksToEdges = Plan.Model.HasNoisyEdge() && !Plan.IsEuler && Plan.Scheme.Method != Method.Particles;

    /// <summary>The weight that ODEs have carried to the edge of a root. They may stick there where the true process reflects.</summary>
    public double StuckWeight => sticksToEdges ? Levels[^1].Ledger.TruncatedWeight : 0;

    public EdgeContact Edge { get; } = Plan.IsEuler || Plan.Scheme.Method == Method.Particles ? EdgeContact.None : EdgeContact.Of(Levels[^1], Finest.Steps, Panel);

    private IEnumerable<Run> All => [.. Levels, .. Leaner, CoarserLaw ?? Levels[0]];

    /// <summary>The verdict at the smoothing width whose error is least.</summary>
    public Verdict Judge(int time, int output)
    {
        var dial = Panel.Dials[output];
        var magnitude = Levels[^1].Mean(time, dial.Magnitude) is var size && double.IsFinite(size) ? size : Math.Abs(Levels[^1].Mean(time, output));

        // A width is unusable if a branch has no value beyond its switch.
        var verdict = WidthChoice.Best(
        [
            .. Enumerable.Range(0, dial.Widths.Length)
                .Where(j => All.All(run => double.IsFinite(run.Mean(time, dial.Widths[j]) + run.Mean(time, dial.Probes[j]))))
                .Select(j => new Rung(
                    dial.Widths[j] == output ? 0 : Panel.Widths[j],
                    Measure(time, dial.Widths[j], magnitude),
                    Levels[^1].Mean(time, dial.Widths[j]),
                    Math.Abs(Levels[^1].Mean(time, dial.Probes[j]) - Levels[^1].Mean(time, dial.Widths[j])) / 2)),
        ]);
        return IsUnresolved(time) ? verdict with { Parts = verdict.Parts with { TimeSteps = double.PositiveInfinity }, Knob = Knob.Steps } : verdict;
    }

    private bool IsUnresolved(int time)
    {
        var step = Finest.Times.BinarySearch(Plan.Times[time]);
        return step > 0 && Plan.Model.Noises > 0 && Levels[^1].Mean(time, Panel.Rate) * (Finest.Times[step] - Finest.Times[step - 1]) > MostStiffness;
    }

    /// <summary>Every part of one reading's error but that of smoothing.</summary>
    private Verdict Measure(int time, int reading, double magnitude)
    {
        var (replicas, ledger) = (Array.ConvertAll(Levels, run => run.Across(time, reading)), Levels[^1].Ledger);
        var values = Array.ConvertAll(replicas, Run.Mean);
        var budget = Leaner.Select((run, i) => Math.Abs(values[^(i + 1)] - run.Mean(time, reading))).DefaultIfEmpty().Max();
        var parts = new ErrorParts
        {
            Reduction = (Plan.IsRandom ? 0 : budget) + ledger.DroppedWeight * magnitude,
            InitialLaw = CoarserLaw is null ? 0 : Math.Abs(values[0] - CoarserLaw.Mean(time, reading)),
            OdeSolver = ledger.OdeError * magnitude,
            Rounding = Interpolation.Epsilon * (16 + Finest.Steps) * magnitude,
        };

        // An edge, or a kink in the dynamics, makes the error erratic, with no expansion and a low order.
        var order = Edge.LimitsOrder ? Math.Clamp(Edge.Order, 0.25, 1) : isRough ? 1 : Plan.WeakOrder;
        var scatter = Confidence * Run.StandardError([.. replicas[^1].Zip(replicas[^2], (fine, coarse) => fine - coarse)]);
        var limit = Richardson.Examine(values, order, Tune.D("NOISE", 0.5) * parts.Reduction + parts.OdeSolver + parts.Rounding + scatter, expands: !isRough && !Edge.LimitsOrder);
        double[] extrapolated = [.. replicas[0].Select((_, r) => limit.Of(Array.ConvertAll(replicas, level => level[r])))];
        parts = parts with
        {
            TimeSteps = limit.Error + StuckWeight * magnitude,
            Sampling = Plan.IsRandom ? Confidence * Run.StandardError(extrapolated) + budget : 0,
        };
        return new(Run.Mean(extrapolated), parts, Choose(parts, limit.IsNoise && StuckWeight == 0, Tolerance.Of(Plan).For(values[^1])), limit);
    }

    /// <summary>The largest part's knob. But a budget that must grow anyway grows first, while the runs are short and before its noise hides their order.</summary>
    private static Knob Choose(ErrorParts parts, bool stepsAreNoise, double tolerance)
    {
        var (steps, nodes) = (stepsAreNoise ? 0 : parts.TimeSteps, parts.Reduction + parts.InitialLaw + parts.Sampling);
        var largest = Math.Max(Math.Max(steps, nodes), Math.Max(parts.OdeSolver, parts.Rounding));
        return largest == parts.Rounding ? Knob.Nothing
            : largest == nodes || nodes > Math.Max(tolerance / 2, largest / Tune.D("AHEAD", 30)) ? Knob.Nodes
            : largest == steps ? Knob.Steps
            : Knob.OdeTolerance;
    }
}
