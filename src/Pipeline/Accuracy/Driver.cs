using System.Diagnostics;
using LanguageExt;
using LanguageExt.Common;
using static System.FormattableString;

namespace McCub;

/// <summary>Solves to a tolerance: gathers runs, measures each part of the error, refines the largest, and again.</summary>
internal sealed class Driver(Plan chosen, Stopwatch clock)
{
    // Three differences are needed to tell an order from chance. A fourth allows another extrapolation.
    private const int FewestLevels = 4, MostLevels = 5;

    // A failure is the model's own once it comes at the same time on three levels this fine.
    private const int StepsToBelieveFailure = 256, StepsToGiveUp = 1 << 16;
    private const double SameTime = 0.1;

    // However short the time limit, a first value gets this long.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly SolveOptions options = chosen.Options;
    private readonly Tolerance tolerance = Tolerance.Of(chosen);
    private readonly List<NumericalFailure> failures = [];
    private Trials trials = new(chosen);
    private Assessment? best;

    private Plan Plan => trials.Plan;

    public Fin<Solution> Solve()
    {
        using CancellationTokenSource deadline = Deadline(options.TimeLimit), patience = Deadline(options.TimeLimit > Grace ? options.TimeLimit : Grace);
        var stage = FirstStage();
        if (Obstacle(stage) is { } tooLarge)
        {
            return new LimitExceeded($"not even the first runs fit within {tooLarge}; use recombination, or fewer nodes");
        }

        trials.Run(stage, 0, patience.Token).IfSucc(run => best = Assessment.OfOneRun(trials, stage, run, tolerance));
        while (true)
        {
            var (began, work) = (clock.Elapsed, trials.WorkLeft(stage));
            var (evidence, failedLevel) = trials.Gather(stage, deadline.Token);
            if (evidence.IsFail)
            {
                var error = (Error)evidence;
                if (error is not NumericalFailure failure)
                {
                    return Finish(error is Interrupted ? OutOfTime : error.Message, error);
                }

                // A coarse run that blew up is refined, not reported.
                failures.AddRange(failedLevel == stage.Level ? [failure] : []);
                stage = stage with { Lowest = failedLevel + 1, Level = stage.Level + 1 };
                if (failedLevel + 1 == stage.Level && IsReal(failedLevel) || Obstacle(stage) is not null)
                {
                    return failure;
                }

                continue;
            }

            failures.Clear();
            if (stage.Level - stage.Lowest + 1 < (Plan.Scheme.Reduction == Reduction.None ? 3 : FewestLevels))
            {
                stage = stage with { Level = stage.Level + 1 };
                continue;
            }

            best = Assessment.Of((Evidence)evidence, trials, stage, tolerance);
            if (Tune.I("TRACE", 0) > 0) Console.Error.WriteLine($"  [{clock.Elapsed.TotalSeconds:F3}] n={trials.Steps(stage.Level)} N={trials.Nodes(stage.Budget)} excess={best.Excess:G2} {best.Worst.Remedy(tolerance.For(best.Worst.Value))} o={best.Worst.Order:F2} t={best.Worst.Parts.TimeSteps:G2} r={best.Worst.Parts.Reduction:G2} s={best.Worst.Parts.Smoothing:G2} ode={best.Worst.Parts.OdeSolver:G2} i={best.Worst.Parts.InitialLaw:G2} mc={best.Worst.Parts.Sampling:G2}");
            if (best.Excess <= 1)
            {
                return best.Solution(Outcome.Converged, null, clock.Elapsed);
            }

            options.Progress?.Report(best.Solution(Outcome.NotConverged, null, clock.Elapsed));
            if (LivesOnEdge((Evidence)evidence))
            {
                trials = new Trials(Plan.WithEuler());
                stage = stage with { Level = stage.Level + 1, Lowest = stage.Lowest + 1 };
                continue;
            }

            var (next, obstacle) = Refine(stage, best.Worst.Remedy(tolerance.For(best.Worst.Value)));
            var secondsNeeded = (clock.Elapsed - began).TotalSeconds * trials.WorkLeft(next) / Math.Max(work, 1);
            if ((obstacle ?? Obstacle(next) ?? (IsHopeless(secondsNeeded, clock.Elapsed - began) ? OutOfTime : null)) is { } reason)
            {
                return best.Solution(Outcome.NotConverged, reason, clock.Elapsed);
            }

            stage = next;
        }
    }

