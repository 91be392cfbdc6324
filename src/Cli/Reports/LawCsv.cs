namespace McCub.Cli.Reports;

/// <summary>Densities, paths or nodes as CSV, with a row for each point.</summary>
internal static class LawCsv
{
    /// <summary>The paths if there are any, and else the densities.</summary>
    public static CsvTable Of(Model model, LawViews law) =>
        law.Paths is { } paths ? OfPaths(model, paths) : OfDensities(law.Densities);

    public static CsvTable OfNodes(Model model, Cloud nodes) =>
        new(
            CsvHeader.Of([.. ColumnsOf(model), new("weight", ColumnKind.Fixed, "the weight")]),
            nodes.Weights.Select((weight, i) => nodes.Point(i).Add(weight).Select(Numerals.Full))
        );

    private static CsvTable OfPaths(Model model, MemberPaths paths) =>
        new(
            CsvHeader.Of([
                new("path", ColumnKind.Fixed, "the number of the path"),
                CsvColumn.Time,
                .. ColumnsOf(model),
            ]),
            from member in Enumerable.Range(0, paths.Count)
            let states = model.States.Select(state => paths.Of(state, member)).ToList()
            from stop in paths.Times.Index()
            select states
                .Select(values => values[stop.Index])
                .Prepend(stop.Item)
                .Prepend(member + 1)
                .Select(Numerals.Full)
        );

    /// <summary>A state's cell is empty in the rows of a density that is not of it.</summary>
    private static CsvTable OfDensities(DensityGrid[] densities)
    {
        var names = densities.SelectMany(density => density.Axes).Select(axis => axis.Name).Distinct().ToList();
        return new(
            CsvHeader.Of([CsvColumn.Time, .. names.Select(ColumnOf), .. CsvColumn.OfOutput("density", [])]),
            from density in densities
            from snapshot in density.Series
            from point in snapshot.Outputs.Index()
            select names
                .Select(name => Place(density.Axes, name, point.Index))
                .Prepend(Csv.Time(snapshot.Time))
                .Concat(Csv.Cells(point.Item, []))
        );
    }

    private static string Place(ImmutableArray<Axis> axes, string name, int point)
    {
        var (row, column) = Math.DivRem(point, axes[^1].Values.Length);
        return Csv.Number(
            axes[^1].Name == name ? axes[^1].Values[column]
            : axes[0].Name == name ? axes[0].Values[row]
            : null
        );
    }

    private static IEnumerable<CsvColumn> ColumnsOf(Model model) => model.States.Select(state => ColumnOf($"{state}"));

    private static CsvColumn ColumnOf(string state) => new(state, ColumnKind.Parameter, $"the state '{state}'");
}
