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
}
