using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>
/// Rewrites outputs so that smoothing does not smear them: angles get the jump at the end of their range, and densities
/// and quantiles are taken of a logarithm that moves any edge far away.
/// </summary>
internal sealed class LawOutputs(Problem problem)
{
    // The logarithm turns linear at this share of the mean distance from its edge.
    private const double Floor = 1e-6;

    // A place this near to an edge is on it.
    private const double Rounding = 1e-14;

    private readonly Dictionary<Expr, Enclosure> supports = [];

    public static Problem Prepared(Problem problem)
    {
        var outputs = new LawOutputs(problem);
        return problem with
        {
            Outputs =
            [
                .. problem.Outputs.Select(output =>
                    output with
                    {
                        Formula = Graph.InMeans(output.Formula, outputs.Average),
                    }
                ),
            ],
        };
    }

    /// <summary>A logarithm within the support, which goes on beyond it.</summary>
    private static Expr Stretched(Expr distance, Expr floor) => Asinh(distance / floor);

    /// <summary>Both ends are jumps of one sense, so that their probes join into one across the seam.</summary>
    private static Expr TurnsBelow(Expr x, Circle circle) => Indicator(x < circle.From) + Indicator(x < circle.To) - 1;

    private static Expr OnCircle(Expr integrand, Circle circle) =>
        circle.Repeats(integrand)
            ? integrand
            : Graph.Substitute(integrand, x =>
                x.Op is Op.State or Op.Copy && Algebra.Original(x) == circle.State
                    ? x + circle.Length * TurnsBelow(x, circle)
                    : null
            );

    private Expr Average(Expr integrand) =>
        integrand.Op switch
        {
            Op.Spike => Algebra.Sum(Images(integrand).Select(image => image.Factor * E(image.Spike)))
                + Fringes(integrand.Left, integrand.Right),
            Op.Joint => Algebra.Sum(
                from a in Images(integrand.Left)
                from b in Images(integrand.Right)
                select a.Factor * b.Factor * E(Nodes.Binary(Op.Joint, a.Spike, b.Spike))
            ),
            Op.Rank => QuantileOf(integrand.Left, integrand.Right.Value),
            _ => E(problem.Circles.Aggregate(integrand, OnCircle)),
        };

    /// <summary>
    /// A density as a sum of multiples of others. On an edge it is that of a constant, which has none.
    /// </summary>
    private IEnumerable<(Expr Factor, Expr Spike)> Images(Expr spike)
    {
        var (f, a) = (spike.Left, spike.Right);
        if (problem.CircleOf(f) is { } circle)
        {
            var isWithin = Indicator(a >= circle.From) * Indicator(a <= circle.To);
            return Enumerable.Range(-1, 3).Select(turn => (isWithin, Spike(f, a + turn * circle.Length)));
        }

        var edges = EdgesOf(f);
        if (a.IsConstant && Array.Exists(edges, edge => Math.Abs(a.Value - edge.At) <= Rounding * Math.Abs(edge.At)))
        {
            return [(1, Spike(0, 0))];
        }

        var slope = Algebra.Sum(edges.Select(edge => Pow(Pow(a - edge.At, 2) + Pow(edge.Floor, 2), -0.5)));
        return [edges.Length == 0 ? (1, spike) : (slope, Spike(Far(f), Far(a)))];

        Expr Far(Expr value) =>
            Algebra.Sum(edges.Select(edge => Stretched(edge.Sense * (value - edge.At), edge.Floor) * edge.Sense));

        static Expr Spike(Expr of, Expr at) => Nodes.Binary(Op.Spike, of, at);
    }

    /// <summary>
    /// Between an edge and the nearest node, every run would agree on a density of 0. This puts that of the nearest
    /// nodes there, which also counts as its error.
    /// </summary>
    private Expr Fringes(Expr f, Expr a) =>
        Algebra.Sum(
            from edge in problem.CircleOf(f) is not null ? [] : EdgesOf(f)
            let distance = edge.Sense * (a - edge.At)
            let fringe = Nodes.Binary(
                Op.Fringe,
                Stretched(edge.Sense * (f - edge.At), edge.Floor),
                Stretched(distance, edge.Floor)
            )
            select Indicator(distance > 0) * E(fringe) / Sqrt(Pow(distance, 2) + Pow(edge.Floor, 2))
        );

    private Expr QuantileOf(Expr f, double level)
    {
        if (problem.CircleOf(f) is { } circle)
        {
            // What smoothing carries over one end of the range comes back in at the other.
            return E(Nodes.Binary(Op.Rank, f, level + E(TurnsBelow(f, circle))));
        }

        var edges = EdgesOf(f);
        if (edges.Length == 0)
        {
            return Quantile(f, level);
        }

        var (at, sense, floor) = level < 0.5 ? edges[0] : edges[^1];
        return at + floor * Sinh(Quantile(sense * Stretched(sense * (f - at), floor), level));
    }

    private Edge[] EdgesOf(Expr f)
    {
        var support = supports.TryGetValue(f, out var known) ? known : supports[f] = Supports.Of(problem.Model, f);
        (double At, double Sense)[] ends = [(support.Low, 1), (support.High, -1)];
        return
        [
            .. from end in ends
            where double.IsFinite(end.At) && f.HasState
            select new Edge(end.At, end.Sense, Floor * Abs(E(f - end.At)) + 1e-150),
        ];
    }

    /// <summary>An end of a support, which lies above it in the sense 1 and below it in the sense -1.</summary>
    private sealed record Edge(double At, double Sense, Expr Floor);
}
