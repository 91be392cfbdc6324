using System.CommandLine;
using LanguageExt;
using LanguageExt.Common;

namespace McCub.Cli;

/// <summary><c>mccub solve</c>: a model's outputs, each with its error.</summary>
internal sealed class SolveCommand : Command
{
    private readonly Option errorParts = OptionValues.Flag("--error-parts", "Show where each error comes from");
    private readonly Terminal terminal;
    private readonly ModelOptions model;
    private readonly EffortOptions effort;
    private readonly TimeOptions times;
    private readonly FormatOptions format;
    private readonly SchemeOptions scheme;

    public SolveCommand(Terminal terminal)
        : base("solve", "Compute a model's outputs to a tolerance, or run one scheme with --steps")
    {
        (this.terminal, model, effort, times, format) = (terminal, new(this), new(this), new(this), new(this));
        Add(errorParts);
        scheme = new(this);
        SetAction(parsed => Run(new OptionValues(parsed)));
    }

    private int Run(OptionValues values)
    {
        var problem = model.Problem(values);
        var options = effort.Read(values) with
        {
            Scheme = scheme.Read(values),
            Times = times.Read(values, problem?.Horizon),
            Cancellation = terminal.Interrupt,
        };
        var form = format.Read(values);
        values.RefuseTogether(errorParts, scheme.Steps, "one fixed scheme has no estimate of its error");
        if (values.Mistakes is { } mistakes)
        {
            return terminal.Report(mistakes);
        }

        if (values.Has(effort.TimeLimit) && values.Has(scheme.Steps))
        {
            terminal.Warn("--time-limit has no effect with --steps, which runs to its end");
        }

        var result = Solve(problem!, options);
        return result.IsSucc ? Print(new(problem!, (Solution)result, values.Has(errorParts)), form) : terminal.Report((Error)result);
    }

    private Fin<Solution> Solve(Problem problem, SolveOptions options)
    {
        using var progress = terminal.ShowsProgress ? new ProgressLine(terminal.Messages) : null;
        return problem.Solve(options with { Progress = progress });
    }

    private int Print(SolveReport report, Format form)
    {
        report.Write(terminal.Output, form);
        terminal.Output.Flush();
        foreach (var warning in report.Solution.Warnings)
        {
            terminal.Warn(warning);
        }

        return ExitCode.Of(report.Solution.Outcome);
    }
}
