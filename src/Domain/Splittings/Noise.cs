using McCub.Expressions;

namespace McCub.Splittings;

/// <summary>
/// One noise as a motion along a curve. The states follow the field U as its parameter s moves by ds = sqrt(g) dW.
/// Mostly g is 1. For the field sqrt(g) U of a square-root diffusion, s is a martingale that stays where g is not
/// negative, and nothing is singular at the edge.
/// </summary>
/// <param name="Direction">The field U.</param>
/// <param name="Variance">The coefficients of g as a polynomial in s, from the constant one on.</param>
internal sealed record Noise(ImmutableArray<Expr> Direction, ImmutableArray<Expr> Variance)
{
    private static readonly Expr Hole = Notation.State("(root)");

    public bool HasEdge => Variance.Length > 1;

    public IEnumerable<Expr> Formulas => Direction.Concat(Variance);

    /// <summary>The noise of a vector field, with the square roots that can reach 0 taken out if that helps.</summary>
    public static Noise Of(ImmutableArray<Expr> states, ImmutableArray<Expr> field)
    {
        var plain = new Noise(field, [1]);
        var roots = MovedRoots(states, field).FindAll(root => root.Value == 0.5 && Enclosure.MayVanish(root.Left));
        var direction = field;
        foreach (var root in roots)
        {
            Expr[] withHole = [.. direction.Select(v => Graph.Substitute(v, node => node == root ? Hole : null))];
            direction = Derivatives.Along(withHole, leaf => leaf == Hole ? 1 : 0);
            var isMultiple = withHole.All(v => Graph.Substitute(v, node => node == Hole ? Expr.Zero : null).IsZero);
            if (!isMultiple || Graph.Surface(direction).Contains(Hole))
            {
                return plain;
            }
        }

        var g = roots.Aggregate(Expr.One, (product, root) => product * root.Left);
        var slope = Rate(g);
        var curvature = Rate(slope);
        var isQuadratic =
            Rate(curvature).IsZero && !Graph.HasSwitch([g]) && Derivatives.AreKnown([.. direction, slope]);
        return roots.Count > 0 && isQuadratic ? new(direction, [g, slope, 0.5 * curvature]) : plain;

        Expr Rate(Expr f) => Derivatives.Along([f], states, direction)[0];
    }

    /// <summary>Whether its flow can run into the edge of a root, where an ODE loses its order.</summary>
    public bool FeelsEdge(ImmutableArray<Expr> states) =>
        MovedRoots(states, Direction).Exists(root => Enclosure.MayVanish(root.Left));

    private static List<Expr> MovedRoots(ImmutableArray<Expr> states, ImmutableArray<Expr> field) =>
        Graph
            .Surface(field)
            .FindAll(node =>
                node is { Op: Op.Root, HasCopy: false } && !Derivatives.Along([node.Left], states, field)[0].IsZero
            );
}
