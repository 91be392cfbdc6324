namespace McCub.Cli.Reports;

/// <summary>A header and rows of cells, which are made as they are written.</summary>
internal sealed record CsvTable(CsvHeader Header, IEnumerable<IEnumerable<string>> Rows)
{
    public void Write(TextWriter output)
    {
        foreach (var row in Rows.Prepend(Header.Cells))
        {
            Csv.WriteRow(output, row);
        }
    }
}