    private string OutOfTime => Invariant($"the time limit of {options.TimeLimit.TotalSeconds:G4} s");

    private Stage FirstStage() => new(0, Plan.Scheme.Reduction == Reduction.None ? 2 : FewestLevels - 1, 0, Tune.D("ODE", 3) * tolerance.Relative);

    private (Stage Next, string? Obstacle) Refine(Stage stage, Knob knob) => knob switch
    {
        Knob.Steps => (stage with { Level = stage.Level + 1, Lowest = Math.Max(stage.Lowest, stage.Level + 2 - MostLevels) }, null),
        Knob.Nodes when Plan.Scheme.Nodes is { } nodes => (stage, $"the given {nodes} nodes"),
        Knob.Nodes => (stage with { Budget = stage.Budget + 1 }, null),
        Knob.OdeTolerance when stage.OdeAccuracy > 1e-15 => (stage with { OdeAccuracy = stage.OdeAccuracy / 100 }, null),
        _ => (stage, "the precision of a double"),
    };

    private string? Obstacle(Stage stage) => trials.PartitionOf(stage.Level).Match(
        partition => trials.Nodes(stage.Budget) >= OptionRules.MaxNodes || 2 * Plan.PeakNodes(partition.Steps, trials.Nodes(stage.Budget)) > Memory.MostNodes(Plan.Model.States.Length) ? "the memory" : null,
        error => $"what a partition allows ({error.Message})");

    /// <summary>Whether the next stage would surely be cut off. Short stages are mostly overhead, and predict nothing.</summary>
    private bool IsHopeless(double secondsNeeded, TimeSpan lastStage) =>
        lastStage.TotalSeconds > 1 && secondsNeeded > 1.5 * (options.TimeLimit - clock.Elapsed).TotalSeconds;

    private bool IsReal(int level) => trials.Steps(level) >= StepsToGiveUp
        || (trials.Steps(level) >= StepsToBelieveFailure && failures.Count >= 3
            && failures[^3..].TrueForAll(failure => Math.Abs(failure.Time - failures[^1].Time) <= SameTime * failures[^1].Time));

    /// <summary>Whether the edge of a root costs the ODEs their order or holds their nodes, and the user has left the method open.</summary>
    private bool LivesOnEdge(Evidence evidence) =>
        options.Scheme is { Method: null, Order: null, Degree: null, Reduction: not Reduction.None }
        && (evidence.Edge is { LimitsOrder: true, IsSettled: true } || (evidence.StuckWeight > tolerance.Relative && !(evidence.StuckWeight < evidence.Levels[^2].Ledger.TruncatedWeight / 3)));

    /// <summary>The end of a solve whose last stage was cut off.</summary>
    private Fin<Solution> Finish(string obstacle, Error error) =>
        options.Cancellation.IsCancellationRequested ? best?.Solution(Outcome.Interrupted, null, clock.Elapsed) ?? Fin<Solution>.Fail(new Interrupted())
        : failures.Count > 0 ? failures[^1]
        : best?.Solution(Outcome.NotConverged, obstacle, clock.Elapsed) ?? Fin<Solution>.Fail(error is Interrupted ? new LimitExceeded($"no run finished within {OutOfTime}") : error);

    private CancellationTokenSource Deadline(TimeSpan limit)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        if (limit.TotalMilliseconds < int.MaxValue)
        {
            source.CancelAfter(limit > clock.Elapsed ? limit - clock.Elapsed : TimeSpan.Zero);
        }

        return source;
    }
}
