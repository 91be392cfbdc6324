using McCub.Accuracy;
using McCub.Solving;
using static System.FormattableString;

namespace McCub.Driving;

/// <summary>The values of every output at every time after one stage, and how they stand to the tolerance.</summary>
internal sealed class Assessment
{
    // A sample of 100,000 members has about this error, in standard deviations of one, and takes a moment.
    private const double ModestSample = 0.01;

    // A sample that is this much worse is held back by something else than its size.
    private const double SlackOfSamples = 10;

    // An early end may take up this share of the tolerance.
    private const double ShareOfCreep = 0.25;

    // No sample would lift these doubts.
    private static readonly Doubt[] BeyondSamples = [Doubt.Unstable, Doubt.Strayed, Doubt.NotYetAtRest];

    private readonly Plan plan;
    private readonly Entry[] entries;

    // The entries that are in no final doubt, and the worst of them. One that refinement can mend comes first.
    private readonly Entry[] open;
    private readonly Entry worst;

    public Assessment(
        Search search,
        ComparedRuns<(Trial, Run)> made,
        Partition partition,
        Func<int, int, MeasuredValue> measure
    )
    {
        var (finest, run) = made.Finest;
        plan = search.Plan;
        var (times, outputs) = (plan.Asked.Times, plan.Problem.Outputs.Length);
        Assessment[] before = [.. search.Earlier.Where(HasBound), .. search.Assessments.Where(HasBound).TakeLast(1)];
        entries = plan.Workers.Map(times.Length * outputs, i => Enter(i / outputs, i % outputs));
        open = Array.FindAll(entries, entry => !entry.Measured.Doubts.Any(doubt => doubt.IsFinal));
        var wanting = open.Where(entry => entry.Excess > 1 && !entry.Measured.IsOutOfReach);
        worst = wanting.MaxBy(entry => entry.Excess) ?? open.MaxBy(entry => entry.Excess) ?? entries[0];
        var causes = plan.Recipe.IsRandom
            ? search.FirstFailure.Select(failure => $"on the tree, {failure.Message}")
            : [];
        Answer = new Answer(
            plan.Asked,
            Answer.Tabulate(plan.Asked, (time, output) => entries[time * outputs + output].Estimate),
            Answer.Describe(plan, partition, finest.Steps, finest.Nodes),
            run.Ledger.PeakNodes,
            [
                .. run.Warnings(search.Layout.Reader),
                .. causes,
                .. plan.Choice.Warnings,
                .. plan.IsOwn ? OrderWarnings() : [],
            ],
            Rereading.LawOf(plan, made, partition, run.Mean(plan.Times.Length - 1, search.Layout.Rate))
        );

        Entry Enter(int time, int output)
        {
            var earlier = before.Select(other => other.entries[time * outputs + output].Measured);
            var measured = earlier.Aggregate(measure(time, output), (value, other) => value.Beside(other));
            var estimate = measured.As(plan.Problem.Outputs[output].Name);
            return new(times[time], estimate, measured, Ratio(estimate.Error!.Value, measured.Allowed));
        }
    }

    public Answer Answer { get; }

    /// <summary>The largest ratio of an error to its tolerance.</summary>
    public double Excess => open.Append(worst).Max(entry => entry.Excess);

    /// <summary>Whether every output is within its tolerance, but for those in final doubt.</summary>
    public bool IsWithinTolerance => Array.TrueForAll(open, entry => entry.Excess <= 1);

    public Doubt[] FinalDoubts => [.. entries.SelectMany(entry => entry.Measured.Doubts).Where(doubt => doubt.IsFinal)];

    /// <summary>The largest ratio of the error of an early end to its share of the tolerance.</summary>
    public double Creep =>
        open.Select(entry => Ratio(entry.Measured.Creep, ShareOfCreep * entry.Measured.Allowed)).DefaultIfEmpty().Max();

    /// <summary>
    /// The largest ratio of an error to that of a modest sample, where the tolerance is missed. From an unstable state
    /// a sample would only fall sooner.
    /// </summary>
    public double Shortfall =>
        open.Where(entry => entry.Excess > 1 && !entry.Measured.Doubts.Intersect(BeyondSamples).Any())
            .Select(entry => Ratio(entry.Estimate.Error!.Value, ModestSample * entry.Measured.Deviation))
            .DefaultIfEmpty()
            .Max() / (plan.Recipe.IsRandom ? SlackOfSamples : 1);

