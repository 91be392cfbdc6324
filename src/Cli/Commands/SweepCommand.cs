using System.CommandLine;
using System.Diagnostics;
using LanguageExt;
using McCub.Cli.Options;
using McCub.Cli.Plots;
using McCub.Cli.Reports;
using McCub.Cli.Shell;

namespace McCub.Cli.Commands;

/// <summary><c>mccub sweep</c>: a solve at every point of a grid of parameters.</summary>
internal sealed class SweepCommand : Command
{
    // A progress line costs more than reading a stored point, so there is none while this many came without a pause.
    private const int QuickPoints = 100;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly Terminal terminal;
    private readonly ModelOptions model;
    private readonly VaryOption vary;
    private readonly FormatOptions format;
    private readonly PlotOption plot;
    private readonly SharingOptions sharing;
    private readonly SolveSettings settings;

    public SweepCommand(Terminal terminal)
        : base("sweep", "Solve a model over a grid of parameters")
    {
        this.terminal = terminal;
        vary = new(this);
        model = new(this);
        format = new(this);
        plot = new(this, "the outputs against the first parameter");
        sharing = new(this);
        settings = new(this);
        SetAction(parsed => Run(new OptionValues(parsed)));
    }

    private int Run(OptionValues values)
    {
        var axes = vary.Read(values, model.Settings(values));
        var read = model.Read(values, terminal, axes);
        var longest = read.Map(posed => ModelSweep.WithLongestHorizon(posed, axes));
        var options = settings.Read(values, longest, terminal);
        var form = format.Read(values);
        var file = plot.Read(values, model.Inputs(values, read), read);
        var share = sharing.Read(values, terminal);
        CheckTimes(values, options.Times, longest);

        if (file is not null && share.Shard.Count > 1)
        {
            terminal.Warn("a shard draws no plot; the same sweep without --shard does");
            file = null;
        }

        if (file is not null)
        {
            CheckCurves(values, axes);
        }

        var run =
            from posed in values.UnlessMistaken(read)
            from plan in ModelSweep.Plan(axes, posed, options, share)
            from sweep in plan.Run()
            select Present(posed.Problem, sweep, plan.Count);
        return run.IfFail(terminal.Report);

        int Present(Problem problem, IEnumerable<SweepPoint> sweep, int count)
        {
            var columns = new SweepColumns(
                problem,
                axes,
                HasTimes: !options.Times.IsEmpty,
                settings.ShownParts(values)
            );

            // A plot or a folder is still wanted when nobody reads the rows.
            var wanted =
                file is null && share.Results is null ? sweep.TakeWhile(_ => !terminal.IsOutputClosed()) : sweep;
            var points = Print(SweepReport.Of(form, columns), axes, wanted, count);
            if (points.Exists(point => point.Result.IsSucc))
            {
                file?.Draw(OutputFigures.OverParameter(problem, axes, points));
            }

            if (terminal.Interrupt.IsCancellationRequested)
            {
                var resuming = share.Results is null ? "with --results a sweep can resume" : "the same command resumes";
                terminal.Warn($"interrupted with {points.Count} of {count} points; {resuming}");
            }

            return ExitCodeOf(points, share);
        }
    }

    private static void CheckTimes(OptionValues values, ImmutableArray<double> times, Fin<PosedModel> longest)
    {
        var horizon = longest.Match(posed => posed.Problem.Horizon, _ => 0);
        var start = longest.Match(posed => posed.Problem.Start, _ => double.NegativeInfinity);
        var hasEarlyTime = times.Any(time => time < start);
        var hasLateTime = longest.IsSucc && times.Any(time => time > horizon);
        if (hasEarlyTime || hasLateTime)
        {
            values.Refuse(
                $"the output times must lie between {Numerals.Full(start)} and the horizon, {Numerals.Full(horizon)}"
            );
        }
    }

    private static void CheckCurves(OptionValues values, Axis[] axes)
    {
        if (CountPoints(axes.Skip(1)) > OutputFigures.MostCurves)
        {
            values.Refuse(
                "--plot draws a curve for each value of the parameters after the first, "
                    + $"and at most {OutputFigures.MostCurves}; put the longest --vary first, or use fewer values"
            );
        }
    }

    private List<SweepPoint> Print(SweepReport report, Axis[] axes, IEnumerable<SweepPoint> sweep, int count)
    {
        report.WriteHeading(terminal.Output);
        terminal.Output.Flush();
        terminal.Warn(report.Warnings);

        List<SweepPoint> points = [];
        using var pending = sweep.GetEnumerator();
        var quick = 0;
        while (points is not [.., { StorageFailure: not null }] && AwaitNext())
        {
            points.Add(pending.Current);
            report.WritePoint(terminal.Output, pending.Current);
            terminal.Warn(SweepWords.Warnings(axes, pending.Current));
        }

        report.WriteEnd(terminal.Output, points);
        return points;

        bool AwaitNext()
        {
            var began = Stopwatch.GetTimestamp();
            using var progress = quick < QuickPoints ? terminal.StartProgress() : null;
            progress?.Show($"at point {points.Count + 1} of {count} (Ctrl-C stops here)");
            var hasNext = pending.MoveNext();
            quick = Stopwatch.GetElapsedTime(began) < Pause ? quick + 1 : 0;
            return hasNext;
        }
    }

    private int ExitCodeOf(List<SweepPoint> points, Sharing share)
    {
        // The lowest code wins, for a point without an answer matters more than one without its tolerance.
        var codes = points.Select(point => point.Result.Match(solution => ExitCode.Of(solution.Outcome), ExitCode.Of));

        // MPI would end all other ranks at the first that does not exit with 0. The sweep that gathers them has the
        // code.
        var isRank = share is { IsLaunched: true, Results: not null };
        return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted
            : points is [.., { StorageFailure: not null }] ? ExitCode.Failed
            : codes.Where(code => code != ExitCode.Done && !isRank).DefaultIfEmpty(ExitCode.Done).Min();
    }

    /// <summary>The size of a grid, which may overflow an integer before it has been checked.</summary>
    private static double CountPoints(IEnumerable<Axis> axes) =>
        axes.Aggregate(1.0, (count, axis) => count * axis.Values.Length);
}
