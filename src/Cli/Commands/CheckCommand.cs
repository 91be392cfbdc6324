using System.CommandLine;
using System.Globalization;
using LanguageExt;
using McCub.Cli.Options;
using McCub.Cli.Reports;
using McCub.Cli.Shell;

namespace McCub.Cli.Commands;

/// <summary><c>mccub check</c>: the model as it was understood, and the paper's assumptions.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Option point = Declare.Repeatable(
        "--point",
        "NAME=VALUE",
        "Where to check the Hoermander condition, as in x1=0,x2=1 [default: the initial mean]"
    );
    private readonly Option json = Declare.Flag("--json", "Print JSON");
    private readonly Terminal terminal;
    private readonly ModelOptions model;

    public CheckCommand(Terminal terminal)
        : base(
            "check",
            "Show the model as it was understood, the assumptions that it does not meet, and the rate to expect"
        )
    {
        this.terminal = terminal;
        model = new(this);
        Add(point);
        Add(json);
        SetAction(parsed => Run(new OptionValues(parsed)));
    }

    private int Run(OptionValues values)
    {
        var read = model.Read(values, terminal);
        var coordinates = values
            .Assignments(point, values.List(point), "x1=0,x2=1")
            .ToDictionary(given => given.Name, given => Coordinate(values, given));
        var format = values.Has(json) ? Format.Json : Format.Table;
        return values
            .UnlessMistaken(read)
            .Bind(posed => Check(posed, coordinates))
            .Match(report => Print(report, format), terminal.Report);
    }

    private static Fin<CheckReport> Check(PosedModel posed, Dictionary<string, double> coordinates) =>
        from diagnosis in posed.Problem.Diagnose(coordinates)
        let equations = WrittenEquations.Of(posed.Text, posed.Problem.Model)
        select new CheckReport(posed.Text, posed.Problem, equations, diagnosis);

    private int Print(CheckReport report, Format format)
    {
        report.Write(terminal.Output, format);
        return ExitCode.Done;
    }

    /// <summary>A number, or a formula such as 2+sin(0.5): special points are seldom round.</summary>
    private static double Coordinate(OptionValues values, Assignment given)
    {
        var simplified = Formula.Parse(given.Text).Match(formula => formula.ToString(), _ => given.Text);
        var isConstant = double.TryParse(simplified, CultureInfo.InvariantCulture, out _);
        return values.NumberOrZero($"--point {given.Name}", isConstant ? simplified : given.Text);
    }
}
