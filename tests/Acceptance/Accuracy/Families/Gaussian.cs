using MathNet.Numerics.Distributions;
using static System.Math;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>The normal law of a state at the horizon, and the outputs that someone might ask of it.</summary>
internal sealed record Gaussian(double Mean, double Variance, string State = "x")
{
    /// <summary>The standard deviation.</summary>
    public double Deviation => Sqrt(Variance);

    /// <summary>The mean and the second moment.</summary>
    public ImmutableArray<Known> Moments =>
        [
            new("mean", $"E[{State}]", Mean) { Size = Abs(Mean) + Deviation },
            new("second", $"E[{State}^2]", Mean * Mean + Variance),
        ];

    private Known FourthMoment =>
        new("fourth", $"E[{State}^4]", Pow(Mean, 4) + 6 * Mean * Mean * Variance + 3 * Variance * Variance);

    /// <summary>The standard normal distribution function.</summary>
    public static double Phi(double z) => Normal.CDF(0, 1, z);

    /// <summary>The law at the horizon of dx = rate (level - x) dt + sigma dW, started at a point.</summary>
    public static Gaussian Relaxed(double start, double level, double rate, double sigma, double horizon) =>
        new(level + (start - level) * Exp(-rate * horizon), sigma * sigma * Integrals.Faded(2 * rate, horizon));

    /// <summary>Outputs that are smooth half of the time, and else have a kink or jumps.</summary>
    public ImmutableArray<Known> Ask(Dice dice)
    {
        var level = Level(dice);
        var frequency = dice.LogUniform(0.3, 5, unit: 1 / Deviation);
        var halfWidth = dice.LogUniform(0.003, 0.5, unit: Deviation);
        return dice.Pick(
            Moments,
            [FourthMoment, new("variance", $"E[{State}^2] - E[{State}]^2", Variance)],
            [Wave(frequency)],
            [Tail(level)],
            [Call(level)],
            [Band(level, halfWidth)]
        );
    }

    /// <summary>A level within three deviations of the mean, up to its rounding.</summary>
    public double Level(Dice dice) => Dice.Rounded(Mean + dice.Uniform(-3, 3) * Deviation, digits: 4);

    /// <summary>The probability of ending above a level.</summary>
    public double Above(double level) => Phi((Mean - level) / Deviation);

    /// <summary>The expectation of a smooth function of slow growth, by quadrature.</summary>
    public double Expect(Func<double, double> f) =>
        Integrals.Over(-10, 10, z => f(Mean + Deviation * z) * Normal.PDF(0, 1, z));

    /// <summary>The output that is the probability of ending above a level.</summary>
    public Known Tail(double level) => new("tail", $"P[{State} > {level}]", Above(level)) { IsRough = true, Size = 1 };

    /// <summary>A call, by Bachelier's formula.</summary>
    public Known Call(double strike)
    {
        var d = (Mean - strike) / Deviation;
        var price = Deviation * (d * Phi(d) + Normal.PDF(0, 1, d));
        return new("call", $"E[max({State} - {strike}, 0)]", price)
        {
            IsRough = true,
            Size = Abs(Mean - strike) + Deviation,
        };
    }

    private Known Band(double centre, double halfWidth)
    {
        var share = Above(centre - halfWidth) - Above(centre + halfWidth);
        return new("band", $"P[abs({State} - {centre}) < {halfWidth}]", share) { IsRough = true };
    }

    private Known Wave(double k) => new("wave", $"E[cos({k}*{State})]", Cos(k * Mean) * Exp(-k * k * Variance / 2));
}
