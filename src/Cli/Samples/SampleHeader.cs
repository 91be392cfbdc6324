using System.Text.RegularExpressions;
using LanguageExt;

namespace McCub.Cli.Samples;

/// <summary>How a sample's file is laid out.</summary>
/// <param name="Separator">What parts its cells.</param>
/// <param name="Row">The header, or one on line 0 for a single column without any.</param>
/// <param name="States">The column of each state.</param>
/// <param name="Weight">The column of the weights, if there is one.</param>
internal sealed partial record SampleHeader(char Separator, CsvRow Row, int[] States, int? Weight)
{
    private const int MostRowsAbove = 100;

    // A title has spaces too, so they come last.
    private const string Separators = ";\t,| ";

    /// <summary>The columns that are not read, and are no index.</summary>
    public IEnumerable<string> Ignored =>
        Row.Cells.Where((name, i) => !States.Contains(i) && i != Weight && !IndexName().IsMatch(name));

    /// <summary>The first row that names every state, under the first separator that gives one.</summary>
    public static Fin<SampleHeader> Find(string text, string path, ImmutableArray<string> states)
    {
        var candidates = (
            from separator in Separators
            from row in CsvRows.Of(text, separator).Take(MostRowsAbove)
            let header = row with
            {
                Cells = Uncommented(row.Cells, separator),
            }
            select (
                Separator: separator,
                Row: header,
                Columns: states.Select(state => Columns(header, state, states)).ToArray()
            )
        ).ToList();
        if (candidates.Count == 0)
        {
            return new InvalidInput("the file is empty; give it a header, and a row for each point", new(path, 1, 1));
        }

        // With a comma, it could be two columns.
        if (
            states is [var only]
            && candidates.TrueForAll(candidate => candidate.Row.Cells is [var cell] && DecimalMarks.IsPlain(cell))
        )
        {
            return new SampleHeader(';', new(0, [only]), [0], Weight: null);
        }

        var best = candidates.MaxBy(candidate => candidate.Columns.Count(columns => columns.Length > 0));
        var weights =
            states.Contains("weight") && best.Row.Cells.All(name => name != "weight_2")
                ? []
                : best
                    .Row.Cells.Index()
                    .Where(cell =>
                        WeightName().IsMatch(cell.Item) && !best.Columns.Any(columns => columns.Contains(cell.Index))
                    )
                    .Select(cell => cell.Index)
                    .ToArray();
        var fault = states
            .Zip(best.Columns, Fault)
            .Append(weights.Length > 1 ? "two columns are named 'weight'; keep one" : null)
            .FirstOrDefault(found => found is not null);
        return fault is null
            ? new SampleHeader(
                best.Separator,
                best.Row,
                [.. best.Columns.Select(columns => columns[0])],
                weights is [var weight] ? weight : null
            )
            : new InvalidInput(fault, new(path, best.Row.Line, 1));

        string? Fault(string state, int[] columns) =>
            columns.Length switch
            {
                0 =>
                    $"no column is named '{state}'; the file needs a header such as {string.Join(',', states)}, or the state a value under [initial]",
                1 => null,
                _ => $"two columns are named '{state}'; keep one",
            };
    }

    /// <summary>NumPy puts a hash before the header.</summary>
    private static string[] Uncommented(string[] cells, char separator) =>
        cells switch
        {
            ["#", .. var rest] when separator == ' ' => rest,
            [['#', _, ..] first, .. var rest] => [first[1..].Trim(), .. rest],
            _ => cells,
        };

    /// <summary>
    /// The columns of a state's very name, or else of that in another letter case or with a unit. In the file of --law,
    /// a state named weight has made way for the weights.
    /// </summary>
    private static int[] Columns(CsvRow header, string state, ImmutableArray<string> states)
    {
        Func<string, bool>[] likenesses =
        [
            name => state == "weight" && name == "weight_2",
            name => name == state,
            name => !states.Contains(name) && Bare(name).Equals(state, StringComparison.OrdinalIgnoreCase),
        ];
        return likenesses
            .Select(isLike => Enumerable.Range(0, header.Cells.Length).Where(i => isLike(header.Cells[i])).ToArray())
            .FirstOrDefault(columns => columns.Length > 0, []);

        static string Bare(string name) => string.Concat(Unit().Replace(name, "").Where(c => !char.IsWhiteSpace(c)));
    }

    [GeneratedRegex(@"\s+(\([^()]*\)|\[[^\[\]]*\])$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^weights?$", RegexOptions.IgnoreCase)]
    private static partial Regex WeightName();

    [GeneratedRegex(@"^(|#|index|id|row|no\.?|nr\.?|unnamed: \d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex IndexName();
}
