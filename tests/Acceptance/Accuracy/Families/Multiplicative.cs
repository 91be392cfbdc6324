using static System.Math;
using static McCub.Acceptance.Accuracy.Families.Gaussian;
using static McCub.Acceptance.Accuracy.Families.LinearFlow;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Noise in proportion to the state, which gives the law a long tail.</summary>
internal static class Multiplicative
{
    /// <summary>A call, a put or a digital by Black and Scholes's formula, at a total variance of up to 16.</summary>
    public static Sketch BlackScholes(Dice dice)
    {
        var spot = dice.Pick(100, dice.LogUniform(0.1, 1e5));
        var rate = dice.Pick(0, dice.Uniform(-0.01, 0.1));
        var sigma = dice.LogUniform(0.05, 2);
        var horizon = dice.Pick(dice.LogUniform(0.01, 4), dice.LogUniform(1, Min(50, 16 / (sigma * sigma))));
        var deviation = sigma * Sqrt(horizon);
        var strike = dice.Pick(spot, Dice.Rounded(spot * Exp(dice.Uniform(-2.5, 2.5) * deviation), digits: 4));

        var discount = Exp(-rate * horizon);
        var d1 = Log(spot / (strike * discount)) / deviation + deviation / 2;
        var d2 = d1 - deviation;
        var option = dice.Pick<Known>(
            new("call", $"exp(-{rate}*t)*E[max(s - {strike}, 0)]", spot * Phi(d1) - strike * discount * Phi(d2)),
            new("put", $"exp(-{rate}*t)*E[max({strike} - s, 0)]", strike * discount * Phi(-d2) - spot * Phi(-d1)),
            new("digital", $"exp(-{rate}*t)*P[s > {strike}]", discount * Phi(d2))
        );
        return new(horizon, [new("s", $"{spot}", $"{rate}*s*dt + {sigma}*s*dW")], [option with { IsRough = true }]);
    }

    /// <summary>
    /// A population in any units, whose mean m grows freely or logistically. The state is m exp(sigma W - v/2) with
    /// v = sigma^2 t, so its moments are m^p exp(p (p - 1) v/2).
    /// </summary>
    public static Sketch LognormalGrowth(Dice dice)
    {
        var p = dice.Pick(-1, 0.5, 2, 2, 3, 4);
        var start = dice.LogUniform(1e-9, 1e6);
        var capacity = dice.LogUniform(0.1, 1e6, unit: start);
        var isCrowded = dice.Toss();
        var r = dice.LogUniform(0.01, 10);
        var horizon = dice.LogUniform(0.01, isCrowded ? 300 : 10, unit: 1 / r);
        var sigma = dice.LogUniform(0.03, Min(3, 6 / Abs(p)), unit: 1 / Sqrt(horizon));

        var decay = Exp(-r * horizon);
        var mean = isCrowded ? 1 / (decay / start + (1 - decay) / capacity) : start / decay;
        var moment = Pow(mean, p) * Exp(p * (p - 1) * sigma * sigma * horizon / 2);
        var growth = isCrowded ? $"{r}*(1 - E[x]/{capacity})" : (FormattableString)$"{r}";
        return new(
            horizon,
            [new("x", $"{start}", $"{growth}*x*dt + {sigma}*x*dW")],
            [new("mean", $"E[x]", mean), new("moment", $"E[x^{p}]", moment)]
        )
        {
            HasFreeUnits = true,
        };
    }

    /// <summary>The GARCH diffusion, whose moments (1, E[v], E[v^2]) solve a linear ODE.</summary>
    public static Sketch Garch(Dice dice)
    {
        var k = dice.LogUniform(0.1, 20);
        var level = dice.LogUniform(0.01, 10);
        var start = dice.LogUniform(0.1, 10, unit: level);
        var xi = dice.LogUniform(0.1, 1.4, unit: Sqrt(2 * k));
        var secondMomentSettles = xi * xi < 2 * k;
        var horizon = dice.LogUniform(0.01, secondMomentSettles ? 1000 : 3, unit: 1 / k);

        var generator = Rows([0, 0, 0], [k * level, -k, 0], [0, 2 * k * level, xi * xi - 2 * k]);
        var moments = Solve(generator, [1, start, start * start], horizon);
        return new(
            horizon,
            [new("v", $"{start}", $"{k}*({level} - v)*dt + {xi}*v*dW")],
            [new("mean", $"E[v]", moments[1]), new("second", $"E[v^2]", moments[2])]
        );
    }
}
