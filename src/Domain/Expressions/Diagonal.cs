namespace McCub.Expressions;

/// <summary>
/// A kernel where the copy meets the member. Every node is its own partner and has close ones, so a singularity there
/// would give a number that rounding chose.
/// </summary>
internal static class Diagonal
{
    private const int Probes = 3;

    // An argument that is this much smaller on the diagonal than beside it is 0 there.
    private const double Vanishing = 1e-14;

    /// <summary>Why a kernel cannot be summed over pairs, if it cannot.</summary>
    public static IEnumerable<string> Faults(Expr kernel)
    {
        var nodes = Graph.Surface([kernel]);
        var random = new Random(1);
        var probes = Enumerable.Range(0, Probes).Select(_ => Probe(nodes, random)).ToList();
        return nodes
            .Where(node => node.HasCopy && probes.TrueForAll(probe => IsSingular(node, probe.On, probe.Beside)))
            .Take(1)
            .Select(node =>
                $"the kernel is singular where the copy meets the member, in {Printer.Brief(node)}; regularise it, as by "
                + "sqrt(r^2 + eps^2) in place of a distance r, or write a sign as [r > 0] - [r < 0]"
            );
    }

    private static bool IsSingular(Expr node, Dictionary<Expr, double> on, Dictionary<Expr, double> beside)
    {
        var hasPole = node.Poles.Any(g => Math.Abs(on[g]) <= Vanishing * Math.Abs(beside[g]) && beside[g] != 0);
        return hasPole || (!double.IsFinite(on[node]) && double.IsFinite(beside[node]));
    }

    /// <summary>The values at a random point of the diagonal, and with the copy a little away from it.</summary>
    private static (Dictionary<Expr, double> On, Dictionary<Expr, double> Beside) Probe(List<Expr> nodes, Random random)
    {
        Dictionary<Expr, double> point = [];
        return (
            Scalar.ValuesInOrder(nodes, At),
            Scalar.ValuesInOrder(nodes, leaf => At(leaf) - (leaf.Op == Op.Copy ? 0.1 * random.NextDouble() : 0))
        );

        double At(Expr leaf)
        {
            var variable = leaf.Op == Op.Copy ? Algebra.Original(leaf) : leaf;
            return point.TryGetValue(variable, out var value)
                ? value
                : point[variable] = 0.2 + 0.6 * random.NextDouble();
        }
    }
}
