using System.Diagnostics;
using LanguageExt;
using McCub.Kernels;
using McCub.Solving;
using static McCub.Driving.Decision;

namespace McCub.Driving;

/// <summary>Unfolds the driver's decisions. It alone has the clock, cancellation, progress and known runs.</summary>
internal static class SolveLoop
{
    // A run of more nodes keeps the threads busy by itself, and a second one beside it would double the memory.
    private const double LargeRun = 400_000;

    public static Fin<Solution> Solve(Plan plan, Stopwatch clock)
    {
        var options = plan.Options;
        Dictionary<Trial, Fin<Run>> known = [];
        var decision = Driver.Begin(plan);
        Assessment? reported = null;
        while (decision is RunNext(var search))
        {
            var began = clock.Elapsed;
            var missing = Array.FindAll(search.Wanted, trial => !known.ContainsKey(trial));
            using (var alarm = new Alarm(search.Deadline - began, options.Cancellation))
            {
                Execute(search, missing, known, alarm.Token);
            }

            var evidence = new Evidence(
                known,
                Took: clock.Elapsed - began,
                Work: missing.Sum(trial => trial.Work(search.Plan)),
                clock.Elapsed,
                options.Cancellation.IsCancellationRequested
            );
            decision = Driver.Decide(search, evidence);
            if (decision is RunNext(var next))
            {
                known = ReferenceEquals(next.Plan, search.Plan) ? known : [];
                Report(search.Phase == Phase.Comparing && next.Phase == Phase.Comparing ? next.Best : []);
            }
        }

        return decision switch
        {
            Finish(var answer, var outcome) => answer.ToSolution(outcome, clock.Elapsed),
            Fail(var error) => error,
            _ => throw new UnreachableException(),
        };

        void Report(Assessment[] best)
        {
            if (best is [var fresh] && fresh != reported)
            {
                reported = fresh;
                options.Progress?.Report(fresh.Answer.ToSolution(Outcome.NotConverged, clock.Elapsed));
            }
        }
    }

    /// <summary>Makes the runs side by side, and adds them to those that are known.</summary>
    private static void Execute(
        Search search,
        Trial[] trials,
        Dictionary<Trial, Fin<Run>> known,
        CancellationToken cancellation
    )
    {
        var plan = search.Plan;
        var areLarge = plan.PoolsBudgets && trials.Any(trial => plan.PeakNodes(trial.Steps, trial.Nodes) > LargeRun);
        var workers = areLarge ? Workers.One : plan.Workers;
        var runs = workers.Map(trials.Length, i =>
            WithinMemory(() => trials[i].Execute(plan, search.Layout, cancellation))
        );
        for (var i = 0; i < trials.Length; i++)
        {
            known[trials[i]] = runs[i];
        }
    }

    /// <summary>
    /// What else the process holds cannot be foreseen. A run owns all that it allocates, so nothing is lost.
    /// </summary>
    private static Fin<Run> WithinMemory(Func<Fin<Run>> run)
    {
        try
        {
            return run();
        }
        catch (OutOfMemoryException)
        {
            return Moves.OutOfMemory;
        }
    }
}
