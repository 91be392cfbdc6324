using System.Globalization;
using McCub.Cli.Shell;

namespace McCub.Cli.Reports;

/// <summary>A solution as a table, as JSON or as CSV, with those parts of its errors that are wanted.</summary>
internal sealed record SolveReport(Problem Problem, Solution Solution, ErrorPart[] Parts, LawViews Law)
{
    /// <summary>Whether the table has a sketch of the law.</summary>
    public bool Sketches { get; init; }
    private IEnumerable<string> OutputNames => Solution.Outputs.Select(estimate => estimate.Name);

    private string AtHorizon => Numerals.When(Problem.Horizon);

    public void Write(TextWriter output, Format format)
    {
        Action<TextWriter> write = format switch
        {
            Format.Json => WriteJson,
            Format.Csv => CsvTable().Write,
            _ => WriteTable,
        };
        write(output);
    }

    /// <summary>The solution's warnings, and those about its form.</summary>
    public IEnumerable<string> Warnings(Format format) =>
        Solution.Warnings.Union(Law.Warnings).Concat(format == Format.Csv ? CsvTable().Header.Warnings : []);

    private void WriteJson(TextWriter output) =>
        Json.Write(output, json => SolveJson.WriteFields(json, Problem, Solution, Parts, Law));

    /// <summary>CSV is one table, so densities or paths take the place of the outputs.</summary>
    private CsvTable CsvTable() =>
        Law.IsEmpty
            ? new(
                CsvHeader.Of([CsvColumn.Time, .. OutputNames.SelectMany(name => CsvColumn.OfOutput(name, Parts))]),
                TimeSeries
                    .Of(Solution, Problem.Horizon)
                    .Select(row =>
                        row.Outputs.SelectMany(estimate => Csv.Cells(estimate, Parts)).Prepend(Csv.Time(row.Time))
                    )
            )
            : LawCsv.Of(Problem.Model, Law);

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

        Sketch.Write(output, Problem.Model, Sketches ? Law : LawViews.None);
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
            Outcome.Converged when Law.ExitCodeWith(Solution) != ExitCode.Done =>
                "A density is NOT within its tolerance; the outputs converged",
            Outcome.Converged => "Converged",
            Outcome.NotConverged => "Tolerance NOT reached",
            Outcome.Interrupted => "Interrupted; this is the best answer found",
            _ when Solution.Outputs[0].Error is null => "Ran one scheme (no error estimate)",
            _ => "Ran one scheme (± is the standard error, without the time steps' bias)",
        };
}
