using McCub.Kernels;
using McCub.Models;
using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>Measures each part of an output's error by comparing runs.</summary>
/// <param name="plan">The plan.</param>
/// <param name="layout">What was read off the frontiers.</param>
/// <param name="partition">The partition of the finest run.</param>
/// <param name="steps">The steps of the runs.</param>
/// <param name="runs">The runs.</param>
/// <param name="unseen">For each output, what may lie beyond the nodes.</param>
internal sealed class Comparison(
    Plan plan,
    ReadingLayout layout,
    Partition partition,
    ComparedRuns<int> steps,
    ComparedRuns<Run> runs,
    ImmutableArray<Unseen> unseen
)
{
    // Standard errors in a bound: 99% for sixteen replicas.
    private const double Confidence = 3;

    // At rest, the last movement is taken to go on for at least this many times the runs' length. It may hide a slower
    // one, so at tolerances above the next it counts for longer, and must die away just as far.
    private const double EndsToRest = 2;
    private const double LoosestRest = 1e-5;

    // A movement that has not begun to die away after this many first ends is taken never to.
    private const double LongestUnrest = 25;

    // A law that may yet move by more standard deviations than this is not at rest at all.
    private const double MostCreep = 0.1;

    private const double SameGap = 1e-4;

    private readonly double partingTime = Sensitivity.PartingTime(plan, steps, runs);
    private readonly double strayingTime = Sensitivity.StrayingTime(plan, steps, runs);
    private readonly ImmutableArray<double> askedTimes = plan.Asked.Times;

    /// <summary>What the runs show of their steps.</summary>
    public StepError Steps { get; } = new(plan, layout, partition, steps.Levels, runs.Levels);

    /// <summary>How the law still moves, if the runs end early.</summary>
    public Creep Creep { get; } =
        plan.IsShortened ? Creep.Of(steps, runs.Select(run => run.Until(plan.EndOfLongSteps))) : new(0, 0);

    /// <summary>An output at one of the times that were asked for.</summary>
    public MeasuredValue Measure(int askedTime, int output)
    {
        var time = plan.Reading(askedTime);
        var readings = layout.Outputs[output];
        var unit = runs.Finest.Mean(time, readings.Unit);
        var risk = readings
            .Thresholds.Select(threshold => threshold.Risk(time, runs))
            .Append(Steps.RiskAt(time) * unit)
            .Aggregate(0.0, double.MaxNumber);
        var missed = plan.Recipe.IsRandom && plan.Times[time] > 0 ? Unsampled.Of(runs.Finest, time, readings) : 0;
        var (unmet, pace) = layout.Peaks.InOutput(time, output, runs.Levels, steps.Finest);
        var best = unmet
            .Append(new ErrorParts { TimeSteps = risk, Sampling = missed })
            .Aggregate(AtBestWidth(time, readings, output, pace), (value, floor) => value.AtLeast(floor));

        // At a pole a state may be pinned to 0, and then has no unit.
        var measured = best with
        {
            Allowed = plan.Tolerance.For(best.Value, plan.Forcing.HasPoleAtEnd ? 1 : unit),
            Deviation = runs.Finest.Mean(time, readings.Deviation),
        };
        var wait = askedTimes[askedTime] - plan.Times[time];
        var isAtRest = double.IsInfinity(wait);
        wait = isAtRest ? EndsToRest * Math.Max(1, plan.Tolerance.Relative / LoosestRest) * plan.Times[time] : wait;
        var doubts = Doubts(time, output, measured)
            .Concat(isAtRest ? DoubtsOfRest() : [])
            .OrderByDescending(doubt => doubt == Doubt.Forced);
        var doubted = doubts.Take(1).Aggregate(measured, (value, doubt) => value.Doubted(doubt));
        return wait > 0 && !doubted.Doubts.Contains(Doubt.CoarseSteps)
            ? doubted.Later(
                isAtRest && Creep.Lasts ? double.PositiveInfinity : Moved(Creep.Speed + Creep.Tail / wait),
                isAtRest ? Moved(Creep.Noise * Creep.Window * plan.Times[time] / wait) : Moved(Creep.Noise)
            )
            : doubted;

        // Under a heavy tail the deviation may be infinite.
        double Moved(double speed) =>
            speed * wait <= MostCreep
                ? speed * wait * (unit + Math.Min(measured.Deviation, 3 * unit))
                : double.PositiveInfinity;
    }

    private Doubt[] DoubtsOfRest() =>
        plan.Problem.DependsOnTime() ? [Doubt.Forced]
        : Creep.Lasts && plan.Problem.Horizon > LongestUnrest * plan.FirstEnd
            ? [Unrest.Of(runs.Finest.Until(plan.EndOfLongSteps))]
        : Creep.Lasts ? [Doubt.NotYetAtRest]
        : [];

    private IEnumerable<Doubt> Doubts(int time, int output, MeasuredValue measured)
    {
        foreach (var doubt in UnseenAt(time, output).Doubts)
        {
            yield return doubt;
        }

        if (Steps.AreTooLongAt(time))
        {
            yield return Doubt.CoarseSteps;
        }

        if (Singularity.IsAt(time, layout.Outputs[output], runs))
        {
            yield return Doubt.NoDensity;
        }

        if (plan.Times[time] >= partingTime)
        {
            yield return Doubt.Unstable;
        }

        // An output that has not settled shows the different ways itself.
        if (plan.Times[time] >= strayingTime && measured.Parts.Total <= measured.Allowed)
        {
            yield return Doubt.Strayed;
        }
    }

    private Unseen UnseenAt(int time, int output) => plan.Times[time] > 0 ? unseen[output] : Unseen.Nothing;

    /// <summary>An output at the smoothing width whose error is least.</summary>
    private MeasuredValue AtBestWidth(int time, OutputReadings readings, int output, double pace)
    {
        var terms = runs.Finest.Mean(time, readings.Magnitude);
        var magnitude = double.IsFinite(terms) ? terms : Math.Abs(runs.Finest.Mean(time, output));
        var best = WidthChoice.Best([.. readings.Smoothings.Where(IsDefined).Select(Smoothed)], layout.WidthsVary);
        return UnseenAt(time, output).Multiple is > 0 and var far ? best.Missing(far * magnitude) : best;

        // A width is unusable if a branch has no value beyond its switch.
        bool IsDefined(SmoothedReading reading) =>
            runs.All.All(run =>
                double.IsFinite(run.Mean(time, reading.Value)) && double.IsFinite(run.Mean(time, reading.Probe))
            );

        SmoothedValue Smoothed(SmoothedReading reading)
        {
            var atom = Probed(runs.Finest);

            // A gap beside a quantile that no change of the nodes moves is the law's own.
            var isExact =
                reading == readings.OfQuantilesAlone
                && runs.All.All(run => Math.Abs(Probed(run) - atom) <= SameGap * atom);
            return new(
                reading.Width,
                MeasureReading(time, reading.Value, magnitude, pace),
                runs.Finest.Mean(time, reading.Value),
                isExact ? 0 : atom
            );

            double Probed(Run run) => Math.Abs(run.Mean(time, reading.Probe) - run.Mean(time, reading.Value)) / 2;
        }
    }

    /// <summary>Every part of one reading's error but that of smoothing.</summary>
    private MeasuredValue MeasureReading(int time, int reading, double magnitude, double pace)
    {
        var replicas = Array.ConvertAll(runs.Levels, run => run.Across(time, reading));
        var means = runs.Select(run => run.Mean(time, reading));
        var ofBudget = plan.PoolsBudgets
            ? PooledBudgetError.Of(means, steps, plan)
            : BudgetError.Of(means, plan.IsLine);
        var ledger = runs.Finest.Ledger;
        var parts = new ErrorParts
        {
            Reduction = (plan.Recipe.IsRandom ? 0 : ofBudget) + ledger.DroppedWeight * magnitude,
            InitialLaw = means.CoarserLaw.Sum(coarser => Math.Abs(means.Levels[0] - coarser)),
            OdeSolver = ledger.OdeError * magnitude,
            Rounding = Precision.Epsilon * (16 + partition.Steps) * magnitude,
        };

        double[] lastChanges = [.. replicas[^1].Zip(replicas[^2], (fine, coarse) => fine - coarse)];
        var scatter = Confidence * Replicas.StandardError(lastChanges);
        var noise = parts.Reduction / 2 + parts.OdeSolver + parts.Rounding + scatter;
        var limit = Steps.Limit(time, means.Levels, noise, pace);
        double[] limits = [.. replicas[0].Select((_, r) => limit.Of(Array.ConvertAll(replicas, level => level[r])))];
        var whole = parts with
        {
            TimeSteps = limit.Error + Steps.StuckWeight * magnitude,
            OdeSolver = runs
                .Levels.Zip(limit.Weights, (run, weight) => Math.Abs(weight) * run.Ledger.OdeError * magnitude)
                .Append(parts.OdeSolver)
                .Max(),
            Rounding = parts.Rounding * limit.Weights.Sum(Math.Abs),
            Sampling = plan.Recipe.IsRandom ? Confidence * Replicas.StandardError(limits) + ofBudget : 0,
        };
        return new(Replicas.Mean(limits), whole, limit);
    }
}
