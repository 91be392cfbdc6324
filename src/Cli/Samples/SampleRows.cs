using System.Text.RegularExpressions;
using LanguageExt;
using McCub.Cli.Shell;
using static System.FormattableString;

namespace McCub.Cli.Samples;

/// <summary>Reads the rows below a sample's header. What could be read in two ways is refused, with its line.</summary>
internal sealed partial class SampleRows(SampleHeader header, string path)
{
    private const int MaxRows = 5_000_000;

    private readonly int[] columns = [.. header.States, .. header.Weight is { } weight ? [weight] : Array.Empty<int>()];

    public Fin<Cloud> Read(string text)
    {
        var rows = CsvRows.Of(text, header.Separator).Where(IsPoint);
        var shift = HasUnnamedIndex(rows) ? 1 : 0;
        return Marks(rows, shift).Bind(mark => Points(rows, shift, mark));
    }

    /// <summary>Files that were joined repeat their header, and a row of units may follow it.</summary>
    private bool IsPoint(CsvRow row) =>
        row.Line > header.Row.Line
        && !Remark().IsMatch(row.Cells[0])
        && !row.Cells.SequenceEqual(header.Row.Cells)
        && !(row.Line == header.Row.Line + 1 && Array.TrueForAll(row.Cells, Unit().IsMatch));

    /// <summary>R numbers the rows in a first column that its header leaves out.</summary>
    private bool HasUnnamedIndex(IEnumerable<CsvRow> rows) =>
        rows.Index()
            .All(row =>
                row.Item.Cells.Length == header.Row.Cells.Length + 1
                && row.Item.Cells[0] == Invariant($"{row.Index + 1}")
            ) && (header.Separator != ',' || rows.Skip(2).Any());

    /// <summary>
    /// The decimal mark, by the first cell that only one of the two can read. A comma must show itself so.
    /// </summary>
    private Fin<char> Marks(IEnumerable<CsvRow> rows, int shift)
    {
        (CsvRow Row, string Cell)? doubtful = null;
        foreach (var row in rows.Take(MaxRows))
        {
            foreach (var cell in columns.Select(column => Cell(row, column + shift)))
            {
                var (withPoint, withComma) = (DecimalMarks.Read(cell, '.'), DecimalMarks.Read(cell, ','));
                if (double.IsNaN(withPoint) != double.IsNaN(withComma))
                {
                    return double.IsNaN(withPoint) ? ',' : '.';
                }

                doubtful ??= cell.Contains(',') && !double.IsNaN(withPoint) ? (row, cell) : null;
            }
        }

        return doubtful is var (at, text)
            ? Refusal(
                at,
                $"the comma in '{text}' could be a decimal one, or part thousands; write the numbers with a decimal point"
            )
            : '.';
    }

    private Fin<Cloud> Points(IEnumerable<CsvRow> rows, int shift, char mark)
    {
        List<double[]> points = [];
        foreach (var row in rows)
        {
            var values = Array.ConvertAll(columns, column => DecimalMarks.Read(Cell(row, column + shift), mark));
            if (points.Count == MaxRows)
            {
                return new LimitExceeded(
                    $"{path}: the sample has more than the limit of {MaxRows} rows; give fewer, with weights"
                );
            }

            if (Fault(row, shift, values, mark) is { } fault)
            {
                return Refusal(row, fault);
            }

            points.Add(values);
        }

        var weights = points.ConvertAll(point => header.Weight is null ? 1 : point[^1]);
        return weights.Exists(weight => weight > 0)
            ? Cloud.From(points.Select(point => header.Weight is null ? point : point[..^1]), weights)
            : Refusal(header.Row, points.Count == 0 ? "there is no point below this header" : "all weights are 0");
    }

    private string? Fault(CsvRow row, int shift, double[] values, char mark)
    {
        var unread = Array.FindIndex(values, double.IsNaN);
        return row.HasStrayQuote ? "a quote on this line is not closed; close it, or remove it"
            : row.Cells.Length > header.Row.Cells.Length + shift
                ? $"this row has {row.Cells.Length} cells and the header {header.Row.Cells.Length}; name every column, and beside decimal commas part them by ';'"
            : row.Cells.Length > columns.Length && Array.Find(row.Cells, cell => Summary().IsMatch(cell)) is { } label
                ? $"this row is labelled '{label}', and so is no point; remove it"
            : unread >= 0
                ? Unread(Cell(row, columns[unread] + shift), InertText.Brief(header.Row.Cells[columns[unread]]), mark)
            : header.Weight is not null && values[^1] < 0 ? "the weight is negative"
            : null;
    }

    private static string Unread(string cell, string column, char mark) =>
        cell.Length == 0 ? $"the column '{column}' has no value here; give one, or remove the row"
        : double.IsNaN(DecimalMarks.Read(cell, mark == '.' ? ',' : '.'))
            ? $"'{InertText.Brief(cell)}' in the column '{column}' is not a finite number"
        : $"'{InertText.Brief(cell)}' in the column '{column}' has another decimal mark than the '{mark}' of earlier rows; use one for all";

    private static string Cell(CsvRow row, int column) => column < row.Cells.Length ? row.Cells[column] : "";

    private InvalidInput Refusal(CsvRow row, string cause) => new(cause, new(path, Math.Max(1, row.Line), 1));

    // A comment or a Markdown fence, but no error of a spreadsheet, such as #DIV/0!.
    [GeneratedRegex(@"^(#($|\s|\p{Ll})|```)")]
    private static partial Regex Remark();

    [GeneratedRegex(
        @"^(?![+-]?(na|n/a|nan|inf|infinity|null|none)$|#)(1/)?(\D|(?<=\^-?)\d)*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|summe|mean|average):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
