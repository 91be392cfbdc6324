using static System.FormattableString;

namespace McCub.Cli;

/// <summary>A solution as a table, as JSON or as CSV.</summary>
internal sealed record SolveReport(Problem Problem, Solution Solution, bool ShowsParts)
{
    public ErrorPart[] Parts => ShowsParts ? ErrorPart.All : [];

    public void Write(TextWriter output, Format format)
    {
        Action<TextWriter> write = format switch { Format.Json => WriteJson, Format.Csv => WriteCsv, _ => WriteTable };
        write(output);
    }

    /// <summary>The series, closed by the horizon.</summary>
    private List<Snapshot> Rows() => [.. Solution.Series.Where(snapshot => snapshot.Time < Problem.Horizon), new(Problem.Horizon, Solution.Outputs)];

    private void WriteJson(TextWriter output) => SolveJson.Write(output, this);

    private void WriteCsv(TextWriter output)
    {
        string[] suffixes = ["", "_error", .. Parts.Select(part => "_error_" + part.CsvName)];
        Csv.WriteRow(output, ["t", .. Solution.Outputs.SelectMany(estimate => suffixes.Select(suffix => Csv.Text(estimate.Name + suffix)))]);
        foreach (var (time, outputs) in Rows())
        {
            Csv.WriteRow(output, [Csv.Number(time), .. outputs.SelectMany(Cells)]);
        }

        string[] Cells(Estimate estimate) => [Csv.Number(estimate.Value), Csv.Number(estimate.Error), .. Parts.Select(part => Csv.Number(part.Of(estimate)))];
    }

    private void WriteTable(TextWriter output)
    {
        if (Problem.Title.Length > 0)
        {
            output.WriteLine(Terminal.Inert(Problem.Title).Trim());
            output.WriteLine();
        }

        Table.Write(output, Solution.Series.IsEmpty ? ByOutput() : ByTime());
        output.WriteLine();
        if (ShowsParts)
        {
            Table.Write(output, ByPart());
            output.WriteLine();
        }

        output.WriteLine(Invariant($"{Verdict()} in {Solution.Elapsed.TotalSeconds:0.00} s: {Describe(Solution.Scheme)}, at most {Solution.PeakNodes} node{(Solution.PeakNodes == 1 ? "" : "s")}"));
    }

    private List<string[]> ByOutput() =>
        [["output", $"at t = {Table.Number(Problem.Horizon)}"], .. Solution.Outputs.Select(estimate => new[] { estimate.Name, estimate.ToString() })];

    private List<string[]> ByTime() =>
    [
        ["t", .. Solution.Outputs.Select(estimate => estimate.Name)],
        .. Rows().Select(row => (string[])[Table.Number(row.Time), .. row.Outputs.Select(estimate => estimate.ToString())]),
    ];

    private List<string[]> ByPart() =>
    [
        [$"error at t = {Table.Number(Problem.Horizon)}", .. Solution.Outputs.Select(estimate => estimate.Name)],
        .. Parts.Select(part => (string[])[part.Label, .. Solution.Outputs.Select(estimate => Size(part.Of(estimate)))]),
    ];

    private static string Size(double? part) => part is not { } size || !double.IsFinite(size) ? "unknown" : size == 0 ? "0" : Invariant($"{size:0.0e-0}");

    private string Verdict() => Solution.Outcome switch
    {
        Outcome.Converged => "Converged",
        Outcome.NotConverged => "Tolerance NOT reached",
        Outcome.Interrupted => "Interrupted; this is the best answer found",
        _ => Solution.Outputs[0].Error is null ? "Ran one scheme (no error estimate)" : "Ran one scheme (± is the standard error, without the time steps' bias)",
    };

    private static string Describe(Scheme scheme)
    {
        string?[] choices =
        [
            SchemeOptions.Name(scheme.Method) + (scheme.Order is { } order ? $" of order {order}" : ""),
            scheme.Degree is { } degree ? $"degree {degree}" : null,
            $"{scheme.Steps} {SchemeOptions.Name(scheme.Spacing) ?? "uniform"} step{(scheme.Steps == 1 ? "" : "s")}" + (scheme.Gamma is { } gamma ? $" (gamma {Table.Number(gamma)})" : ""),
            scheme.Reduction switch { Reduction.None => "full tree", Reduction.Recombine => "recombined", Reduction.Sample => "sampled", _ => null },
        ];
        return string.Join(", ", Array.FindAll(choices, choice => choice is not null));
    }
}
