using McCub.Cli.Shell;

namespace McCub.Cli.Reports;

/// <summary>A sweep as rows of CSV, which are printed as they come.</summary>
internal sealed class SweepCsv(SweepColumns columns) : SweepReport
{
    private readonly CsvHeader header = HeaderOf(columns);

    public override IEnumerable<string> Warnings => header.Warnings;

    public override void WriteHeading(TextWriter output) => Csv.WriteRow(output, header.Cells);

    public override void WritePoint(TextWriter output, SweepPoint point)
    {
        var isDone = point.Result.Match(solution => ExitCode.IsDone(solution.Outcome), _ => false);
        var rows = point.Result.Match(solution => TimeSeries.Of(solution, point.Horizon), _ => [RowOfNoNumbers()]);
        foreach (var (time, estimates) in rows)
        {
            var cells = estimates.SelectMany(estimate => Csv.Cells(estimate, columns.Parts));
            Csv.WriteRow(output, [.. columns.Coordinates(point, time), .. cells, Csv.Boolean(isDone)]);
        }
    }

    private static CsvHeader HeaderOf(SweepColumns columns)
    {
        var parameters = columns.ParameterNames.Select(CsvColumn.OfParameter);
        var coordinates = columns.HasTimes ? parameters.Append(CsvColumn.Time) : parameters;
        var outputs = columns.OutputNames.SelectMany(name => CsvColumn.OfOutput(name, columns.Parts));
        return CsvHeader.Of([.. coordinates, .. outputs, CsvColumn.Converged]);
    }

    private Snapshot RowOfNoNumbers() =>
        new(double.NaN, [.. columns.OutputNames.Select(name => new Estimate(name, double.NaN, Error: null))]);
}
