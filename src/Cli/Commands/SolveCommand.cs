using System.CommandLine;
using LanguageExt;
using LanguageExt.Common;
using McCub.Cli.Options;
using McCub.Cli.Plots;
using McCub.Cli.Reports;
using McCub.Cli.Shell;

namespace McCub.Cli.Commands;

/// <summary><c>mccub solve</c>: a model's outputs, each with its error.</summary>
internal sealed class SolveCommand : Command
{
    private const int PlottedIntervals = 60;
    private const double PlotTolerance = 1e-3;

    private readonly Terminal terminal;
    private readonly ModelOptions model;
    private readonly FormatOptions format;
    private readonly PlotOption plot;
    private readonly SolveSettings settings;

    public SolveCommand(Terminal terminal)
        : base("solve", "Compute a model's outputs to a tolerance, or run one scheme with --steps")
    {
        this.terminal = terminal;
        model = new(this);
        format = new(this);
        plot = new(this, "the outputs against time");
        settings = new(this);
        SetAction(parsed => Run(new OptionValues(parsed)));
    }

    private int Run(OptionValues values)
    {
        var read = model.Read(values, terminal);
        var options = settings.Read(values, read, terminal);
        var form = format.Read(values);
        var file = plot.Read(values, model.Path(values), read);
        return values.UnlessMistaken(read).Match(SolveAndPresent, terminal.Report);

        int SolveAndPresent(PosedModel posed) =>
            Solve(posed.Problem, options).Match(solution => Present(posed.Problem, solution), terminal.Report);

        int Present(Problem problem, Solution solution)
        {
            var report = new SolveReport(problem, solution, settings.ShownParts(values));
            report.Write(terminal.Output, form);
            terminal.Warn(report.Warnings(form));
            var code = ExitCode.Of(solution.Outcome);
            return file is null ? code : Math.Max(code, Plot(file, problem, solution, options));
        }
    }

    private Fin<Solution> Solve(Problem problem, SolveOptions options)
    {
        using var progress = terminal.StartProgress();
        return problem.Solve(options with { Progress = progress });
    }

    private int Plot(PlotFile file, Problem problem, Solution printed, SolveOptions options)
    {
        // Without output times the curves come from a solve of their own, so that a plot changes no printed digit.
        var curves = options.Times.IsEmpty ? Solve(problem, ForCurves(problem, printed, options)) : printed;
        return curves.Match(Draw, GiveUp);

        int Draw(Solution solution)
        {
            file.Write(OutputFigures.OverTime(problem, solution));
            return solution.Outcome == Outcome.Interrupted ? ExitCode.Interrupted : ExitCode.Done;
        }

        int GiveUp(Error error)
        {
            terminal.Warn($"{file.Name} was not drawn");
            return terminal.Report(error);
        }
    }

    private static SolveOptions ForCurves(Problem problem, Solution printed, SolveOptions options)
    {
        var timed = options with { Times = Axis.Between("t", 0, problem.Horizon, PlottedIntervals + 1).Values };
        if (options.Scheme.Steps is not null)
        {
            return timed;
        }

        var tightest = printed.Outputs.Min(ToleranceOfCurve);
        return timed with
        {
            RelativeTolerance = PlotTolerance,
            AbsoluteTolerance = tightest > 0 ? tightest : options.AbsoluteTolerance,
        };
    }

    /// <summary>A curve need be no more accurate than the eye can see, or than the printed value is.</summary>
    private static double ToleranceOfCurve(Estimate printed)
    {
        var knownError = printed.Error is { } error && double.IsFinite(error) ? error : 0;
        return Math.Max(PlotTolerance * Math.Abs(printed.Value), knownError);
    }
}
