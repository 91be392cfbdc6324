namespace McCub.Cli.Reports;

/// <summary>What a column holds. Of columns that want one name, the earliest kind keeps it.</summary>
internal enum ColumnKind
{
    Fixed,
    Error,
    Parameter,
    Output,
}

/// <summary>A column with the name that it wants, and its content in words.</summary>
internal sealed record CsvColumn(string Name, ColumnKind Kind, string Content)
{
    public static CsvColumn Time { get; } = new("t", ColumnKind.Fixed, "the time");

    public static CsvColumn Converged { get; } = new("converged", ColumnKind.Fixed, "whether a point converged");

    public static CsvColumn OfParameter(string name) => new(name, ColumnKind.Parameter, $"the parameter '{name}'");

    /// <summary>The columns of <see cref="Csv.Cells"/>.</summary>
    public static IEnumerable<CsvColumn> OfOutput(string name, ErrorPart[] parts)
    {
        yield return new(name, ColumnKind.Output, $"the output '{name}'");
        yield return new($"{name}_error", ColumnKind.Error, $"the error of '{name}'");
        foreach (var part in parts)
        {
            yield return new($"{name}_error_{part.CsvName}", ColumnKind.Error, $"the {part.Label} error of '{name}'");
        }
    }
}

/// <summary>The first row of CSV, with distinct cells, and a warning for each column that was renamed.</summary>
internal sealed record CsvHeader(ImmutableArray<string> Cells, ImmutableArray<string> Warnings)
{
    public static CsvHeader Of(CsvColumn[] columns)
    {
        // Cells are compared as they are written, since different names can give one cell.
        var cells = Array.ConvertAll(columns, column => Csv.Text(column.Name));
        var taken = cells.ToHashSet();
        Dictionary<string, CsvColumn> keepers = [];
        List<string> warnings = [];
        foreach (var i in Enumerable.Range(0, columns.Length).OrderBy(i => (int)columns[i].Kind))
        {
            var wanted = cells[i];
            if (!keepers.TryAdd(wanted, columns[i]))
            {
                cells[i] = Numbered(columns[i].Name).First(cell => !taken.Contains(cell));
                taken.Add(cells[i]);
                warnings.Add(
                    $"{columns[i].Content} is in the CSV column {cells[i]}, "
                        + $"because {wanted} holds {keepers[wanted].Content}"
                );
            }
        }

        return new([.. cells], [.. warnings]);
    }

    private static IEnumerable<string> Numbered(string name) =>
        Enumerable.InfiniteSequence(2, 1).Select(number => Csv.Text($"{name}_{number}"));
}
