using static McCub.Expr;

namespace McCub.Expressions;

/// <summary>Symbolic differentiation in forward mode: one pass over the graph for each direction.</summary>
internal static class Derivatives
{
    /// <summary>
    /// Stands for the derivative of a delegate. A result that contains it is unusable: see <see cref="AreKnown"/>.
    /// </summary>
    private static readonly Expr Unknown = Algebra.Call(_ => double.NaN, []);

    /// <summary>
    /// The derivatives of the formulas when each state, time and outermost expectation moves at the given rate.
    /// </summary>
    public static ImmutableArray<Expr> Along(IReadOnlyList<Expr> formulas, Func<Expr, Expr> rate)
    {
        Dictionary<Expr, Expr> d = [];
        Extend(d, formulas, rate);
        return [.. formulas.Select(f => d[f])];
    }

    /// <summary>
    /// Adds the nodes of the formulas to a table of derivatives in one direction. A rate may extend the same table.
    /// </summary>
    public static void Extend(Dictionary<Expr, Expr> d, IReadOnlyList<Expr> formulas, Func<Expr, Expr> rate)
    {
        foreach (var node in Graph.Order(formulas, node => Graph.IsMean(node) || d.ContainsKey(node)))
        {
            if (!d.ContainsKey(node))
            {
                var isVariable = node.Op is Op.Time or Op.State or Op.Copy or Op.Mean;
                d[node] = isVariable ? rate(node) : FromArguments(node, d);
            }
        }
    }

    /// <summary>A vector field applied to each formula, with time and the expectations held fixed.</summary>
    public static ImmutableArray<Expr> Along(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        ImmutableArray<Expr> field
    )
    {
        return Along(formulas, Component);

        Expr Component(Expr variable)
        {
            var i = states.IndexOf(variable);
            return i >= 0 ? field[i] : 0;
        }
    }

    /// <summary>The partial derivative in one state, the time or one outermost expectation.</summary>
    public static Expr Partial(Expr formula, Expr variable) => Along([formula], leaf => leaf == variable ? 1 : 0)[0];

    /// <summary>Whether the derivatives were found without having to differentiate a delegate.</summary>
    public static bool AreKnown(IEnumerable<Expr> derivatives) => !Graph.Order(derivatives).Contains(Unknown);

    private static Expr FromArguments(Expr node, Dictionary<Expr, Expr> d)
    {
        foreach (var argument in node.Arguments)
        {
            if (!d[argument].IsZero)
            {
                return ChainRule(node, d[node.Left], node.Arguments.Length > 1 ? d[node.Right] : 0);
            }
        }

        return 0;
    }

    private static Expr ChainRule(Expr f, Expr da, Expr db) =>
        f.Op switch
        {
            Op.Pair => Algebra.Pair(da),
            Op.Add => da + db,
            Op.Multiply => da * f.Right + f.Left * db,
            Op.Divide => (da - f * db) / f.Right,
            Op.Power => f.Value * Pow(f.Left, f.Value - 1) * da,
            Op.Root => f.Value * Algebra.Root(f.Left, f.Value - 1) * da,
            Op.Sin => Cos(f.Left) * da,
            Op.Cos => -Sin(f.Left) * da,
            Op.Tan => (1 + f * f) * da,
            Op.Atan => da / (1 + f.Left * f.Left),
            Op.Exp => f * da,
            Op.Log => da / f.Left,
            Op.Sinh => Cosh(f.Left) * da,
            Op.Cosh => Sinh(f.Left) * da,
            Op.Tanh => (1 - f * f) * da,
            Op.Asin => da * Pow((1 - f.Left) * (1 + f.Left), -0.5),
            Op.Acos => -da * Pow((1 - f.Left) * (1 + f.Left), -0.5),
            Op.Asinh => da * Pow(1 + f.Left * f.Left, -0.5),
            Op.Acosh => da * Pow((f.Left - 1) * (f.Left + 1), -0.5),
            Op.Atanh => da / ((1 - f.Left) * (1 + f.Left)),
            Op.Erf => 2 / Math.Sqrt(Math.PI) * Exp(-f.Left * f.Left) * da,
            Op.Erfc => -2 / Math.Sqrt(Math.PI) * Exp(-f.Left * f.Left) * da,
            Op.ExpM1 => Exp(f.Left) * da,
            Op.Log1P => da / (1 + f.Left),
            Op.Sigmoid => f * Algebra.Apply(Op.Sigmoid, -f.Left) * da,
            Op.Softplus => Algebra.Apply(Op.Sigmoid, f.Left) * da,
            Op.Exprel => Algebra.Exprel(f.Left, f.Value + 1) * da,
            Op.Atan2 => (f.Right * da - f.Left * db) / (f.Left * f.Left + f.Right * f.Right),
            Op.NormalCdf => Exp(-0.5 * f.Left * f.Left) / Math.Sqrt(2 * Math.PI) * da,
            Op.Abs => ((f.Left > 0).Indicator - (f.Left < 0).Indicator) * da,
            Op.Max => db + (f.Left > f.Right).Indicator * (da - db),
            Op.Min => db + (f.Left < f.Right).Indicator * (da - db),
            Op.Positive or Op.NonNegative or Op.Round => 0,
            _ => Unknown,
        };
}
