namespace McCub.Expressions;

/// <summary>Functions that the framework lacks, or computes with fewer digits than their arguments have.</summary>
internal static class Special
{
    /// <summary>Within this distance from 0, <see cref="Exprel"/> is its series.</summary>
    public const double SeriesRadius = 2;

    public const int SeriesTerms = 24;

    /// <summary>Kahan's formula, in which the rounding of 1 + x cancels.</summary>
    public static double Log1P(double x) =>
        1 + x == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(1 + x) * (x / (1 + x - 1));

    public static double ExpM1(double x) => Math.Abs(x) < 0.5 ? x * Exprel(x, 0) : Math.Exp(x) - 1;

    /// <summary>
    /// The integral of s^n exp(s x) over s from 0 to 1, which is the nth derivative of (exp(x) - 1)/x.
    /// </summary>
    public static double Exprel(double x, int n)
    {
        if (Math.Abs(x) < SeriesRadius)
        {
            return Enumerable.Range(0, SeriesTerms).Reverse().Aggregate(0.0, (sum, k) => sum * x + ExprelTerm(k, n));
        }

        // Integration by parts gives a exp(x) - b.
        var (a, b) = Enumerable
            .Range(1, n)
            .Aggregate((A: 1 / x, B: 1 / x), (by, k) => ((1 - k * by.A) / x, -k * by.B / x));
        return a * Math.Exp(x) - b;
    }

    /// <summary>The coefficient of x^k in that.</summary>
    public static double ExprelTerm(int k, int n) => 1 / (MathNet.Numerics.SpecialFunctions.Factorial(k) * (n + k + 1));
}
