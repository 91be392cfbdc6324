using MathNet.Numerics.RootFinding;
using McCub.Expressions;
using McCub.Models;

namespace McCub.Accuracy;

/// <summary>
/// Poles of an integrand that members cross, such as that of 1/x under a normal law. From the first order on, the
/// expectation does not exist, though nodes that all keep away from the pole may agree on a value.
/// </summary>
internal static class ReachedPoles
{
    // As shares of the way between two ends: where the order of a pole is read. Nearer, rounding would blur it.
    private const double Near = 1e-4;
    private const double Nearer = 1e-7;
    private const double LeastOrder = 0.99;

    // A double resolves this share of that way.
    private const double Nearest = 1e-16;

    private const int MostPoles = 16;

    /// <summary>The formulas at whose zeros f may be infinite, and which the law may have on both sides of 0.</summary>
    public static Expr[] Of(Model model, Expr f) =>
        [
            .. Graph
                .Surface([f])
                .SelectMany(node => node.Op == Op.Tan ? [Notation.Cos(node.Left)] : node.Poles)
                .Where(g => g is { HasOwnState: true, HasCopy: false })
                .Take(MostPoles)
                .SelectMany(Factors)
                .Where(g => Supports.Of(model, g) is { Low: < 0, High: > 0 }),
        ];

    /// <summary>The log of what each such pole on the rays adds to E[f], as near to it as a double can get.</summary>
    public static IEnumerable<double> LogParts(Model model, Expr f, FarPaths paths, PathEnd[][] rays) =>
        from g in Of(model, f)
        from outer in rays.Where(ray => ray.Length > 0)
        let ray = paths.Reach(outer[0].Direction, outer[0].Share, 0).Concat(outer)
        from pair in ray.Zip(ray.Skip(1), (near, far) => (Near: near, Far: far))
        from root in Roots(share => paths.Value(g, pair.Near.Toward(pair.Far, share)))
        let near = paths.LogSize(f, pair.Near.Toward(pair.Far, root - Near))
        let nearer = paths.LogSize(f, pair.Near.Toward(pair.Far, root - Nearer))
        let order = (nearer - near) / Math.Log(Near / Nearer)
        where order > LeastOrder
        let distance = pair.Near.Toward(pair.Far, root).Distance
        select nearer + Math.Log(Nearer) + (order - 1) * Math.Log(Nearer / Nearest) - distance * distance / 2;

    private static double[] Roots(Func<double, double> g) =>
        g(0) * g(1) <= 0 && Bisection.TryFindRoot(g, 0, 1, 1e-12, 100, out var root) ? [root] : [];

    /// <summary>A square or an absolute value does not change its sign, but its argument does.</summary>
    private static IEnumerable<Expr> Factors(Expr g) =>
        Graph.Order([g], IsFactor).Where(node => IsFactor(node) && node.HasOwnState);

    private static bool IsFactor(Expr node) => node.Op is not (Op.Multiply or Op.Power or Op.Root or Op.Abs);
}
