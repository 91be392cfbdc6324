namespace McCub.Text;

/// <summary>A model's entries sorted under its fixed keys, each name at most once.</summary>
internal sealed class Sections
{
    public string Title { get; set; } = "";

    public Calculus? Calculus { get; set; }

    /// <summary>The parameters, and the horizon, which formulas may use like one.</summary>
    public List<Definition> Parameters { get; } = [];

    public Definition? Start { get; set; }

    /// <summary>The name of the sample's file.</summary>
    public Excerpt? Sample { get; set; }

    public List<Definition> Indices { get; } = [];

    public List<Definition> Definitions { get; } = [];

    public List<Definition> Initial { get; } = [];

    public List<Definition> Domains { get; } = [];

    public List<Definition> Equations { get; } = [];

    public List<Definition> Correlations { get; } = [];

    public List<Definition> Outputs { get; } = [];

    /// <summary>All that bears on the numbers, as text.</summary>
    public string Meaning
    {
        get
        {
            List<Definition>[] all =
            [
                Start is null ? [] : [Start],
                Parameters,
                Indices,
                Definitions,
                Initial,
                Domains,
                Equations,
                Correlations,
                Outputs,
            ];
            var lines = all.SelectMany(
                (section, k) =>
                    section.Select(entry => $"{k} {entry.Name} = {string.Join(' ', entry.Formula.Select(Symbol))}")
            );
            return string.Join('\n', lines.Prepend($"{Calculus}"));

            static string Symbol(Token token) => token.Kind == Text.Symbol.Number ? $"{(Expr)token.Value}" : token.Text;
        }
    }
}
