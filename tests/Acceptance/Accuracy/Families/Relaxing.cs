using static System.Math;
using static McCub.Acceptance.Accuracy.Families.Integrals;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Linear drifts under additive noise. The law is normal, and its two moments solve scalar ODEs.</summary>
internal static class Relaxing
{
    /// <summary>The mean relaxes at the rate k, and the variance at 2 (k + c).</summary>
    public static Sketch OrnsteinUhlenbeck(Dice dice)
    {
        var k = dice.LogUniform(0.01, 100);
        var c = dice.LogUniform(0.01, 100, unit: k);
        var horizon = dice.LogUniform(0.01, 3000, unit: 1 / (k + c));
        var spread = dice.LogUniform(0.03, 10);
        var sigma = Dice.Rounded(spread * Sqrt(2 * (k + c)));
        var (level, start) = (dice.Uniform(-3, 3), dice.Uniform(-3, 3));
        var startSpread = dice.Pick(0, dice.LogUniform(0.1, 10, unit: spread));

        var mean = level + (start - level) * Exp(-k * horizon);
        var inherited = Pow(startSpread * Exp(-(k + c) * horizon), 2);
        var variance = inherited + sigma * sigma * Faded(2 * (k + c), horizon);
        var initial = startSpread > 0 ? $"normal({start}, {startSpread})" : (FormattableString)$"{start}";
        return new(
            horizon,
            [new("x", initial, $"({k}*({level} - x) + {c}*(E[x] - x))*dt + {sigma}*dW")],
            new Gaussian(mean, variance).Ask(dice)
        );
    }

    /// <summary>The same process in any units of length and time, with a mean that stays positive.</summary>
    public static Sketch FreeUnits(Dice dice)
    {
        var level = dice.LogUniform(1e-9, 1e6);
        var tau = dice.LogUniform(1e-9, 1e6);
        var c = dice.LogUniform(0.1, 10);
        var horizon = dice.LogUniform(0.01, 3000, unit: tau);
        var start = dice.LogUniform(0.1, 10, unit: level);
        var sigma = dice.LogUniform(0.1, 3, unit: level / Sqrt(tau));

        var mean = level + (start - level) * Exp(-horizon / tau);
        var law = new Gaussian(mean, sigma * sigma * Faded(2 * (1 + c) / tau, horizon));
        var strike = Dice.Rounded(mean + dice.Uniform(-2, 2) * law.Deviation, digits: 4);
        return new(
            horizon,
            [new("x", $"{start}", $"({level} - x + {c}*(E[x] - x))/{tau}*dt + {sigma}*dW")],
            dice.Pick(law.Moments, law.Moments, [law.Call(strike)], [law.Tail(strike)])
        )
        {
            HasFreeUnits = true,
        };
    }

    /// <summary>A bead in water, in SI units, on one axis or two. Each axis is an Ornstein-Uhlenbeck process.</summary>
    public static Sketch OpticalTrap(Dice dice)
    {
        var heat = dice.Uniform(275, 370, unit: 1.380649e-23);
        var drag = dice.LogUniform(5e-8, 5e-6, unit: 6 * PI * 1e-3);
        var stiffness = dice.LogUniform(1e-7, 1e-3);
        var crosswise = dice.LogUniform(0.1, 10, unit: stiffness);
        var horizon = dice.LogUniform(0.01, 1e4, unit: drag / stiffness);
        var start = dice.Pick(0, dice.LogUniform(1e-9, 1e-6));

        var (x, y) = (Axis("x", stiffness), Axis("y", crosswise));
        var line = new Sketch(horizon, [x], [new("square", $"E[x^2]", Square(stiffness))]);
        var plane = new Sketch(
            horizon,
            [x, y],
            [new("square", $"E[x^2 + y^2]", Square(stiffness) + Square(crosswise))]
        );
        return dice.Pick(line, plane with { Tightest = 1e-6 }) with { HasFreeUnits = true };

        Sde Axis(string name, double k) =>
            new(name, $"{start}", $"-{k}/{drag}*{name}*dt + sqrt(2*{heat}/{drag})*dW{name}");

        double Square(double k) =>
            Pow(start * Exp(-k / drag * horizon), 2) + 2 * heat / drag * Faded(2 * k / drag, horizon);
    }

    /// <summary>With noise sigma E[x^2]^p and q = 1 - 2p, u = E[x^2]^q solves u' = q (sigma^2 - 2 k u).</summary>
    public static Sketch NoiseOfMean(Dice dice)
    {
        var p = dice.Pick(0.25, dice.Uniform(0.1, 0.4));
        var q = 1 - 2 * p;
        var k = dice.LogUniform(0.1, 10);
        var spread = dice.LogUniform(0.1, 10);
        var sigma = Dice.Rounded(Sqrt(2 * k) * Pow(spread, q));
        var start = dice.LogUniform(1e-6, 1, unit: spread);
        var horizon = dice.LogUniform(0.01, 1000, unit: 1 / k);

        var u = Pow(start, 2 * q) * Exp(-2 * k * q * horizon) + q * sigma * sigma * Faded(2 * k * q, horizon);
        var mean = start * Exp(-k * horizon);
        return new(
            horizon,
            [new("x", $"{start}", $"-{k}*x*dt + {sigma}*E[x^2]^{p}*dW")],
            new Gaussian(mean, Pow(u, 1 / q) - mean * mean).Ask(dice)
        );
    }

    /// <summary>The mean grows at the rate r from a small start, while the variance relaxes at 2 c.</summary>
    public static Sketch UnstableMean(Dice dice)
    {
        var r = dice.LogUniform(0.01, 10);
        var c = dice.LogUniform(0.1, 100, unit: r);
        var sigma = dice.LogUniform(0.03, 3, unit: Sqrt(2 * c));
        var start = dice.LogUniform(1e-6, 1);
        var horizon = dice.LogUniform(0.3, 20, unit: 1 / r);

        return new(
            horizon,
            [new("x", $"{start}", $"({r}*E[x] + {c}*(E[x] - x))*dt + {sigma}*dW")],
            new Gaussian(start * Exp(r * horizon), sigma * sigma * Faded(2 * c, horizon)).Moments
        );
    }
}
