using static System.Math;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Smooth functions of a normal state that change within a small share of its deviation.</summary>
internal static class Peaked
{
    /// <summary>A bell or a steep step in an output, beside a second state half of the time.</summary>
    public static Sketch Bell(Dice dice)
    {
        var (horizon, x, lawAt) = Draw(dice);
        var law = lawAt(horizon);
        var (centre, width) = (law.Level(dice), dice.LogUniform(0.02, 0.5, unit: law.Deviation));
        var share = Gaussian.Phi((law.Mean - centre) / Sqrt(law.Variance + width * width));
        var output = dice.Pick<Known>(
            new("bell", $"E[{Formula(centre, width)}]", MeanOfBell(law, centre, width)),
            new("step", $"E[1 + erf((x - {centre})/({width}*sqrt(2)))]/2", share)
        );
        return new(horizon, dice.Toss() ? [x] : [x, new("y", $"0", $"(x - y)/{horizon}*dt + dW2")], [output])
        {
            Tightest = 1e-4,
        };
    }

    /// <summary>The time that a member spends under a bell, or that the law does.</summary>
    public static Sketch Occupation(Dice dice)
    {
        var (horizon, x, lawAt) = Draw(dice);
        var law = lawAt(horizon);
        var centre = Dice.Rounded(law.Mean + dice.Uniform(-2, 2) * law.Deviation);
        var width = dice.LogUniform(0.05, 0.5, unit: law.Deviation);
        var (open, close) = dice.Pick(("(", ")"), ("E[", "]"));
        FormattableString change = $"{open}{Formula(centre, width)}{close}/{horizon}*dt";

        // With t = T u^2, the law widens at a steady pace.
        var mean = Integrals.Over(0, 1, u => 2 * u * MeanOfBell(lawAt(horizon * u * u), centre, width));
        return new(horizon, [x, new("stay", $"0", change)], [new("mean", $"E[stay]", mean)]) { Tightest = 1e-4 };
    }

    /// <summary>Without a pull, a tree's nodes lie on a lattice.</summary>
    private static (double Horizon, Sde Equation, Func<double, Gaussian> LawAt) Draw(Dice dice)
    {
        var horizon = dice.LogUniform(0.1, 10);
        var rate = dice.Pick(0, dice.LogUniform(0.01, 3, unit: 1 / horizon));
        var sigma = dice.LogUniform(0.1, 3, unit: 1 / Sqrt(horizon));
        var start = dice.Pick(0, dice.Uniform(-1, 1, unit: sigma * Sqrt(horizon)));
        var equation = new Sde("x", $"{start}", $"-{rate}*x*dt + {sigma}*dW1");
        return (horizon, equation, time => Gaussian.Relaxed(start, 0, rate, sigma, time));
    }

    private static FormattableString Formula(double centre, double width) =>
        $"exp(-(x - {centre})^2/(2*{width}^2))/{width}";

    private static double MeanOfBell(Gaussian law, double centre, double width)
    {
        var variance = law.Variance + width * width;
        return Exp(-Pow(law.Mean - centre, 2) / (2 * variance)) / Sqrt(variance);
    }
}
