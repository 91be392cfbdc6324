using McCub.Expressions;
using McCub.Solving;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>Measures of how large an output is, as formulas.</summary>
internal static class OutputSizes
{
    // A density is the mean of a narrow, signed kernel.
    private const double DeviationOfKernel = 4;

    /// <summary>
    /// The unit of an output: the size of its terms, wherever their kinks and jumps lie. A probability has the unit 1,
    /// and a call that of the distance to its strike, however small they are.
    /// </summary>
    public static Expr Unit(Expr formula) =>
        Max(Abs(formula), OutputReader.Through(formula, mean => E(SizeOf(mean.Left))));

    /// <summary>The standard deviation of the output over a single member, to first order and at most.</summary>
    public static Expr Deviation(Expr formula) =>
        OutputReader.Through(formula, mean => Sd(mean.Left), DeviationOfKernel);

    private static Expr SizeOf(Expr integrand)
    {
        Dictionary<Expr, Expr> switched = [];
        foreach (var node in Graph.Surface([integrand]).Where(node => node.HasState))
        {
            if (node.IsSwitch || node.Arguments.Any(switched.ContainsKey))
            {
                switched[node] = Switched(node);
            }
        }

        return Size(integrand);

        Expr Size(Expr node) => switched.TryGetValue(node, out var size) ? size : Abs(node);

        Expr Switched(Expr node) =>
            node.Op switch
            {
                _ when node.IsJump => 1,
                Op.Add => Size(node.Left) + Size(node.Right),
                Op.Multiply => Size(node.Left) * Size(node.Right),
                Op.Divide => Size(node.Left) / Abs(node.Right),
                Op.Max or Op.Min => Max(Size(node.Left), Size(node.Right)),
                Op.Power when node.Value > 0 => Pow(Size(node.Left), node.Value),
                _ => Abs(node),
            };
    }
}
