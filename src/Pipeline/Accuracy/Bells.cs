using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>The parts of some formulas that may change within a short way, and that no smoothing widens.</summary>
/// <param name="Terms">The nodes that may peak: those made of a function that levels off.</param>
/// <param name="Slopes">For each sigmoid or rounded corner, a bell that is where it turns, and as wide.</param>
internal sealed record Bells(Expr[] Terms, Expr[] Slopes)
{
    // The innermost come first. More would take longer than the runs.
    private const int Most = 32;

    public Expr[] All => [.. Terms, .. Slopes];

    /// <summary>Those of the coefficients. A window in a noise is one too, for noises are not smoothed.</summary>
    public static Bells Of(Model model)
    {
        var smooth = Of(model.Coefficients);
        var ofNoises = OfOneMember(Graph.Surface(model.NoiseCoefficients));
        var windows = Graph.Above(ofNoises, node => node.IsSwitch && node.Op != Op.Abs);
        return smooth with { Terms = [.. smooth.Terms.Union(windows.Take(Most))] };
    }

    public static Bells Of(IEnumerable<Expr> formulas)
    {
        var nodes = OfOneMember(Graph.Order(formulas, node => node.IsOfLaw));
        List<Expr> smooth = [.. nodes.Except(Graph.Above(nodes, node => node.IsJump))];
        var terms = Graph.Above(smooth, node => IsCurvedExponential(node) || IsSoftPole(node) || Rises(node).Any());
        var slopes = smooth.SelectMany(node => Rises(node).Select(BellAt).Concat(Bends(node))).Distinct();
        return new([.. terms.Take(Most)], [.. slopes.Take(Most)]);
    }

    /// <summary>The nodes that are formulas of one member's states.</summary>
    private static List<Expr> OfOneMember(List<Expr> nodes)
    {
        var ofStates = nodes.FindAll(node => node.HasState && !node.IsOfLaw);
        return [.. ofStates.Except(Graph.Above(ofStates, node => node.Op is Op.Copy or Op.Pair or Op.Call))];
    }

    /// <summary>The formulas from whose -1 to 1 a node rises or falls, as a hyperbolic tangent does.</summary>
    private static IEnumerable<Expr> Rises(Expr node) =>
        node.Op switch
        {
            Op.Tanh or Op.Erf or Op.Erfc or Op.Atan => [node.Left],
            Op.Sigmoid => [node.Left / 2],
            _ => from part in Graph.Surface(node.Poles) where part.HasState && part.IsExponential select part.Left / 2,
        };

    /// <summary>The bells of a rounded corner.</summary>
    private static IEnumerable<Expr> Bends(Expr node) =>
        node.Op switch
        {
            Op.Softplus or Op.Asinh => [BellAt(node.Left / 2)],
            Op.Root => TakeOver(node.Left),
            _ => node.Poles.SelectMany(TakeOver),
        };

    /// <summary>
    /// In a constant plus a power: the bell of where the constant prevails, as in a smoothed |x|, and that of where the
    /// power takes over, as in Hill's law.
    /// </summary>
    private static IEnumerable<Expr> TakeOver(Expr sum) =>
        from power in sum.Op == Op.Add ? sum.Arguments : []
        from constant in sum.Arguments
        where !constant.HasState && Graph.Surface([power]).Exists(IsSteepPower)
        from bell in new[] { constant / sum, BellAt(Log(power / constant) / 2) }
        select bell;

    private static Expr BellAt(Expr g) => Exp(-Pow(g, 2));

    private static bool IsSteepPower(Expr node) => node is { HasState: true, Op: Op.Power or Op.Root, Value: > 1 };

    private static bool IsSoftPole(Expr node) => node.Poles.Any(g => g.HasState && !Enclosure.MayVanish(g));

    private static bool IsCurvedExponential(Expr node) =>
        node.Op is Op.Exp or Op.ExpM1 && !Graph.Surface([node.Left]).TrueForAll(IsStraight);

    private static bool IsStraight(Expr node) =>
        node.Op switch
        {
            Op.State or Op.Add => true,
            Op.Multiply => !node.Left.HasState || !node.Right.HasState,
            Op.Divide => !node.Right.HasState,
            _ => !node.HasState,
        };
}
