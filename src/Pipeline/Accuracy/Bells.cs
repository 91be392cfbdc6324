using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>The smooth parts of some formulas that may change within a short way. Jumps and kernels are smoothed.</summary>
/// <param name="Terms">The nodes that may peak: those made of a function that levels off.</param>
/// <param name="Slopes">For each sigmoid, a bell that is where its slope is, and as wide.</param>
internal sealed record Bells(Expr[] Terms, Expr[] Slopes)
{
    // The innermost come first. More would take longer than the runs.
    private const int Most = 32;

    public Expr[] All => [.. Terms, .. Slopes];

    public static Bells Of(IEnumerable<Expr> formulas)
    {
        var nodes = Graph.Order(formulas, node => node.IsOfLaw).FindAll(node => node.HasState && !node.IsOfLaw);
        var others = Graph.Above(nodes, node => node.IsJump || node.Op is Op.Copy or Op.Pair or Op.Call);
        var smooth = nodes.Except(others).ToList();
        var terms = Graph.Above(smooth, node => IsCurvedExponential(node) || Rises(node).Any());
        var slopes = smooth.SelectMany(Rises).Distinct().Select(g => Exp(-Pow(g, 2)));
        return new([.. terms.Take(Most)], [.. slopes.Take(Most)]);
    }

    /// <summary>The formulas from whose -1 to 1 a node rises or falls, as a hyperbolic tangent does.</summary>
    private static IEnumerable<Expr> Rises(Expr node) =>
        node.Op switch
        {
            Op.Tanh or Op.Erf or Op.Erfc => [node.Left],
            Op.Sigmoid => [node.Left / 2],
            _ => from part in Graph.Surface(node.Poles) where part.HasState && part.IsExponential select part.Left / 2,
        };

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
