using McCub.Expressions;

namespace McCub.Assumptions;

/// <summary>
/// What the formulas show about the paper's assumptions, for all states at once and up to the horizon.
/// </summary>
internal sealed class Regularity
{
    private readonly double horizon;
    private readonly Dictionary<Expr, Enclosure> means = [];

    public Regularity(Model model, double horizon)
    {
        this.horizon = horizon;

        // A mean lies within the bounds of what it is the mean of. Inner ones come first.
        foreach (var mean in Graph.Order(model.Coefficients).Where(Graph.IsMean))
        {
            means[mean] = Enclosure.Of([mean.Left], Anywhere)[mean.Left];
        }

        var drift = model.Drift(Calculus.Stratonovich).IfFail(model.WrittenDrift);
        Formulas = [.. drift, .. model.NoiseCoefficients, .. means.Keys.Select(mean => mean.Left)];
        var nodes = Graph.Order(model.Coefficients);
        var bounds = Enclosure.Of(nodes, Anywhere);
        Switch = nodes.Find(node => node.IsSwitch && MaySwitch(node, bounds));
        Root = nodes.Find(node => node.Op == Op.Root && node.HasState && bounds[node.Left].Low <= 0);
        HasDelegate = nodes.Exists(node => node.Op == Op.Call);

        var basis = new Basis();
        foreach (var field in model.Diffusion)
        {
            basis.TryAdd(field.Select(component => bounds[component]));
        }

        IsElliptic = basis.Rank == model.States.Length;
    }

    /// <summary>A kink or jump in a coefficient or a mean, if there is one.</summary>
    public Expr? Switch { get; }

    /// <summary>A root of the states whose argument may reach 0, if there is one.</summary>
    public Expr? Root { get; }

    public bool HasDelegate { get; }

    /// <summary>Whether the noises are shown to span everywhere without brackets: the theorem's m = 1.</summary>
    public bool IsElliptic { get; }

    /// <summary>The paper's V and phi.</summary>
    private ImmutableArray<Expr> Formulas { get; }

    /// <summary>
    /// A coefficient or the argument of a mean for which, or for whose derivative, no bound is found.
    /// </summary>
    public Expr? Unbounded()
    {
        // Each variable moves at a rate of its own between -1 and 1, so that one pass bounds every partial derivative.
        var slopes = Derivatives.Along(Formulas, Notation.Sin);
        var bounds = Enclosure.Of([.. Formulas, .. slopes], Anywhere);
        return Formulas
            .Where((formula, i) => !bounds[formula].IsBounded || !bounds[slopes[i]].IsBounded)
            .FirstOrDefault();
    }

    /// <summary>Whether the switching function of a kink or jump may be 0.</summary>
    private static bool MaySwitch(Expr node, Dictionary<Expr, Enclosure> bounds)
    {
        var switchingFunction = node.Arguments.Length == 2 ? bounds[node.Left] - bounds[node.Right] : bounds[node.Left];
        return switchingFunction.Least == 0;
    }

    private Enclosure Anywhere(Expr leaf) =>
        leaf.Op == Op.Time ? new(0, horizon) : means.GetValueOrDefault(leaf, Enclosure.Anything);
}
