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
    private readonly Terminal terminal;
    private readonly ModelOptions model;
    private readonly FormatOptions format;
    private readonly PlotOption plot;
    private readonly LawOptions law;
    private readonly SolveSettings settings;

    public SolveCommand(Terminal terminal)
        : base("solve", "Compute a model's outputs to a tolerance, or run one scheme with --steps")
    {
        this.terminal = terminal;
        model = new(this);
        format = new(this);
        plot = new(this, "the densities and paths, or else the outputs against time");
        law = new(this);
        settings = new(this);
        SetAction(parsed => Run(new OptionValues(parsed)));
    }

    private int Run(OptionValues values)
    {
        var read = model.Read(values, terminal);
        var options = settings.Read(values, read, terminal);
        var form = format.Read(values);
        var file = plot.Read(values, model.Inputs(values, read), read);
        var wanted = law.Read(values, model.Inputs(values, read), read, form);
        var run =
            from posed in values.UnlessMistaken(read)
            from densities in Densities(posed.Problem, wanted, options)
            from solution in Solve(posed.Problem, options)
            select Present(posed.Problem, solution, densities);
        return run.IfFail(terminal.Report);

        // Whatever fails after the solve, its results are printed.
        int Present(Problem problem, Solution solution, DensityGrid[] densities)
        {
            var paths = wanted.Paths is { } count
                ? solution.Paths(count).Map<MemberPaths[]>(drawn => [drawn])
                : Array.Empty<MemberPaths>();
            var views = new LawViews(densities, paths.IfFail([]).FirstOrDefault());
            var report = new SolveReport(problem, solution, settings.ShownParts(values), views)
            {
                Sketches = file is null,
            };
            report.Write(terminal.Output, form);
            terminal.Warn(report.Warnings(form));
            int[] codes =
            [
                views.ExitCodeWith(solution),
                paths.Match(_ => ExitCode.Done, terminal.Report),
                wanted.NodesFile is { } nodesFile ? WriteNodes(nodesFile, problem.Model, solution) : ExitCode.Done,
                file is null ? ExitCode.Done : Plot(file, new SolvePlots(problem, options, Solve).Of(solution, views)),
            ];
            return codes.Max();
        }
    }

    private Fin<Solution> Solve(Problem problem, SolveOptions options)
    {
        using var progress = terminal.StartProgress();
        return problem.Solve(options with { Progress = progress });
    }

    private Fin<DensityGrid[]> Densities(Problem problem, LawRequest wanted, SolveOptions options)
    {
        using var progress = wanted.Densities.Length > 0 ? terminal.StartProgress() : null;
        progress?.Show("solving for the densities");
        return wanted.Densities.Aggregate(Fin<DensityGrid[]>.Succ([]), (earlier, axes) =>
            from done in earlier
            from next in problem.DensityOn(axes, options)
            select (DensityGrid[])[.. done, next]
        );
    }

    private int WriteNodes(OutputFile file, Model solved, Solution solution)
    {
        return solution
            .FinalNodes()
            .Map(nodes => LawCsv.OfNodes(solved, nodes))
            .Match(Write, error => GiveUp($"{file.Name} was not written", error));

        int Write(CsvTable table)
        {
            terminal.Warn(table.Header.Warnings);
            file.Write(stream =>
            {
                using var writer = new StreamWriter(stream);
                table.Write(writer);
            });
            return ExitCode.Done;
        }
    }

    private int Plot(OutputFile file, Fin<Figure> figure)
    {
        figure.IfSucc(file.Draw);
        var code = terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
        return figure.Match(_ => code, error => GiveUp($"{file.Name} was not drawn", error));
    }

    private int GiveUp(string warning, Error error)
    {
        terminal.Warn(warning);
        return terminal.Report(error);
    }
}
