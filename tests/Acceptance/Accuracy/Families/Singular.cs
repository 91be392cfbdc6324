using MathNet.Numerics.Distributions;
using static System.Math;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Drifts that jump in space, or grow without bound at the horizon.</summary>
internal static class Singular
{
    /// <summary>A force of constant size towards 0, by quadrature of the exact transition density.</summary>
    public static Sketch DryFriction(Dice dice)
    {
        var force = dice.LogUniform(0.1, 10);
        var sigma = dice.LogUniform(0.3, 3, unit: Sqrt(force));
        var length = sigma * sigma / force;
        var start = dice.Pick(0, dice.LogUniform(0.1, 10, unit: length), dice.LogUniform(0.1, 10, unit: length));
        var horizon = dice.LogUniform(0.01, 1000, unit: length / force);

        return new(
            horizon,
            [new("x", $"{start}", $"{force}*([x < 0] - [x > 0])*dt + {sigma}*dW")],
            [new("mean", $"E[x]", Moment(1)), new("second", $"E[x^2]", Moment(2))]
        )
        {
            Tightest = 1e-5,
        };

        double Moment(int power) =>
            Pow(length, power) * FrictionMoment(power, start / length, horizon * force / length);
    }

    /// <summary>
    /// A bridge that is pulled to its end at the rate alpha/(T - t), and is Brownian at alpha = 1. Its area is normal,
    /// for a kick at the time t adds (T - t)/(alpha + 1) to it.
    /// </summary>
    public static Sketch Bridge(Dice dice)
    {
        var alpha = dice.Pick(1, dice.LogUniform(0.5, 5));
        var horizon = dice.LogUniform(0.1, 100);
        var sigma = dice.LogUniform(0.1, 3, unit: 1 / Sqrt(horizon));
        var (start, end) = (dice.Uniform(-2, 2), dice.Uniform(-5, 5));

        var bridge = new Sde("x", $"{start}", $"{alpha}*({end} - x)/(horizon - t)*dt + {sigma}*dW");
        var mean = horizon * (end + (start - end) / (alpha + 1));
        var area = new Gaussian(mean, Pow(sigma / (alpha + 1), 2) * Pow(horizon, 3) / 3, "area");
        var pinned = new Sketch(horizon, [bridge], new Gaussian(end, Variance: 0).Moments);
        var swept = new Sketch(horizon, [bridge, new("area", $"0", $"x*dt")], area.Ask(dice));
        return dice.Pick(pinned, swept) with { Tightest = 1e-5 };
    }

    /// <summary>
    /// A moment of dx = -sign(x) dt + dW from a start of 0 or more. The density is a free Gaussian, tilted by
    /// Girsanov's factor, and a part from the local time at 0, which tends to the stationary exp(-2 |x|).
    /// </summary>
    private static double FrictionMoment(int power, double start, double time)
    {
        var deviation = Sqrt(time);
        var reach = start + Min(12 * deviation, 30);
        return Integrals.Over(0, reach, x => Pow(x, power) * Density(x) + Pow(-x, power) * Density(-x));

        double Density(double x) =>
            Exp(start - Abs(x) - time / 2) * Normal.PDF(start, deviation, x)
            + Exp(-2 * Abs(x)) * Gaussian.Phi((time - Abs(x) - start) / deviation);
    }
}
