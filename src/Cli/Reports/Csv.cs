using McCub.Cli.Shell;

namespace McCub.Cli.Reports;

/// <summary>The cells and rows of CSV, as in RFC 4180.</summary>
internal static class Csv
{
    /// <summary>A cell that stays text: one that a spreadsheet would run as a formula gets an apostrophe.</summary>
    public static string Text(string text)
    {
        var inert = InertText.Of(text);
        var looksLikeFormula = inert.TrimStart() is ['=' or '+' or '-' or '@', ..];
        var cell = looksLikeFormula ? "'" + inert : inert;
        var needsQuotes = cell.AsSpan().ContainsAny(",;\"");
        return needsQuotes ? Quoted(cell) : cell;
    }

    public static string Boolean(bool value) => value ? "true" : "false";

    /// <summary>A number in full, or an empty cell where there is no finite one.</summary>
    public static string Number(double? value) => value is { } x && double.IsFinite(x) ? Numerals.Full(x) : "";

    public static string Time(double time) => double.IsNaN(time) ? "" : Numerals.Full(time);

    public static IEnumerable<string> Cells(Estimate estimate, ErrorPart[] parts) =>
        [Number(estimate.Value), Number(estimate.Error), .. parts.Select(part => Number(part.Of(estimate)))];

    public static void WriteRow(TextWriter output, IEnumerable<string> cells) =>
        output.WriteLine(string.Join(',', cells));

    private static string Quoted(string cell) => '"' + cell.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
}
