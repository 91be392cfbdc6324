using nietras.SeparatedValues;

namespace McCub.Cli.Samples;

/// <summary>The cells of one row, and the line on which it starts.</summary>
internal sealed record CsvRow(int Line, string[] Cells)
{
    /// <summary>Whether a quote within a cell has swallowed the lines after it.</summary>
    public bool HasStrayQuote { get; init; }
}

/// <summary>Cuts a text into rows.</summary>
internal static class CsvRows
{
    /// <summary>
    /// The rows that have any text, without their empty cells at the end. Several spaces are one separator.
    /// </summary>
    public static IEnumerable<CsvRow> Of(string text, char separator)
    {
        using var reader = Sep.New(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = true,
                    Trim = SepTrim.All,
                }
            )
            .FromText(text);
        for (var line = 1; reader.MoveNext(); line++)
        {
            var breaks = reader.Current.Span.Count('\n');
            var isStray = breaks > 0 && !AreQuotesWhole(reader.Current.Span, separator);
            if (CellsOf(reader.Current, separator) is [_, ..] cells)
            {
                yield return new(line, cells) { HasStrayQuote = isStray };
            }

            line += breaks;
        }
    }

    private static bool AreQuotesWhole(ReadOnlySpan<char> row, char separator) =>
        row.Count('"') % 2 == 0 && (row.IndexOf('"') is var first && (first <= 0 || row[first - 1] == separator));

    private static string[] CellsOf(SepReader.Row row, char separator)
    {
        List<string> cells = new(row.ColCount);
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim();
            if (separator != ' ' || !cell.IsEmpty)
            {
                cells.Add(cell.ToString());
            }
        }

        return [.. cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)]];
    }
}