    /// <summary>The value whose error is largest beside its tolerance.</summary>
    public MeasuredValue Worst => worst.Measured;

    /// <summary>Whether its runs have left an unstable state, each in its own way.</summary>
    public bool HasParted => Worst.Doubts.Contains(Doubt.Unstable);

    /// <summary>
    /// How many of the finest runs no value needs: the worst is in the noise, and the others are too, or have room.
    /// </summary>
    public int IdleLevels => open.Select(entry => entry.Measured.SpareLevels).Append(Worst.Extrapolation.Idle).Min();

    /// <summary>The answer, with a warning of what stood in the way of the tolerance.</summary>
    public Answer StoppedBy(string obstacle)
    {
        var otherwise = double.IsInfinity(Worst.Creep) ? Doubt.NotYetAtRest : Doubt.CoarseSteps;
        var cause = double.IsFinite(Worst.Parts.Total)
            ? $"comes mostly from {LargestSource()}"
            : $"is unknown, for {Worst.Doubts.FirstOrDefault(otherwise).Cause}";
        var answer = FinalDoubts is [var doubt, ..] ? Despite(doubt) : Answer;
        return answer.Warning($"the tolerance was not reached within {obstacle}: {worst.Subject} {cause}");
    }

    /// <summary>The answer, with a warning of a doubt that ends the solve.</summary>
    public Answer Despite(Doubt doubt)
    {
        var first = entries.FirstOrDefault(entry => entry.Measured.Doubts.Contains(doubt), worst);
        return Answer.Warning($"{first.Subject} is unknown, for {doubt.Cause}");
    }

    private static bool HasBound(Assessment assessment) => double.IsFinite(assessment.Excess);

    private static double Ratio(double error, double allowed) =>
        error == 0 ? 0
        : double.IsNaN(error / allowed) ? double.PositiveInfinity
        : error / allowed;

    private string LargestSource()
    {
        var (seen, declared) = (Worst.Extrapolation.Order, plan.Recipe.Expansion.Order);
        var slowly =
            seen > 0 && seen < declared - 0.5
                ? Invariant($", which converge at order {seen:F1} and not {declared}")
                : "";
        var parts = Worst.Parts;
        (double Size, string Name)[] sources =
        [
            (parts.TimeSteps, "the time steps" + slowly),
            (parts.Reduction - Worst.Far, "recombination"),
            (Worst.Far, "a far tail that no node reaches"),
            (
                parts.Smoothing,
                "smoothing its kink or jump, where the law may have an atom or another kink may lie close"
            ),
            (parts.OdeSolver, "the ODE solver"),
            (parts.InitialLaw, "the quadrature of the initial law"),
            (parts.Sampling, "sampling"),
            (parts.Rounding, "rounding; if its terms nearly cancel, centre them, as in E[(x - E[x])^2]"),
        ];
        return sources.MaxBy(source => source.Size).Name;
    }

    /// <summary>
    /// A power below the declared one is a fault on any output. A term may happen to be absent from one, so a higher
    /// order is reported only if all outputs show it.
    /// </summary>
    private IEnumerable<string> OrderWarnings()
    {
        var declared = plan.Recipe.Expansion;
        var surprises =
            from entry in entries[^plan.Problem.Outputs.Length..]
            from surprise in entry.Measured.Extrapolation.Surprises
            select (entry.Estimate.Name, surprise.Declared, surprise.Seen);
        var leading = surprises.Count(surprise => surprise.Declared == declared.Order);
        var allDiffer = leading == plan.Problem.Outputs.Length;
        return surprises
            .Where(surprise => surprise.Seen < surprise.Declared || allDiffer)
            .Take(1)
            .Select(surprise =>
                $"the recipe declares errors in {declared}, but the runs of '{surprise.Name}' show "
                + Invariant($"h^{surprise.Seen:F1} in place of h^{surprise.Declared}; the error allows for that")
            );
    }

    /// <summary>One output at one time, with the ratio of its error to its tolerance.</summary>
    private sealed record Entry(double Time, Estimate Estimate, MeasuredValue Measured, double Excess)
    {
        public string Subject =>
            $"the error of '{Estimate.Name}' " + (double.IsInfinity(Time) ? "at rest" : Invariant($"at t = {Time:G6}"));
    }
}
