using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>
/// A kink and a jump at g = 0, convolved with a kernel whose moments vanish up to order 2M. Where g has a smooth
/// density at 0, the bias is of the order of the width to the power 2M.
/// </summary>
/// <param name="Width">The width, in the units that follow.</param>
/// <param name="SquaredUnit">The square of a length on the scale of g.</param>
/// <param name="AtomProbe">
/// How much of a bump to add to each jump. The bump is 1 at g = 0 and has the kernel's vanishing moments, so it
/// moves the output only if there is an atom there, which every width would count as half and agree on.
/// </param>
internal sealed record SmoothSwitches(double Width, Func<Expr, Expr> SquaredUnit, double AtomProbe)
{
    /// <summary>The power of the width with which the bias falls.</summary>
    public const int Order = 2 * M;

    private const int M = 6;

    // Coefficients, by power of s, of sums of Hermite polynomials.
    private static readonly double[] RampTerms = Hermite(RampWeight);
    private static readonly double[] StepTerms = Hermite(StepWeight);
    private static readonly double[] BumpTerms = Hermite(n => n == Order ? 1 : 0);

    /// <summary>A positive factor that g is multiplied by first. It moves no switch, and may even out the density.</summary>
    public Func<Expr, Expr> Gauge { get; init; } = _ => 1;

    /// <summary>The smooth max(g, 0).</summary>
    public Expr Ramp(Expr g)
    {
        var s = g * Scale(g);
        var width = Width * Sqrt(SquaredUnit(g * Gauge(g))) / Gauge(g);
        return g * Algebra.Apply(Op.NormalCdf, s) + width * Density(s) * Polynomial(RampTerms, s);
    }

    /// <summary>The ramp's derivative. If g is 0 at every node, it has the switch's own value there.</summary>
    public Expr Step(Expr g, Expr @switch) => Step(g, new Threshold(0, @switch.Op == Op.NonNegative, @switch.IsJump));

    /// <summary>The same for a step at any value of g.</summary>
    public Expr Step(Expr g, Threshold threshold)
    {
        var s = (g - threshold.At) * Scale(g);
        var varies = Algebra.Root(SquaredUnit(g * Gauge(g)), 0);
        var isPassed = threshold.CountsAsAbove ? threshold.At <= 0 : threshold.At < 0;
        var atRest = (isPassed ? 0.5 : -0.5) * (1 - varies);
        var bump = AtomProbe * varies * Exp(-0.5 * s * s) * Polynomial(BumpTerms, s) / BumpTerms[0];
        var step = Algebra.Apply(Op.NormalCdf, s) + Density(s) * Polynomial(StepTerms, s) + atRest;
        return threshold.IsJump ? step + bump : step;
    }

    private static Expr Density(Expr s) => Exp(-0.5 * s * s) * (1 / Math.Sqrt(2 * Math.PI));

    /// <summary>An even or odd polynomial, by Horner's rule in s^2.</summary>
    private static Expr Polynomial(double[] terms, Expr s)
    {
        var parity = terms[1] == 0 ? 0 : 1;
        var highestFirst = terms.Where((_, power) => power % 2 == parity).Reverse();
        return Pow(s, parity) * highestFirst.Aggregate(Expr.Zero, (sum, term) => sum * Pow(s, 2) + term);
    }

    private static double RampWeight(int n) =>
        int.IsEvenInteger(n) && n <= Order - 4 ? Weight(n / 2 + 1) + (n == 0 ? 1 : 0) : 0;

    private static double StepWeight(int n) => int.IsOddInteger(n) && n <= Order - 3 ? -Weight((n + 1) / 2) : 0;

    /// <summary>(-1/2)^j / j!</summary>
    private static double Weight(int j) => j == 0 ? 1 : Weight(j - 1) / (-2.0 * j);

    /// <summary>The sum of weight(n) He(n) up to n = 2M, by He(n+1) = s He(n) - n He(n-1).</summary>
    private static double[] Hermite(Func<int, double> weight)
    {
        var sum = new double[Order + 1];
        var previous = new double[Order + 1];
        var current = new double[Order + 1];
        current[0] = 1;
        for (var n = 0; n <= Order; n++)
        {
            for (var power = 0; power <= Order; power++)
            {
                sum[power] += weight(n) * current[power];
                previous[power] = (power > 0 ? current[power - 1] : 0) - n * previous[power];
            }

            (previous, current) = (current, previous);
        }

        return sum;
    }

    private Expr Scale(Expr g) => Gauge(g) * (Algebra.Root(SquaredUnit(g * Gauge(g)), -0.5) / Width);
}
