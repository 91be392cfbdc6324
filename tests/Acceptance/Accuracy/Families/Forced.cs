using MathNet.Numerics;
using static System.Math;
using static McCub.Acceptance.Accuracy.Families.Integrals;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Linear models with coefficients that vary in time. The law is normal, by variation of constants.</summary>
internal static class Forced
{
    /// <summary>The mean is the faded integral of a sine or a cosine.</summary>
    public static Sketch PeriodicDrift(Dice dice)
    {
        var (period, horizon) = Periods(dice);
        var omega = 2 * PI / period;
        var k = dice.Pick(0, dice.LogUniform(0.003, 10, unit: 1 / period));
        var c = dice.LogUniform(0.003, 10, unit: 1 / period);
        var force = dice.LogUniform(0.03, 10, unit: omega);
        var sigma = dice.LogUniform(0.1, 3, unit: Sqrt(2 * (k + c)));
        var start = dice.Pick(0, dice.Uniform(-2, 2));

        var response = FadedWave(k, omega, horizon);
        var (wave, gain) = dice.Pick(("sin", response.Imaginary), ("cos", response.Real));
        var law = new Gaussian(start * Exp(-k * horizon) + force * gain, sigma * sigma * Faded(2 * (k + c), horizon));
        return new(
            horizon,
            [new("x", $"{start}", $"({c}*(E[x] - x) - {k}*x + {force}*{wave}(2*pi*t/{period}))*dt + {sigma}*dW")],
            law.Ask(dice)
        )
        {
            PhaseError = 1e-15 * force * horizon / law.Deviation,
        };
    }

    /// <summary>The variance is the faded integral of (1 + d sin a)^2 = 1 + d^2/2 + 2 d sin a - d^2/2 cos 2a.</summary>
    public static Sketch PeriodicNoise(Dice dice)
    {
        var (period, horizon) = Periods(dice);
        var omega = 2 * PI / period;
        var c = dice.LogUniform(0.003, 10, unit: 1 / period);
        var sigma = dice.LogUniform(0.1, 3, unit: Sqrt(2 * c));
        var depth = dice.Pick(1, dice.LogUniform(0.05, 2));
        var start = dice.Uniform(-2, 2);

        var steady = (1 + depth * depth / 2) * Faded(2 * c, horizon);
        var fundamental = 2 * depth * FadedWave(2 * c, omega, horizon).Imaginary;
        var overtone = depth * depth / 2 * FadedWave(2 * c, 2 * omega, horizon).Real;
        return new(
            horizon,
            [new("x", $"{start}", $"{c}*(E[x] - x)*dt + {sigma}*(1 + {depth}*sin(2*pi*t/{period}))*dW")],
            new Gaussian(start, sigma * sigma * (steady + fundamental - overtone)).Ask(dice)
        );
    }

    /// <summary>The mean is the faded integral of the pulse.</summary>
    public static Sketch DriftPulse(Dice dice)
    {
        var horizon = dice.LogUniform(0.1, 1000);
        var pulse = Pulse.Draw(dice, horizon);
        var k = dice.LogUniform(0.01, 10, unit: 1 / horizon);
        var c = dice.LogUniform(0.01, 100, unit: 1 / horizon);
        var height = dice.LogUniform(0.03, 10, unit: 1 / pulse.Width);
        var sigma = dice.LogUniform(0.1, 3, unit: 1 / Sqrt(horizon));
        var start = dice.Pick(0, dice.Uniform(-2, 2));

        var mean = start * Exp(-k * horizon) + height * pulse.Integral(k, power: 1);
        return new(
            horizon,
            [new("x", $"{start}", $"({c}*(E[x] - x) - {k}*x + {height}*{pulse.Shape})*dt + {sigma}*dW")],
            new Gaussian(mean, sigma * sigma * Faded(2 * (k + c), horizon)).Ask(dice)
        );
    }

    /// <summary>The variance is the faded integral of (sigma + height pulse)^2.</summary>
    public static Sketch NoisePulse(Dice dice)
    {
        var horizon = dice.LogUniform(0.1, 1000);
        var pulse = Pulse.Draw(dice, horizon);
        var c = dice.LogUniform(0.01, 5, unit: 1 / horizon);
        var height = dice.LogUniform(0.1, 3, unit: 1 / Sqrt(pulse.Width));
        var sigma = dice.LogUniform(0.03, 3, unit: 1 / Sqrt(horizon));
        var start = dice.Pick(0, dice.Uniform(-2, 2));

        var steady = sigma * sigma * Faded(2 * c, horizon);
        var cross = 2 * sigma * height * pulse.Integral(2 * c, power: 1);
        var burst = height * height * pulse.Integral(2 * c, power: 2);
        return new(
            horizon,
            [new("x", $"{start}", $"{c}*(E[x] - x)*dt + ({sigma} + {height}*{pulse.Shape})*dW")],
            new Gaussian(start, steady + cross + burst).Ask(dice)
        );
    }

    /// <summary>Mostly a whole number of periods, and often a round one, which equal steps alias.</summary>
    private static (double Period, double Horizon) Periods(Dice dice)
    {
        var period = dice.Pick(1, dice.LogUniform(0.01, 365));
        var any = dice.LogUniform(0.5, 500);
        var count = dice.Pick(any, Ceiling(any), dice.Pick(8, 12, 16, 24, 32, 48, 64, 96, 100, 128, 256, 360));
        return (period, Dice.Rounded(count * period, digits: 6));
    }

    /// <summary>A pulse of height 1: a bell around its time, or a window that opens then.</summary>
    private sealed record Pulse(bool IsBell, double Time, double Width, double Horizon)
    {
        public FormattableString Shape =>
            IsBell ? $"exp(-((t - {Time})/{Width})^2)" : (FormattableString)$"[t > {Time}]*[t < {Time} + {Width}]";

        public static Pulse Draw(Dice dice, double horizon) =>
            new(dice.Toss(), dice.Uniform(0.02, 0.98, horizon), dice.LogUniform(1e-4, 0.1, horizon), horizon);

        /// <summary>The integral of exp(-rate (T - t)) times a power of the pulse, from 0 to T.</summary>
        public double Integral(double rate, int power) => IsBell ? Bell(rate, Width / Sqrt(power)) : Window(rate);

        private double Window(double rate)
        {
            var open = Min(Width, Horizon - Time);
            return Exp(-rate * (Horizon - Time - open)) * Faded(rate, open);
        }

        /// <summary>By completing the square.</summary>
        private double Bell(double rate, double width)
        {
            var shift = rate * width / 2;
            var share =
                SpecialFunctions.Erf((Horizon - Time) / width - shift) + SpecialFunctions.Erf(Time / width + shift);
            return Exp(shift * shift - rate * (Horizon - Time)) * width * Sqrt(PI) / 2 * share;
        }
    }
}
