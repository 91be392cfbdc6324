using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>A jump and a kink at s = 0, convolved with a kernel whose moments vanish up to order 2M.</summary>
/// <param name="Step">The smooth [s > 0].</param>
/// <param name="Slope">The smooth max(s, 0) is s times this, plus the rest.</param>
/// <param name="Rest">That rest.</param>
internal sealed record StepProfile(Func<Expr, Expr> Step, Func<Expr, Expr> Slope, Func<Expr, Expr> Rest)
{
    /// <summary>The power of the width with which the bias falls.</summary>
    public const int Order = 2 * M;

    private const int M = 6;

    // The compact kernel has this many derivatives, and ends where it is about as sharp as the Gaussian one.
    private const int Smoothness = 8;
    private const double Reach = 5.5;

    // Coefficients by power of s.
    private static readonly double[] RampTerms = Hermite(RampWeight);
    private static readonly double[] StepTerms = Hermite(StepWeight);
    private static readonly double[] BumpTerms = Hermite(n => n == Order ? 1 : 0);
    private static readonly double[] CompactTerms = CompactStep();

    /// <summary>The normal density times a sum of Hermite polynomials.</summary>
    public static StepProfile Gaussian { get; } =
        new(s => Cdf(s) + Bell(s) * Polynomial(StepTerms, s), Cdf, s => Bell(s) * Polynomial(RampTerms, s));

    /// <summary>A polynomial between two ends. It is less smooth, and costs a tenth.</summary>
    public static StepProfile Compact { get; } = new(Piecewise, Piecewise, _ => 0);

    /// <summary>The Gaussian kernel is exp(-s^2 / 2) times a polynomial in s^2 with these coefficients.</summary>
    public static ImmutableArray<double> KernelTerms { get; } =
    [
        .. Hermite(n => int.IsEvenInteger(n) && n < Order ? Weight(n / 2) / Math.Sqrt(Math.Tau) : 0)
            .Where((_, power) => power % 2 == 0 && power < Order),
    ];

    /// <summary>A bump that is 1 at 0, and whose moments vanish like the kernel's.</summary>
    public static Expr Bump(Expr s) => Exp(-0.5 * s * s) * Polynomial(BumpTerms, s) / BumpTerms[0];

    private static Expr Cdf(Expr s) => Algebra.Apply(Op.NormalCdf, s);

    private static Expr Bell(Expr s) => Exp(-0.5 * s * s) * (1 / Math.Sqrt(2 * Math.PI));

    /// <summary>Truncated powers clamp the argument, for a minimum would be taken for a kink to smooth.</summary>
    private static Expr Piecewise(Expr s)
    {
        var u = s * (1 / Reach);
        return 0.5 + Polynomial(CompactTerms, 1 - Algebra.Root(2 - Algebra.Root(u + 1, 1), 1));
    }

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

    /// <summary>
    /// The integral from 0 of (1 - u^2)^p C(u) / u, scaled to 1/2 at 1. Gegenbauer's C of degree 2M - 1 is orthogonal
    /// to the lower powers under that weight, so their moments vanish.
    /// </summary>
    private static double[] CompactStep()
    {
        var kernel = new double[Order + 2 * Smoothness];
        kernel[0] = 1;
        for (var j = 0; j < M - 1; j++)
        {
            kernel[2 * j + 2] = kernel[2 * j] * (j + 1 - M) * (j + M + Smoothness + 0.5) / ((j + 1.5) * (j + 1));
        }

        for (var factor = 0; factor < Smoothness; factor++)
        {
            kernel = [.. kernel.Select((term, power) => term - (power < 2 ? 0 : kernel[power - 2]))];
        }

        double[] integral = [0, .. kernel.Select((term, power) => term / (power + 1))];
        return Array.ConvertAll(integral, term => term / 2 / integral.Sum());
    }
}
