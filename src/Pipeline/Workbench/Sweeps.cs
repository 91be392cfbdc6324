using LanguageExt;
using LanguageExt.Common;
using McCub.Folding;
using McCub.Kernels;
using McCub.Solving;
using McCub.Text;
using McCub.Workbench;
using static System.FormattableString;

namespace McCub;

/// <summary>
/// Solves a problem at every point of a grid, several at a time within <see cref="SolveOptions.Threads"/>. The work
/// starts with the enumeration and stops with it. Points come in the grid's order, last axis fastest, each as soon as
/// it and those before it are done. The time limit is each point's own, and output times past a point's horizon are
/// left out. After a cancellation, the points that had an answer by then still come.
/// </summary>
public static class Sweeps
{
    /// <summary>The most points that a grid may have.</summary>
    public const int MaxPoints = 100_000;

    /// <summary>Sweeps parameters of a model's text, or its <c>horizon</c>.</summary>
    public static Fin<IEnumerable<SweepPoint>> Sweep(
        this ModelText text,
        IEnumerable<Axis> axes,
        SolveOptions? options = null
    ) => OfText(text, [.. axes], Solver.Solve, options ?? new());

    /// <summary>Sweeps parameters of a model's text with your own scheme, which must step <c>at.Model</c>.</summary>
    public static Fin<IEnumerable<SweepPoint>> Sweep(
        this ModelText text,
        IEnumerable<Axis> axes,
        Recipe recipe,
        SolveOptions options
    ) => OfText(text, [.. axes], (problem, how) => problem.Solve(recipe, how), options);

    /// <summary>Sweeps problems of your own making.</summary>
    /// <param name="axes">The grid.</param>
    /// <param name="problem">The problem for a value of each axis. It is called from several threads.</param>
    /// <param name="options">The options of each solve.</param>
    public static Fin<IEnumerable<SweepPoint>> Over(
        IEnumerable<Axis> axes,
        Func<ImmutableArray<double>, Fin<Problem>> problem,
        SolveOptions? options = null
    ) => OfGrid([.. axes], problem, _ => Solver.Solve, options ?? new());

    /// <summary>Sweeps problems and schemes of your own making, so that a step's parameters can vary too.</summary>
    /// <param name="axes">The grid.</param>
    /// <param name="problem">The problem for a value of each axis. It is called from several threads.</param>
    /// <param name="recipe">The scheme for those values, likewise.</param>
    /// <param name="options">The options of each solve.</param>
    public static Fin<IEnumerable<SweepPoint>> Over(
        IEnumerable<Axis> axes,
        Func<ImmutableArray<double>, Fin<Problem>> problem,
        Func<ImmutableArray<double>, Recipe> recipe,
        SolveOptions options
    ) => OfGrid([.. axes], problem, values => (posed, how) => posed.Solve(recipe(values), how), options);

    private static Fin<IEnumerable<SweepPoint>> OfText(
        ModelText text,
        Axis[] grid,
        SolveWith solve,
        SolveOptions options
    )
    {
        // Setting a name that the text lacks gives the reader's own message, with its suggestion.
        var withUnknown = grid.Where(axis => !IsSettable(axis.Name))
            .Take(1)
            .Aggregate(text, (t, axis) => t.With(axis.Name, 0));
        return from problem in withUnknown.ToProblem()
            from solvable in grid.Unless(solve.Refusals(problem, options with { Times = [] }))
            from points in OfGrid(solvable, ProblemAt, _ => solve, options)
            select points;

        bool IsSettable(string name) =>
            name is Names.Horizon or Names.Start
            || text.Parameters.Any(parameter => parameter.Key == Names.OfSetting(name));

        Fin<Problem> ProblemAt(ImmutableArray<double> values) =>
            grid.Index().Aggregate(text, (model, axis) => model.With(axis.Item.Name, values[axis.Index])).ToProblem();
    }

    private static Fin<IEnumerable<SweepPoint>> OfGrid(
        Axis[] grid,
        Func<ImmutableArray<double>, Fin<Problem>> problem,
        Func<ImmutableArray<double>, SolveWith> solve,
        SolveOptions options
    )
    {
        var count = grid.Aggregate(1.0, (size, axis) => size * axis.Values.AsSpan().Length);
        return grid.Unless(Faults(grid, count, options)).Map(_ => Points((int)count));

        IEnumerable<SweepPoint> Points(int total)
        {
            // Solves on all cores share one pool with the sweep. Under a lower limit each gets its part of it.
            var workers = Workers.Of(options.Threads);
            var each = options with { Threads = workers == Workers.All ? null : Math.Max(1, workers.Threads / total) };
            return workers
                .Stream(
                    total,
                    (index, stop) => Solve(Point(grid, index), each with { Cancellation = stop }),
                    options.Cancellation
                )
                .Where(point => point.Result.Errors() is not [Interrupted]);
        }

        SweepPoint Solve(ImmutableArray<double> values, SolveOptions how) =>
            problem(values)
                .Match<SweepPoint>(
                    posed =>
                        new(
                            values,
                            posed.Horizon,
                            Light(solve(values), posed, Within(posed, how), options.Cancellation)
                        ),
                    error => new(values, double.NaN, error)
                );
    }

    /// <summary>A solution without its runs, of which a sweep would hold too many.</summary>
    private static Fin<Solution> Light(
        SolveWith solve,
        Problem problem,
        SolveOptions options,
        CancellationToken later
    ) =>
        solve(problem, options)
            .Map(solution => solution.Forgetting(() => solve(problem, options with { Cancellation = later })));

    private static SolveOptions Within(Problem problem, SolveOptions options) =>
        options with
        {
            Times = options.Times.RemoveAll(time =>
                time > problem.Horizon || (time < problem.Start && problem.Start != 0)
            ),
        };

    private static ImmutableArray<double> Point(Axis[] grid, int index)
    {
        var values = new double[grid.Length];
        for (var k = grid.Length - 1; k >= 0; k--)
        {
            (index, var place) = Math.DivRem(index, grid[k].Values.Length);
            values[k] = grid[k].Values[place];
        }

        return [.. values];
    }

    private static IEnumerable<Error> Faults(Axis[] grid, double count, SolveOptions options) =>
        count > MaxPoints
            ?
            [
                new LimitExceeded(
                    Invariant($"the sweep has {count} points, more than the limit of {MaxPoints}; use fewer values")
                ),
            ]
            : Mistakes(grid, count).Concat(OptionRules.Unusable(options)).Select(fault => new InvalidInput(fault));

    private static IEnumerable<string> Mistakes(Axis[] grid, double count)
    {
        if (grid.Length == 0 || count == 0)
        {
            yield return "a sweep needs a parameter to vary, and a value for each that it varies";
            yield break;
        }

        foreach (var twice in grid.GroupBy(axis => Names.OfSetting(axis.Name)).Where(group => group.Count() > 1))
        {
            yield return $"'{twice.Key}' is varied twice; keep one";
        }

        foreach (var wild in grid.Where(axis => !axis.Values.All(double.IsFinite)))
        {
            yield return $"the values of '{wild.Name}' must be finite";
        }
    }
}
