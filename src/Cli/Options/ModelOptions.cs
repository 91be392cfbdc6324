using System.CommandLine;

namespace McCub.Cli;

/// <summary>The model file and the values set anew in it.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> path = new("MODEL") { Description = "The model file (TOML)" };
    private readonly Option set = OptionValues.Repeatable("--set", "NAME=VALUE", "Override a parameter or the horizon; repeatable");

    public ModelOptions(Command command)
    {
        command.Add(path);
        command.Add(set);
    }

    /// <summary>The model's problem, or null after its mistakes have joined those of the options.</summary>
    public Problem? Problem(OptionValues values)
    {
        var problem = Text(values)?.ToProblem();
        problem?.IfFail(values.Add);
        return problem is { IsSucc: true } ? (Problem)problem.Value : null;
    }

    private ModelText? Text(OptionValues values)
    {
        var file = ModelFile.Read(values.Text(path));
        file.IfFail(values.Add);
        var text = file.IsSucc ? (ModelText)file : null;
        HashSet<string> names = [];
        foreach (var setting in values.Texts(set))
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var number])
            {
                values.Refuse($"--set needs one NAME=VALUE, as in --set sigma=0.5, not '{setting}'");
            }
            else if (!names.Add(name))
            {
                values.Refuse($"--set gives '{name}' twice; keep one");
            }
            else if (values.Number($"--set {name}", number) is { } value)
            {
                text = text?.With(name, value);
            }
        }

        return text;
    }
}
