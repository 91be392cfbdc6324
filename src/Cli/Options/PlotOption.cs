using System.CommandLine;
using LanguageExt;
using McCub.Cli.Plots;
using McCub.Cli.Shell;

namespace McCub.Cli.Options;

/// <summary>The file that a plot is wanted in.</summary>
internal sealed class PlotOption
{
    private readonly Option plot;

    public PlotOption(Command command, string subject)
    {
        plot = Declare.Valued("--plot", "FILE.svg", $"Draw {subject}");
        command.Add(plot);
    }

    /// <summary>The file, if one is given. It is tried now, so that no computation is lost to a bad path.</summary>
    public OutputFile? Read(OptionValues values, string[] inputs, Fin<PosedModel> model)
    {
        if (!values.TryText(plot, out var name))
        {
            return null;
        }

        var file = new OutputFile(name, ".svg", "plots are SVG");
        file.Check(inputs).IfFail(fault => values.Refuse($"--plot {name}: {fault.Message}"));
        var outputs = model.Match(posed => posed.Problem.Outputs.Length, _ => 0);
        if (outputs > OutputFigures.MostPanels)
        {
            values.Refuse(
                $"--plot draws at most {OutputFigures.MostPanels} outputs, not {outputs}; choose some with --output"
            );
        }

        return file;
    }
}
