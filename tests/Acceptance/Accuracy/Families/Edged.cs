using static System.Math;
using static McCub.Acceptance.Accuracy.Families.Integrals;
using static McCub.Acceptance.Accuracy.Families.LinearFlow;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Noise that vanishes like a root at an edge, which the state may or may not reach.</summary>
internal static class Edged
{
    /// <summary>The moments or the Laplace transform of a scaled noncentral chi-square law.</summary>
    public static Sketch SquareRoot(Dice dice)
    {
        var rate = CoxIngersollRoss.Draw(dice, level: dice.LogUniform(0.01, 10));
        var (k, _, sigma, start) = rate;
        var horizon = dice.LogUniform(0.01, 1000, unit: 1 / k);

        var scale = sigma * sigma * Faded(k, horizon) / 2;
        var kept = start * Exp(-k * horizon);
        var mean = kept + rate.Feller * scale;
        var variance = scale * (2 * kept + rate.Feller * scale);
        var u = dice.LogUniform(0.1, 10, unit: 1 / mean);
        var transform = Pow(1 + u * scale, -rate.Feller) * Exp(-u * kept / (1 + u * scale));
        return new(
            horizon,
            [rate.Equation],
            dice.Pick<ImmutableArray<Known>>(
                [new("mean", $"E[r]", mean), new("second", $"E[r^2]", mean * mean + variance)],
                [new("laplace", $"E[exp(-{u}*r)]", transform)]
            )
        )
        {
            Tightest = 1e-6,
        };
    }

    /// <summary>The zero bond A exp(-B r), in which A and B solve Riccati equations.</summary>
    public static Sketch Bond(Dice dice)
    {
        var rate = CoxIngersollRoss.Draw(dice, level: dice.LogUniform(0.005, 1));
        var (k, level, sigma, start) = rate;
        var horizon = dice.LogUniform(0.1, Min(50, 5 / level));

        var gamma = Sqrt(k * k + 2 * sigma * sigma);
        var gap = sigma * sigma / (gamma + k);
        var faded = Faded(gamma, horizon);
        var b = faded / (1 - gap * faded);
        var logA = -rate.Feller * (gap * horizon + Log(1 - gap * faded));
        return new(
            horizon,
            [rate.Equation, new("area", $"0", $"r*dt")],
            [new("bond", $"E[exp(-area)]", Exp(logA - b * start))]
        )
        {
            Tightest = 1e-6,
        };
    }

    /// <summary>A gene's frequency, with mutation or absorbed. (1, E[x], E[x^2]) solves a linear ODE.</summary>
    public static Sketch WrightFisher(Dice dice)
    {
        var size = dice.Pick(1, dice.LogUniform(0.1, 1e6));
        var mutates = dice.Pick(true, true, false);
        var gain = mutates ? dice.LogUniform(0.01, 10, unit: 1 / size) : 0;
        var loss = mutates ? dice.LogUniform(0.01, 10, unit: 1 / size) : 0;
        var start = dice.Pick(dice.Uniform(0.05, 0.95), dice.LogUniform(1e-3, 0.5));
        var horizon = dice.LogUniform(0.01, 100, unit: size);

        var turnover = gain + loss;
        var generator = Rows([0, 0, 0], [gain, -turnover, 0], [0, 2 * gain + 1 / size, -2 * turnover - 1 / size]);
        var moments = Solve(generator, [1, start, start * start], horizon);
        return new(
            horizon,
            [new("x", $"{start}", $"({gain}*(1 - x) - {loss}*x)*dt + sqrt(x*(1 - x)/{size})*dW")],
            [new("mean", $"E[x]", moments[1]), new("heterozygosity", $"2*E[x*(1 - x)]", 2 * (moments[1] - moments[2]))]
        )
        {
            Tightest = 1e-5,
        };
    }

    /// <summary>
    /// A price with an exponent between 1/2 and 1, absorbed at 0. Discounted, it is a martingale, and at p = 3 - 2 beta
    /// Itô's formula closes: E[s^p]' = p r E[s^p] + p (p - 1) sigma^2 E[s]/2.
    /// </summary>
    public static Sketch Cev(Dice dice)
    {
        var beta = dice.Uniform(0.5, 0.99);
        var spot = dice.Pick(100, dice.LogUniform(0.01, 1000));
        var r = dice.Pick(0, dice.Uniform(0, 0.1));
        var sigma = dice.LogUniform(0.1, 1, unit: Pow(spot, 1 - beta));
        var horizon = dice.LogUniform(0.05, 30);

        var p = Dice.Rounded(3 - 2 * beta, digits: 4);
        var fed = p * (p - 1) / 2 * sigma * sigma * spot * Faded((p - 1) * r, horizon);
        var moment = Exp(p * r * horizon) * (Pow(spot, p) + fed);
        return new(
            horizon,
            [new("s", $"{spot}", $"{r}*s*dt + {sigma}*s^{beta}*dW")],
            [new("mean", $"E[s]", spot * Exp(r * horizon)), new("moment", $"E[s^{p}]", moment)]
        )
        {
            Tightest = 1e-5,
        };
    }

    /// <summary>A square-root diffusion. It reaches 0 where Feller's ratio is below 1.</summary>
    private sealed record CoxIngersollRoss(double K, double Level, double Sigma, double Start)
    {
        public double Feller => 2 * K * Level / (Sigma * Sigma);

        public Sde Equation => new("r", $"{Start}", $"{K}*({Level} - r)*dt + {Sigma}*sqrt(r)*dW");

        public static CoxIngersollRoss Draw(Dice dice, double level)
        {
            var k = dice.LogUniform(0.05, 10);
            var feller = dice.LogUniform(0.03, 30);
            return new(k, level, Dice.Rounded(Sqrt(2 * k * level / feller)), dice.LogUniform(1e-3, 10, unit: level));
        }
    }
}
