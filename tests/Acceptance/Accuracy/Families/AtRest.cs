using MathNet.Numerics;
using static System.Math;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Laws that are stationary at the horizon: they have had time to settle, or they started so.</summary>
internal static class AtRest
{
    private const string Attraction = "(cos(x)*E[sin(x)] - sin(x)*E[cos(x)])";
    private const string Coherence = "sqrt(E[cos(x)]^2 + E[sin(x)]^2)";

    /// <summary>
    /// A single or double well, by quadrature of its Gibbs law. The start is symmetric, so E[x] stays 0, even where
    /// that is unstable, and no weight has to cross the barrier.
    /// </summary>
    public static Sketch Well(Dice dice)
    {
        var a = dice.Uniform(-1, 3);
        var c = dice.Pick(0, dice.LogUniform(0.1, 3));
        var sigma = dice.LogUniform(0.2, 2);
        var initial = dice.Toss() ? $"normal(0, {dice.LogUniform(0.1, 2)})" : (FormattableString)$"0";

        // A lower bound on the rate at which an even function settles.
        var rate = Max(sigma, Abs(a - c) / 2);
        return new(
            dice.LogUniform(35, 3000, unit: 1 / rate),
            [new("x", initial, $"({a}*x - x^3 + {c}*(E[x] - x))*dt + {sigma}*dW")],
            [new("second", $"E[x^2]", Weight(2) / Weight(0)), new("fourth", $"E[x^4]", Weight(4) / Weight(0))]
        )
        {
            IsUnstable = 2 * c * Weight(2) / Weight(0) > sigma * sigma,
        };

        double Potential(double x) => Pow(x, 4) / 4 - (a - c) * x * x / 2;

        double Weight(int power) => Integrals.Over(0, 8, x => Pow(x, power) * Exp(-2 * Potential(x) / (sigma * sigma)));
    }

    /// <summary>
    /// Oscillators above the critical coupling sigma^2 settle, at a rate near K - sigma^2, in a turning von Mises law.
    /// Its coherence solves r = I1(kappa)/I0(kappa) with kappa = 2 K r/sigma^2.
    /// </summary>
    public static Sketch Kuramoto(Dice dice)
    {
        var sigma = dice.LogUniform(0.1, 3);
        var coupling = dice.LogUniform(1.3, 30, unit: sigma * sigma);
        var omega = dice.Pick(0, dice.LogUniform(0.03, 3, unit: coupling));
        var spread = dice.LogUniform(0.1, 1.5);
        var horizon = dice.LogUniform(50, 2000, unit: 1 / (coupling - sigma * sigma));

        var coherence = Generate.Unfold(500, r => (r, Response(2 * coupling * r / (sigma * sigma))), 1.0)[^1];
        return new(
            horizon,
            [new("x", $"normal(0, {spread})", $"({omega} + {coupling}*{Attraction})*dt + {sigma}*dW")],
            [new("coherence", $"{Coherence}", coherence)]
        );

        static double Response(double kappa) => SpecialFunctions.BesselI1(kappa) / SpecialFunctions.BesselI0(kappa);
    }

    /// <summary>A model that starts in its stationary law, which is normal, lognormal or uniform.</summary>
    public static Sketch StationaryStart(Dice dice)
    {
        var k = dice.LogUniform(0.01, 100);
        var horizon = dice.LogUniform(0.01, 1000, unit: 1 / k);
        return dice.Pick(Normal(dice, k, horizon), Lognormal(dice, k, horizon), Circle(dice, k, horizon));
    }

    /// <summary>With any diffusion g, the drift g' - x g leaves the standard normal law without a current.</summary>
    private static Sketch Normal(Dice dice, double k, double horizon)
    {
        var a = dice.LogUniform(0.01, 2);
        return new(
            horizon,
            [new("x", $"normal(0, 1)", $"{k}*x*(2*{a} - 1 - {a}*x^2)*dt + sqrt(2*{k}*(1 + {a}*x^2))*dW")],
            new Gaussian(0, 1).Ask(dice)
        );
    }

    /// <summary>Gompertz growth, whose logarithm is a stationary Ornstein-Uhlenbeck process.</summary>
    private static Sketch Lognormal(Dice dice, double k, double horizon)
    {
        var mu = dice.Uniform(-2, 5);
        var s = dice.LogUniform(0.05, 1.5);
        return new(
            horizon,
            [new("x", $"lognormal({mu}, {s})", $"{k}*x*({mu} - log(x))*dt + {s}*sqrt(2*{k})*x*dW")],
            [new("mean", $"E[x]", Exp(mu + s * s / 2)), new("second", $"E[x^2]", Exp(2 * mu + 2 * s * s))]
        )
        {
            Calculus = "stratonovich",
        };
    }

    /// <summary>Oscillators stay uniform on the circle, on either side of the critical coupling.</summary>
    private static Sketch Circle(Dice dice, double k, double horizon)
    {
        var sigma = dice.LogUniform(0.3, 3, unit: Sqrt(k));
        return new(
            horizon,
            [new("x", $"uniform(-pi, pi)", $"{k}*{Attraction}*dt + {sigma}*dW")],
            [new("coherence", $"{Coherence}", 0), new("second", $"E[cos(x)^2]", 0.5)]
        )
        {
            IsUnstable = k > sigma * sigma,
        };
    }
}
