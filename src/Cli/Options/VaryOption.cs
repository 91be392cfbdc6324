using System.CommandLine;

namespace McCub.Cli.Options;

/// <summary>The axes of a sweep.</summary>
internal sealed class VaryOption
{
    private const string Example = "sigma=0.5:1.5:11";

    private readonly Option vary = Declare.Repeatable(
        "--vary",
        "NAME=FROM:TO:COUNT",
        "A parameter or the horizon, and its values; or NAME=A,B,C; repeatable"
    );

    public VaryOption(Command command) => command.Add(vary);

    /// <summary>The axes that are not refused. None may vary what the settings fix.</summary>
    public Axis[] Read(OptionValues values, List<Assignment> settings)
    {
        if (!values.Has(vary))
        {
            values.Refuse($"a sweep needs a parameter to vary, as in --vary {Example}");
        }

        var ranges = values.Assignments(vary, values.Texts(vary), Example);
        var fixedNames = settings.Select(setting => setting.Name);
        foreach (var name in ranges.Select(range => range.Name).Intersect(fixedNames))
        {
            values.Refuse($"--set and --vary both give '{name}'; keep one");
        }

        List<Axis> axes = [];
        foreach (var (name, text) in ranges)
        {
            if (!text.Contains(':'))
            {
                axes.Add(ReadList(values, name, text));
            }
            else if (Ranges.TryRead(values, vary, new(name, text), Example, out var axis))
            {
                axes.Add(axis);
            }
        }

        return [.. axes];
    }

    private static Axis ReadList(OptionValues values, string name, string list) =>
        new(name, [.. list.Split(',').Select(text => values.NumberOrZero($"--vary {name}", text))]);
}
