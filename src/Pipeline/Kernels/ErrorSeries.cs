using MathNet.Numerics;

namespace McCub.Kernels;

/// <summary>Series for the error function, each with its highest coefficient first.</summary>
internal static class ErrorSeries
{
    public const double Radius = 0.5;
    public const double Middle = 3.75;

    /// <summary>Here the complement is 0 in double precision.</summary>
    public const double Farthest = 28;

    private const int Terms = 28;
    private const int Fractions = 400;

    /// <summary>Taylor's, of erf(x)/x in x^2, within the radius.</summary>
    public static readonly double[] NearZero =
    [
        .. Enumerable
            .Range(0, 13)
            .Reverse()
            .Select(k => 2 / Math.Sqrt(Math.PI) * Math.Pow(-1, k) / (SpecialFunctions.Factorial(k) * (2 * k + 1))),
    ];

    /// <summary>
    /// Chebyshev's, of (1 + 2x) exp(x^2) erfc(x) in (x - middle)/(x + middle) (Shepherd and Laframboise, 1981).
    /// </summary>
    public static readonly double[] Scaled = Chebyshev();

    private static double[] Chebyshev()
    {
        double[] values = [.. Enumerable.Range(0, Terms).Select(j => Factor(Cosine(2 * j + 1)))];

        // Without its constant part, the sums round less.
        var mean = values.Average();
        return [.. Enumerable.Range(0, Terms).Reverse().Select(k => k == 0 ? mean : Coefficient(k))];

        double Coefficient(int k) =>
            values.Select((value, j) => (value - mean) * Cosine(k * (2 * j + 1))).Sum() * 2 / Terms;

        static double Cosine(int quarters) => double.CosPi(quarters % (4 * Terms) / (2.0 * Terms));
    }

    /// <summary>Far out, by Laplace's continued fraction.</summary>
    private static double Factor(double t)
    {
        var x = Middle * (1 + t) / (1 - t);
        var fraction = Enumerable.Range(1, Fractions).Reverse().Aggregate(x, (rest, k) => x + k / 2.0 / rest);
        return (1 + 2 * x) * (x < 1 ? Math.Exp(x * x) * SpecialFunctions.Erfc(x) : 1 / (Math.Sqrt(Math.PI) * fraction));
    }
}
