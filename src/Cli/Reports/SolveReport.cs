using System.Globalization;

namespace McCub.Cli.Reports;

/// <summary>A solution as a table, as JSON or as CSV, with those parts of its errors that are wanted.</summary>
internal sealed record SolveReport(Problem Problem, Solution Solution, ErrorPart[] Parts)
{
    private IEnumerable<string> OutputNames => Solution.Outputs.Select(estimate => estimate.Name);

    private string AtHorizon => $"at t = {Numerals.Full(Problem.Horizon)}";

    public void Write(TextWriter output, Format format)
    {
        Action<TextWriter> write = format switch
        {
            Format.Json => WriteJson,
            Format.Csv => WriteCsv,
            _ => WriteTable,
        };
        write(output);
    }

    /// <summary>The solution's warnings, and those about its form.</summary>
    public IEnumerable<string> Warnings(Format format) =>
        format == Format.Csv ? Solution.Warnings.Concat(Header().Warnings) : Solution.Warnings;

    private void WriteJson(TextWriter output) =>
        Json.Write(output, json => SolveJson.WriteFields(json, Problem, Solution, Parts));

    private CsvHeader Header() =>
        CsvHeader.Of([CsvColumn.Time, .. OutputNames.SelectMany(name => CsvColumn.OfOutput(name, Parts))]);

    private void WriteCsv(TextWriter output)
    {
        Csv.WriteRow(output, Header().Cells);
        foreach (var (time, outputs) in TimeSeries.Of(Solution, Problem.Horizon))
        {
            Csv.WriteRow(output, [Csv.Number(time), .. outputs.SelectMany(estimate => Csv.Cells(estimate, Parts))]);
        }
    }

    private void WriteTable(TextWriter output)
    {
        Table.WriteTitle(output, Problem.Title);
        Table.Write(output, Solution.Series.IsEmpty ? RowsByOutput() : RowsByTime());
        output.WriteLine();
        if (Parts.Length > 0)
        {
            Table.Write(output, RowsByPart());
            output.WriteLine();
        }

        output.WriteLine(Summary());
    }

    private List<string[]> RowsByOutput()
    {
        return
        [
            ["output", AtHorizon],
            .. Solution.Outputs.Select(Row),
        ];

        static string[] Row(Estimate estimate) => [estimate.Name, estimate.ToString()];
    }

    private List<string[]> RowsByTime()
    {
        return
        [
            ["t", .. OutputNames],
            .. TimeSeries.Of(Solution, Problem.Horizon).Select(Row),
        ];

        static string[] Row(Snapshot snapshot) =>
            [Numerals.Full(snapshot.Time), .. snapshot.Outputs.Select(estimate => estimate.ToString())];
    }

    private List<string[]> RowsByPart()
    {
        return
        [
            [$"error {AtHorizon}", .. OutputNames],
            .. Parts.Select(Row),
        ];

        string[] Row(ErrorPart part) =>
            [part.Label, .. Solution.Outputs.Select(estimate => Numerals.Size(part.Of(estimate)))];
    }

    private string Summary()
    {
        var seconds = Solution.Elapsed.TotalSeconds.ToString("0.00", CultureInfo.InvariantCulture);
        var scheme = string.Join(", ", SchemeWords.Of(Solution.Scheme));
        var nodes = Solution.PeakNodes == 1 ? "1 node" : $"{Solution.PeakNodes} nodes";
        return $"{OutcomeInWords()} in {seconds} s: {scheme}, at most {nodes}";
    }

    private string OutcomeInWords() =>
        Solution.Outcome switch
        {
            Outcome.Converged => "Converged",
            Outcome.NotConverged => "Tolerance NOT reached",
            Outcome.Interrupted => "Interrupted; this is the best answer found",
            _ when Solution.Outputs[0].Error is null => "Ran one scheme (no error estimate)",
            _ => "Ran one scheme (± is the standard error, without the time steps' bias)",
        };
}
