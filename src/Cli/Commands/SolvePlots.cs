using LanguageExt;
using McCub.Cli.Plots;
using McCub.Cli.Reports;

namespace McCub.Cli.Commands;

/// <summary>
/// The figures of a solve. Their curves come from solves of their own, so that they change no printed digit.
/// </summary>
internal sealed class SolvePlots(
    Problem problem,
    SolveOptions options,
    Func<Problem, SolveOptions, Fin<Solution>> solve
)
{
    private const int PlottedIntervals = 60;
    private const double PlotTolerance = 1e-3;

    // A fan is faint. The first runs that can be compared serve, for they have several steps in each interval.
    private const double AnyError = 1e100;

    public Fin<Figure> Of(Solution printed, LawViews law) =>
        !law.IsEmpty ? LawFigures.Of(problem, law, law.Paths is { } paths ? Fan(paths) : [])
        : !options.Times.IsEmpty ? OutputFigures.OverTime(problem, printed)
        : End(printed).Bind(end => Curves(problem with { Horizon = end }, printed));

    /// <summary>The horizon, or the time by which the law has come to rest.</summary>
    private Fin<double> End(Solution printed) =>
        double.IsFinite(problem.Horizon) ? problem.Horizon : printed.Paths(1).Map(path => path.Times[^1]);

    private Fin<Figure> Curves(Problem timed, Solution printed)
    {
        var tightest = printed.Outputs.Min(ToleranceOfCurve);
        var fromStart = Until(timed.Horizon, PlotTolerance, tightest > 0 ? tightest : options.AbsoluteTolerance);

        // An average over time has no value at the start.
        var curves = solve(timed, fromStart)
            .Match(Fin<Solution>.Succ, error =>
                error is NumericalFailure failure && failure.Time == problem.Start
                    ? solve(timed, fromStart with { Times = fromStart.Times[1..] })
                    : error
            );
        return curves.Map(solution => OutputFigures.OverTime(timed, solution));
    }

    /// <summary>The quantiles behind the paths. If they fail, the paths stand alone.</summary>
    private ImmutableArray<Snapshot> Fan(MemberPaths paths)
    {
        var quantiles =
            from x in problem.Model.States.Take(OutputFigures.MostPanels)
            from level in LawFigures.Levels
            select new Output($"{x} {level}", Notation.Quantile(x, level));

        var end = paths.Times[^1];
        return solve(problem with { Horizon = end, Outputs = [.. quantiles] }, Until(end, PlotTolerance, AnyError))
            .Match(fan => fan.Series, _ => []);
    }

    private SolveOptions Until(double end, double relative, double? absolute)
    {
        var timed = options with { Times = Axis.Between("t", problem.Start, end, PlottedIntervals + 1).Values };
        return options.Scheme.Steps is null
            ? timed with
            {
                RelativeTolerance = relative,
                AbsoluteTolerance = absolute,
            }
            : timed;
    }

    /// <summary>A curve need be no more accurate than the eye can see, or than the printed value is.</summary>
    private static double ToleranceOfCurve(Estimate printed)
    {
        var knownError = printed.Error is { } error && double.IsFinite(error) ? error : 0;
        return Math.Max(PlotTolerance * Math.Abs(printed.Value), knownError);
    }
}
