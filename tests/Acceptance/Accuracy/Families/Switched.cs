using static System.Math;
using static McCub.Acceptance.Accuracy.Families.Integrals;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Coefficients that change at times which a mean or another state sets.</summary>
internal static class Switched
{
    /// <summary>The mean decays from 1, and the noise changes once it is below a level. The law stays normal.</summary>
    public static Sketch NoiseRegime(Dice dice)
    {
        var (horizon, k, level, passage) = Decay(dice);
        var before = dice.LogUniform(0.1, 3, unit: 1 / Sqrt(horizon));
        var after = dice.LogUniform(0.2, 5, unit: before);

        var late = Faded(2 * k, Max(horizon - passage, 0));
        var variance = before * before * (Faded(2 * k, horizon) - late) + after * after * late;
        return new(
            horizon,
            [new("x", $"1", $"-{k}*x*dt + if(E[x] < {level}, {after}, {before})*dW")],
            new Gaussian(Exp(-k * horizon), variance).Ask(dice)
        )
        {
            Tightest = 1e-6,
        };
    }

    /// <summary>A lognormal law, whose mean decays at another rate once it is below a level.</summary>
    public static Sketch DriftRegime(Dice dice)
    {
        var (horizon, k, level, passage) = Decay(dice);
        var later = dice.LogUniform(0.1, 10, unit: k);
        var sigma = dice.LogUniform(0.1, 1, unit: 1 / Sqrt(horizon));

        var mean = Exp(-k * Min(passage, horizon) - later * Max(horizon - passage, 0));
        return new(
            horizon,
            [new("x", $"1", $"-if(E[x] < {level}, {later}, {k})*x*dt + {sigma}*x*dW")],
            [new("mean", $"E[x]", mean), new("second", $"E[x^2]", mean * mean * Exp(sigma * sigma * horizon))]
        )
        {
            Tightest = 1e-6,
        };
    }

    /// <summary>
    /// The noise follows the sine of a phase that turns and diffuses. The phase is normal, so the n-th harmonic fades
    /// at n^2 times half its variance's rate.
    /// </summary>
    public static Sketch NoisyClock(Dice dice)
    {
        var horizon = dice.Pick(6, 12, 24, 48, dice.LogUniform(1, 50));
        var jitter = dice.LogUniform(0.01, 3, unit: 1 / Sqrt(horizon));
        var depth = dice.Pick(1, dice.LogUniform(0.05, 2));

        var second = Over(0, horizon, t => 1 + 2 * depth * Sin(Tau * t) * Fade(1, t) + depth * depth * Squared(t));
        return new(
            horizon,
            [new("x", $"0", $"(1 + {depth}*sin(phase))*dW1"), new("phase", $"0", $"2*pi*dt + {jitter}*dW2")],
            [new("second", $"E[x^2]", second)]
        )
        {
            Tightest = 1e-4,
        };

        double Fade(int n, double t) => Exp(-n * n * jitter * jitter * t / 2);

        double Squared(double t) => (1 - Cos(2 * Tau * t) * Fade(2, t)) / 2;
    }

    /// <summary>A mean exp(-rate t), a level, and the time at which it gets there: mostly before the horizon.</summary>
    private static (double Horizon, double Rate, double Level, double Passage) Decay(Dice dice)
    {
        var horizon = dice.LogUniform(0.1, 100);
        var rate = dice.LogUniform(0.1, 5, unit: 1 / horizon);
        var level = Dice.Rounded(Exp(-rate * horizon * dice.Uniform(0.005, 1.1)), digits: 5);
        return (horizon, rate, level, -Log(level) / rate);
    }
}
