using McCub.Expressions;

namespace McCub.Assumptions;

/// <summary>How large a formula gets when the states are far out.</summary>
internal static class Growth
{
    /// <summary>
    /// The power of the states, or of their reciprocals, that bounds the formulas. It may be infinite.
    /// </summary>
    public static double Degree(IEnumerable<Expr> formulas)
    {
        var nodes = Graph.Surface(formulas);
        var bounds = Enclosure.InOrder(nodes, _ => Enclosure.Anything);
        Dictionary<Expr, double> of = [];
        foreach (var node in nodes)
        {
            of[node] = node.Op switch
            {
                _ when !node.HasState || bounds[node].IsBounded => 0,
                Op.State or Op.Copy => 1,
                _ when node.IsExponential => double.PositiveInfinity,
                Op.Multiply => of[node.Left] + of[node.Right],
                Op.Divide => of[node.Left] + (bounds[node.Right].Least > 0 ? 0 : of[node.Right]),
                Op.Power or Op.Root => of[node.Left] * Math.Max(Math.Abs(node.Value), double.Epsilon),
                Op.Log or Op.Log1P or Op.Asinh or Op.Acosh => Math.Min(1, of[node.Left]),
                _ => node.Arguments.Max(argument => of[argument]),
            };
        }

        return formulas.Select(formula => of[formula]).DefaultIfEmpty().Max();
    }

    /// <summary>The logarithm of a formula's absolute value, which stays finite where the value overflows.</summary>
    public static double LogSize(Expr formula, Func<Expr, double> leaf)
    {
        var nodes = Graph.Surface([formula]);
        var values = Scalar.ValuesInOrder(nodes, leaf);
        Dictionary<Expr, double> of = [];
        foreach (var node in nodes)
        {
            of[node] = node.Op switch
            {
                Op.Exp => values[node.Left],
                _ when double.IsFinite(values[node]) => Math.Log(Math.Abs(values[node])),
                _ when node.IsExponential => Math.Abs(values[node.Left]),
                Op.Multiply => of[node.Left] + of[node.Right],
                Op.Divide => of[node.Left] - of[node.Right],
                Op.Power or Op.Root => node.Value * of[node.Left],
                Op.Log or Op.Log1P or Op.Asinh or Op.Acosh => Math.Log(Math.Abs(of[node.Left])),
                Op.Pair or Op.Add or Op.Max or Op.Min or Op.Abs or Op.Softplus => node.Arguments.Max(argument =>
                    of[argument]
                ),
                _ => double.NaN,
            };
        }

        return of[formula];
    }
}
