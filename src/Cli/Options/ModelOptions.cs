using System.CommandLine;
using LanguageExt;
using McCub.Cli.Samples;
using McCub.Cli.Shell;

namespace McCub.Cli.Options;

/// <summary>The model file, the values set anew in it, and the outputs that are wanted.</summary>
internal sealed class ModelOptions
{
    private const int MaxBytes = 4_000_000;

    private readonly Argument<string> path = new("MODEL")
    {
        Description = "The model file (TOML), or - for standard input",
    };
    private readonly Option set = Declare.Repeatable(
        "--set",
        "NAME=VALUE",
        "Override a parameter, the horizon or the start; repeatable"
    );
    private readonly Option only = Declare.Repeatable("--output", "A,B", "Compute only these outputs [default: all]");

    public ModelOptions(Command command)
    {
        command.Add(path);
        command.Add(set);
        command.Add(only);
    }

    public string Path(OptionValues values) => values.Text(path);

    public List<Assignment> Settings(OptionValues values) => values.Assignments(set, values.Texts(set), "sigma=0.5");

    /// <summary>The model. If it has mistakes, they also join those of the options. Its warnings are printed.</summary>
    public Fin<PosedModel> Read(OptionValues values, Terminal terminal, params Axis[] varied)
    {
        var source = Path(values) == "-" ? "<stdin>" : Path(values);
        var file = TextFile
            .Read(source, "model", MaxBytes, Path(values) == "-" ? terminal.Input : null)
            .Map(text => new ModelText(text, source));
        file.IfFail(values.Add);
        foreach (var (name, text) in Settings(values))
        {
            var value = double.PositiveInfinity;
            if ((name, text) is ("horizon", "inf") || values.TryNumber($"--set {name}", text, out value))
            {
                file = file.Map(model => model.With(name, value));
            }
        }

        file.IfSucc(text => terminal.Warn(text.Warnings));
        return file.Bind(text => Pose(WithSample(text, values, terminal), varied, values, terminal));
    }

    /// <summary>The files that are read, and so must not be written.</summary>
    public string[] Inputs(OptionValues values, Fin<PosedModel> model) =>
        model.Match<string[]>(
            posed =>
                posed.Text.SampleFile is { } name
                    ? [Path(values), SampleFile.PathOf(name, Path(values))]
                    : [Path(values)],
            _ => [Path(values)]
        );

    /// <summary>
    /// In the place of a faulty sample stands one point, so that the model's own mistakes are reported too.
    /// </summary>
    private ModelText WithSample(ModelText text, OptionValues values, Terminal terminal)
    {
        if (text is not { SampleFile: { } name, SampledStates: { IsEmpty: false } states })
        {
            return text;
        }

        var sample = SampleFile.Read(SampleFile.PathOf(name, Path(values)), states);
        sample.Match(read => terminal.Warn(read.Warnings), values.Add);
        var points = sample.Match(read => read.Points, _ => Cloud.From([states.Select(_ => 1.0)], [1]).ThrowIfFail());
        return text.WithSample(states, points);
    }

    /// <summary>A range of indices may follow a varied parameter, but a table keeps its columns: the fewest.</summary>
    private Fin<PosedModel> Pose(ModelText text, Axis[] varied, OptionValues values, Terminal terminal)
    {
        var posed = text.ToProblem();
        posed.IfFail(values.Add);
        return posed.Map(problem =>
        {
            var fewest = GridEnds.ByOutputs(text, problem, varied, score: count => count);
            var most = GridEnds.ByOutputs(text, problem, varied, score: count => -count);
            var leftOut = most
                .Outputs.Select(output => output.Name)
                .Except(fewest.Outputs.Select(output => output.Name));
            terminal.Warn(
                leftOut
                    .Where(IsWanted)
                    .Take(1)
                    .Select(name => $"outputs that only some points have, such as '{name}', are left out")
            );
            return new PosedModel(text, WithWantedOutputs(fewest, values));
        });

        bool IsWanted(string name) => !values.Has(only) || values.List(only).Contains(name.Split('[')[0]);
    }

    private Problem WithWantedOutputs(Problem problem, OptionValues values)
    {
        if (!values.Has(only))
        {
            return problem;
        }

        var known = problem.Outputs.Select(output => output.Name).ToList();
        string[] wanted = [.. values.List(only).SelectMany(name => known.Contains(name) ? [name] : Members(name))];
        foreach (var name in wanted.Except(known))
        {
            var remedy = Suggestion.For(name, known, otherwise: $"the outputs are {string.Join(", ", known)}");
            values.Refuse($"--output names '{name}', which is no output; {remedy}");
        }

        return problem with
        {
            Outputs = problem.Outputs.RemoveAll(output => !wanted.Contains(output.Name)),
        };

        IEnumerable<string> Members(string family) =>
            known.Where(name => name.StartsWith(family + "[", StringComparison.Ordinal)).DefaultIfEmpty(family);
    }
}
