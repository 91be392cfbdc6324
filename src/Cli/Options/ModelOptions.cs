using System.CommandLine;
using LanguageExt;
using McCub.Cli.Shell;

namespace McCub.Cli.Options;

/// <summary>The model file, the values set anew in it, and the outputs that are wanted.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> path = new("MODEL") { Description = "The model file (TOML)" };
    private readonly Option set = Declare.Repeatable(
        "--set",
        "NAME=VALUE",
        "Override a parameter or the horizon; repeatable"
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
    public Fin<PosedModel> Read(OptionValues values, Terminal terminal)
    {
        var file = ModelFile.Read(Path(values));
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
        return file.Bind(text => Pose(text, values));
    }

    private Fin<PosedModel> Pose(ModelText text, OptionValues values)
    {
        var posed = text.ToProblem();
        posed.IfFail(values.Add);
        return posed.Map(problem => new PosedModel(text, WithWantedOutputs(problem, values)));
    }

    private Problem WithWantedOutputs(Problem problem, OptionValues values)
    {
        if (!values.Has(only))
        {
            return problem;
        }

        var wanted = values.List(only);
        var known = problem.Outputs.Select(output => output.Name).ToList();
        foreach (var name in wanted.Except(known))
        {
            var remedy = Suggestion.For(name, known, otherwise: $"the outputs are {string.Join(", ", known)}");
            values.Refuse($"--output names '{name}', which is no output; {remedy}");
        }

        return problem with
        {
            Outputs = problem.Outputs.RemoveAll(output => !wanted.Contains(output.Name)),
        };
    }
}
