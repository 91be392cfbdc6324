using McCub.Cli.Reports;
using McCub.Cli.Shell;

namespace McCub.Cli.Plots;

/// <summary>The figures of outputs. Each output has a panel of its own, for their sizes differ.</summary>
internal static class OutputFigures
{
    public const int MostPanels = 24;
    public const int MostCurves = 12;

    // More marks than this would hide the line.
    private const int MostMarks = 41;

    public static Figure OverTime(Problem problem, Solution solution)
    {
        var rows = TimeSeries.Of(solution, problem.Horizon).FindAll(row => double.IsFinite(row.Time));
        var showsMarks = rows.Count < MostMarks / 2;
        return new(
            problem.Title,
            [.. problem.Outputs.Select((output, i) => new Panel("t", output.Name, [CurveOf(i)]))]
        );

        Curve CurveOf(int output)
        {
            var marks = rows.ConvertAll(row => MarkOf(row.Time, row.Outputs[output], isDoubtful: false));
            return Joined(label: null, marks, showsMarks);
        }
    }

    /// <summary>The outputs at the horizon against the first axis, with a curve for each value of the others.</summary>
    public static Figure OverParameter(Problem problem, Axis[] axes, List<SweepPoint> points)
    {
        var families = points.GroupBy(point => SweepWords.Place(axes[1..], point.Parameters[1..])).ToList();
        var showsMarks = axes[0].Values.Length <= MostMarks;
        return new(problem.Title, [.. problem.Outputs.Select((output, i) => PanelOf(output.Name, i))]);

        Panel PanelOf(string name, int output) =>
            new(axes[0].Name, name, families.ConvertAll(family => CurveOf(family, output)));

        Curve CurveOf(IGrouping<string, SweepPoint> family, int output)
        {
            var label = axes.Length > 1 ? family.Key : null;
            var marks = family.Select(point => MarkOf(point, output)).OrderBy(mark => mark.X);
            return Joined(label, [.. marks], showsMarks);
        }
    }

    /// <summary>A line through the marks. The doubtful ones are always shown.</summary>
    public static Curve Joined(string? label, List<Mark> marks, bool showsMarks)
    {
        var shown = showsMarks ? marks : marks.FindAll(mark => mark.IsDoubtful);
        return new(label, shown, Line: marks);
    }

    public static Mark MarkOf(double x, Estimate estimate, bool isDoubtful)
    {
        var error = estimate.Error ?? 0;
        return double.IsFinite(error)
            ? new(x, estimate.Value, error, isDoubtful)
            : new(x, estimate.Value, IsDoubtful: true);
    }

    private static Mark MarkOf(SweepPoint point, int output)
    {
        var x = point.Parameters[0];
        return point.Result.Match(
            solution => MarkOf(x, solution.Outputs[output], isDoubtful: !ExitCode.IsDone(solution.Outcome)),
            _ => new(x, double.NaN)
        );
    }
}
