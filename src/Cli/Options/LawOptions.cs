using System.CommandLine;
using LanguageExt;
using McCub.Cli.Plots;
using McCub.Cli.Reports;
using McCub.Cli.Shell;

namespace McCub.Cli.Options;

/// <summary>What is wanted of the law: the axes of each density, a number of paths, and a file for the nodes.</summary>
internal sealed record LawRequest(Axis[][] Densities, int? Paths, OutputFile? NodesFile);

/// <summary>The options that show the law.</summary>
internal sealed class LawOptions
{
    private const string Example = "x=-2:2:101";

    private readonly Option density = Declare.Repeatable(
        "--density",
        "X[=FROM:TO:COUNT][,Y...]",
        "The density of one or two states, at each output time; repeatable"
    );
    private readonly Option paths = Declare.Valued(
        "--paths",
        "N",
        "The paths of N independent members in the solved mean field"
    );
    private readonly Option nodes = Declare.Valued("--law", "FILE.csv", "Write the final nodes and their weights");

    public LawOptions(Command command) => Array.ForEach([density, paths, nodes], command.Add);

    public LawRequest Read(OptionValues values, string[] inputs, Fin<PosedModel> model, Format format)
    {
        var count = values.Count(paths);
        if (count is < 1 or > MemberPaths.MaxCount)
        {
            values.Refuse($"--paths must be from 1 to {MemberPaths.MaxCount}, not {count}");
        }

        if (format == Format.Csv)
        {
            values.RefuseTogether(density, paths, "CSV is one table, though --json has room for both");
        }

        Axis[][] densities = [.. values.Texts(density).Distinct().Select(text => AxesOf(text, values))];
        model.IfSucc(posed => CheckStates(densities, posed.Problem.Model, values));
        if (densities.Length > OutputFigures.MostPanels)
        {
            values.Refuse($"--density may be given at most {OutputFigures.MostPanels} times");
        }

        var file = values.TryText(nodes, out var name)
            ? new OutputFile(name, ".csv", "the nodes are written as CSV")
            : null;
        file?.Check(inputs).IfFail(fault => values.Refuse($"--law {name}: {fault.Message}"));
        return new(densities, count, file);
    }

    private static void CheckStates(Axis[][] densities, Model model, OptionValues values)
    {
        var known = model.States.Select(state => $"{state}").ToList();
        foreach (var name in densities.SelectMany(axes => axes).Select(axis => axis.Name).Except(known))
        {
            var remedy = Suggestion.For(name, known, otherwise: $"the states are {string.Join(", ", known)}");
            values.Refuse($"--density names '{name}', which is no state; {remedy}");
        }
    }

    private Axis[] AxesOf(string text, OptionValues values)
    {
        var axes = Array.ConvertAll(OptionValues.Items(text), AxisOf);
        if (axes.Length > 2 || axes.DistinctBy(axis => axis.Name).Count() < axes.Length)
        {
            values.Refuse($"--density takes one state or two different ones, not '{text}'; repeat it for more");
        }

        return axes;

        Axis AxisOf(string part)
        {
            var sides = part.Split('=', 2, StringSplitOptions.TrimEntries);
            return
                sides is [var name, var range]
                && Ranges.TryRead(values, density, new(name, range), Example, out var axis)
                ? axis
                : new(sides[0], []);
        }
    }
}
