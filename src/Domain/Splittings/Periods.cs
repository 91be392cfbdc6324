using McCub.Expressions;

namespace McCub.Splittings;

/// <summary>A state in which every coefficient and every output repeats.</summary>
internal sealed record Period(int State, double Length);

/// <summary>
/// Finds the states that are on a circle, or occur only inside sines, cosines and tangents of their multiples.
/// </summary>
internal static class Periods
{
    // Frequencies in a ratio of larger whole numbers share a period too long to be of use.
    private const int LargestDenominator = 12;
    private const double Rounding = 4e-16;

    public static ImmutableArray<Period> Of(Problem problem)
    {
        List<Expr> formulas = [.. problem.Model.Coefficients, .. problem.Outputs.Select(output => output.Formula)];
        var nodes = Graph.Order(formulas);
        var hasWaves = nodes.Exists(node => node.IsWave);
        return
        [
            .. problem.Model.States.SelectMany((x, k) => DeclaredOrFound(x).Select(length => new Period(k, length))),
        ];

        IEnumerable<double> DeclaredOrFound(Expr x) =>
            problem.CircleOf(x) is { } circle ? [circle.Length]
            : hasWaves ? LengthsIn(x)
            : [];

        IEnumerable<double> LengthsIn(Expr x) =>
            (FrequenciesIn(x), FrequenciesIn(Algebra.CopyOf(x))) is ({ } own, { } copied)
                ? CommonPeriod([.. own.Concat(copied).Where(frequency => frequency > 0)])
                : [];

        List<double>? FrequenciesIn(Expr x)
        {
            // The nodes that change with x and do not repeat.
            HashSet<Expr> moving = [x];
            List<double> frequencies = [];
            foreach (var node in nodes.Where(node => node.Arguments.Any(moving.Contains)))
            {
                if (node.IsWave && IsAffine(node.Left, x, moving))
                {
                    frequencies.Add(Math.Abs(Derivatives.Partial(node.Left, x).Value));
                }
                else
                {
                    moving.Add(node);
                }
            }

            var repeats = !formulas.Exists(moving.Contains) && !moving.Any(Graph.IsMean);
            return repeats ? frequencies : null;
        }
    }

    /// <summary>A jump has the derivative 0, so a constant slope alone does not show it.</summary>
    private static bool IsAffine(Expr angle, Expr x, HashSet<Expr> moving) =>
        Derivatives.Partial(angle, x).IsConstant
        && !Graph.Surface([angle]).Exists(node => moving.Contains(node) && node.MayBeRough);

    private static IEnumerable<double> CommonPeriod(List<double> frequencies) =>
        Enumerable
            .Range(1, frequencies.Count > 0 ? LargestDenominator : 0)
            .Select(parts => frequencies.Min() / parts)
            .Where(unit => frequencies.TrueForAll(frequency => IsWhole(frequency / unit)))
            .Select(unit => Math.Tau / unit)
            .Take(1);

    private static bool IsWhole(double x) => Math.Abs(x - Math.Round(x)) <= Rounding * x;
}
