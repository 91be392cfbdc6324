using System.Numerics;
using MathNet.Numerics.Integration;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>The integrals that the exact values are made of.</summary>
internal static class Integrals
{
    private const int Panels = 400;
    private const int PointsOfPanel = 16;

    /// <summary>The integral of exp(-rate (T - t)) from 0 to T, for a rate of 0 or more.</summary>
    public static double Faded(double rate, double horizon)
    {
        // This form of 1 - exp(-rate T) does not cancel. Math.NET's Expm1 loses half of the digits.
        var half = Math.Tanh(rate * horizon / 2);
        return rate == 0 ? horizon : 2 * half / (1 + half) / rate;
    }

    /// <summary>The integral of exp(-rate (T - t)) exp(i omega t) from 0 to T.</summary>
    public static Complex FadedWave(double rate, double omega, double horizon) =>
        (Complex.FromPolarCoordinates(1, omega * horizon) - Math.Exp(-rate * horizon)) / new Complex(rate, omega);

    /// <summary>The integral of a smooth function with no feature narrower than a thousandth of the range.</summary>
    public static double Over(double from, double to, Func<double, double> f)
    {
        var width = (to - from) / Panels;
        return Enumerable
            .Range(0, Panels)
            .Sum(panel =>
                GaussLegendreRule.Integrate(f, from + panel * width, from + (panel + 1) * width, PointsOfPanel)
            );
    }
}
