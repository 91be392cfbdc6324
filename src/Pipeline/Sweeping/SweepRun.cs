using LanguageExt;
using McCub.Folding;
using McCub.Kernels;
using McCub.Workbench;

namespace McCub.Sweeping;

/// <summary>Solves the points of a plan that has been checked, or reads them from its folder.</summary>
internal sealed class SweepRun(SweepPlan plan, Grid grid, ResultFolder? folder)
{
    public static Fin<SweepRun> Of(SweepPlan plan)
    {
        var grid = new Grid(plan);
        return from sound in plan.Unless(grid.Faults)
            from solvable in plan.Unless(new SweepRun(plan, grid, null).Refusals())
            from folders in plan.Results is null
                ? Array.Empty<ResultFolder>()
                : ResultFolder.Open(plan).Map<ResultFolder[]>(open => [open])
            select new SweepRun(plan, grid, folders.FirstOrDefault());
    }

    public IEnumerable<SweepPoint> Points()
    {
        // Solves on all cores share one pool with the sweep. Under a lower limit each gets its part of it.
        var (share, workers) = (grid.Share(), Workers.Of(plan.Options.Threads));
        var each = plan.Options with
        {
            Threads = workers == Workers.All ? null : Math.Max(1, workers.Threads / Math.Max(1, share.Length)),
        };
        return workers
            .Stream(
                share.Length,
                (k, stop) => Point(share[k], each with { Cancellation = stop }),
                plan.Options.Cancellation
            )
            .Where(point => point.Result.Errors() is not [Interrupted]);
    }

    /// <summary>What the options would be refused for at every point, as far as a text shows it.</summary>
    private IEnumerable<LanguageExt.Common.Error> Refusals() =>
        from problem in plan.Text?.ToProblem().Bind(WithWantedOutputs).Values() ?? []
        from refusal in SolverAt(grid.Values(0)).Refusals(problem, plan.Options with { Times = [] })
        select refusal;

    private SweepPoint Point(int number, SolveOptions options)
    {
        var values = grid.Values(number);
        var entry = folder?.Read(number, again: () => Solve(values, plan.Options).Result);
        if (entry is { Found: [var stored] })
        {
            return new(values, stored.Horizon, stored.Result);
        }

        // A cancellation may have cut short a guard, even of a solve that has converged.
        var solved = Solve(values, options);
        var failure = options.Cancellation.IsCancellationRequested ? null : folder?.Write(number, solved);
        var light = solved.Result.Map(solution => solution.Forgetting(() => Solve(values, plan.Options).Result));
        return new(values, solved.Horizon, light) { DamagedFile = entry?.DamagedFile, StorageFailure = failure };
    }

    private SweepPoint Solve(ImmutableArray<double> values, SolveOptions options) =>
        plan.Problem(values)
            .Bind(WithWantedOutputs)
            .Match<SweepPoint>(
                problem => new(values, problem.Horizon, SolverAt(values)(problem, Within(problem, options))),
                error => new(values, double.NaN, error)
            );

    private SolveWith SolverAt(ImmutableArray<double> values) =>
        plan.Recipe is null ? Solver.Solve : (problem, options) => problem.Solve(plan.Recipe(values), options);

    /// <summary>A range of indices may follow a parameter, but a table keeps its columns.</summary>
    private Fin<Problem> WithWantedOutputs(Problem problem) =>
        plan.Outputs.IsDefaultOrEmpty ? problem
        : plan.Outputs.Except(problem.Outputs.Select(output => output.Name)).FirstOrDefault() is { } lost
            ? new InvalidInput($"there is no output '{lost}' at this point; ask only for those that all points have")
        : problem with { Outputs = problem.Outputs.RemoveAll(output => !plan.Outputs.Contains(output.Name)) };

    private static SolveOptions Within(Problem problem, SolveOptions options) =>
        options with
        {
            Times = options.Times.RemoveAll(time =>
                time > problem.Horizon || (time < problem.Start && problem.Start != 0)
            ),
        };
}
