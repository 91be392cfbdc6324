using MathNet.Numerics;

namespace McCub.Expressions;

/// <summary>The plain evaluator: one point at a time. It is the meaning that the vector kernels must match.</summary>
internal static class Scalar
{
    /// <summary>
    /// The value of every node of the formulas, given those of the states, time and outermost expectations. All copies
    /// are at one point.
    /// </summary>
    public static Dictionary<Expr, double> Values(IEnumerable<Expr> formulas, Func<Expr, double> leaf) =>
        ValuesInOrder(Graph.Surface(formulas), leaf);

    /// <summary>The same for nodes that are listed already, arguments first.</summary>
    public static Dictionary<Expr, double> ValuesInOrder(List<Expr> nodes, Func<Expr, double> leaf)
    {
        Dictionary<Expr, double> value = new(nodes.Count);
        foreach (var node in nodes)
        {
            value[node] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Time or Op.State or Op.Copy or Op.Mean => leaf(node),
                Op.Pair => value[node.Left],
                Op.Power => Math.Pow(value[node.Left], node.Value),
                Op.Root => Root(value[node.Left], node.Value),
                Op.Exprel => Special.Exprel(value[node.Left], (int)node.Value),
                Op.Call => node.Function!([.. node.Arguments.Select(a => value[a])]),
                _ when node.IsGated && IsSwitchedOff(node) => 0,
                _ when node.Arguments.Length == 2 => Apply(node.Op, value[node.Left], value[node.Right]),
                _ => Apply(node.Op, value[node.Left]),
            };
        }

        return value;

        bool IsSwitchedOff(Expr node) => node.Gates.Any(gate => value[gate] == 0);
    }

    public static double Evaluate(Expr formula, Func<Expr, double> leaf) => Values([formula], leaf)[formula];

    public static double Root(double x, double exponent) =>
        x switch
        {
            > 0 => Math.Pow(x, exponent),
            <= 0 => 0,
            double.NaN => x,
        };

    public static double Apply(Op op, double a, double b) =>
        op switch
        {
            Op.Add => a + b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Min => Math.Min(a, b),
            Op.Max => Math.Max(a, b),
            Op.Atan2 => Math.Atan2(a + 0.0, b + 0.0),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    public static double Apply(Op op, double x) =>
        op switch
        {
            Op.Sin => Math.Sin(x),
            Op.Cos => Math.Cos(x),
            Op.Tan => Math.Tan(x),
            Op.Atan => Math.Atan(x),
            Op.Exp => Math.Exp(x),
            Op.Log => Math.Log(x),
            Op.Sinh => Math.Sinh(x),
            Op.Cosh => Math.Cosh(x),
            Op.Tanh => Math.Tanh(x),
            Op.Asin => Math.Asin(x),
            Op.Acos => Math.Acos(x),
            Op.Asinh => Math.Asinh(x),
            Op.Acosh => Math.Acosh(x),
            Op.Atanh => Math.Atanh(x),
            Op.Erf => SpecialFunctions.Erf(x),
            Op.Erfc => SpecialFunctions.Erfc(x),
            Op.ExpM1 => Special.ExpM1(x),
            Op.Log1P => Special.Log1P(x),
            Op.Sigmoid => 1 / (1 + Math.Exp(-x)),
            Op.Softplus => Math.Max(x, 0) + Special.Log1P(Math.Exp(-Math.Abs(x))),
            Op.Round => Math.Round(x),
            Op.NormalCdf => NormalCdf(x),
            Op.Abs => Math.Abs(x),
            Op.Positive or Op.NonNegative when double.IsNaN(x) => x,
            Op.Positive => x > 0 ? 1 : 0,
            Op.NonNegative => x >= 0 ? 1 : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    private static double NormalCdf(double x) => SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2;
}
