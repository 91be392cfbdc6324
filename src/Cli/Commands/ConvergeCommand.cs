using System.CommandLine;
using LanguageExt;
using McCub.Cli.Options;
using McCub.Cli.Plots;
using McCub.Cli.Reports;
using McCub.Cli.Shell;

namespace McCub.Cli.Commands;

/// <summary><c>mccub converge</c>: how the errors of schemes fall with their steps.</summary>
internal sealed class ConvergeCommand : Command
{
    private readonly Option exact = Declare.Repeatable(
        "--exact",
        "NAME=VALUE",
        "An output's exact value; repeatable [default: a tight solve]"
    );
    private readonly Terminal terminal;
    private readonly ModelOptions model;
    private readonly FormatOptions format;
    private readonly PlotOption plot;
    private readonly EffortOptions effort;
    private readonly SchemeOptions schemes;

    public ConvergeCommand(Terminal terminal)
        : base("converge", "Measure the order of convergence; lists such as --method taylor,lagrange compare schemes")
    {
        this.terminal = terminal;
        model = new(this);
        format = new(this);
        plot = new(this, "the errors against the steps");
        Add(exact);
        effort = new(this, "The most time for each reference solve", hasTolerance: false);
        schemes = new(this, Declare.Valued("--steps", "N1,N2", "The numbers of steps [default: 8,16,32,64]"));
        SetAction(parsed => Run(new OptionValues(parsed)));
    }

    private int Run(OptionValues values)
    {
        var read = model.Read(values, terminal);
        var limits = effort.Read(values);
        var steps = ReadSteps(values);
        var options = new StudyOptions
        {
            Schemes = schemes.ReadSeveral(values),
            Exact = ReadExactValues(values),
            TimeLimit = limits.TimeLimit,
            Threads = limits.Threads,
            Cancellation = terminal.Interrupt,
        };
        var form = format.Read(values);
        var file = plot.Read(values, model.Inputs(values, read), read);
        return values
            .UnlessMistaken(read)
            .Bind(posed => Converge(posed.Problem, steps, options))
            .Match(Present, terminal.Report);

        int Present(ConvergeReport report)
        {
            report.Write(terminal.Output, form);
            terminal.Warn(report.Warnings());
            file?.Draw(ConvergenceFigure.Of(report.Problem, report.Studies));
            return ExitCodeOf(report.Studies, steps.Max());
        }
    }

    private int[] ReadSteps(OptionValues values)
    {
        return values.Has(schemes.Steps) ? Array.ConvertAll(values.List(schemes.Steps), CountOrZero) : [8, 16, 32, 64];

        int CountOrZero(string text) => values.TryWhole("--steps", text, int.MaxValue, out var count) ? (int)count : 0;
    }

    private ImmutableDictionary<string, double> ReadExactValues(OptionValues values) =>
        values
            .Assignments(exact, values.Texts(exact), "mean=0.5")
            .ToImmutableDictionary(
                given => given.Name,
                given => values.NumberOrZero($"--exact {given.Name}", given.Text)
            );

    private Fin<ConvergeReport> Converge(Problem problem, int[] steps, StudyOptions options)
    {
        using var progress = terminal.StartProgress();
        return problem.Converge(steps, options).Map(studies => new ConvergeReport(problem, studies));
    }

    private int ExitCodeOf(ImmutableArray<Study> studies, int mostSteps)
    {
        if (terminal.Interrupt.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }

        var finestRuns = studies.Select(study => study.Runs[^1]);
        var areComplete = finestRuns.All(run => run.Steps >= mostSteps && run.Error is not null);
        return areComplete ? ExitCode.Done : ExitCode.Failed;
    }
}
