using static System.Math;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Increasing functions of a Gaussian process z: nonlinear equations whose law is known.</summary>
internal static class Transformed
{
    /// <summary>x = sinh z for a Brownian motion with drift, in either calculus. The moments are lognormal.</summary>
    public static Sketch HyperbolicSine(Dice dice)
    {
        var horizon = dice.LogUniform(0.01, 100);
        var mu = dice.Uniform(-2, 2, unit: 1 / horizon);
        var sigma = dice.LogUniform(0.05, 2.5, unit: 1 / Sqrt(horizon));
        var start = dice.Uniform(-3, 3);
        var (calculus, correction) = dice.Pick(("stratonovich", ""), ("ito", Sketch.Write($" + {sigma}^2/2*x*dt")));

        var z = new Gaussian(Asinh(start) + mu * horizon, sigma * sigma * horizon);
        var mean = new Known("mean", $"E[x]", Sinh(z.Mean) * Exp(z.Variance / 2));
        var second = new Known("second", $"E[x^2]", (Cosh(2 * z.Mean) * Exp(2 * z.Variance) - 1) / 2);
        return new(
            horizon,
            [new("x", $"{start}", $"sqrt(1 + x^2)*({mu}*dt + {sigma}*dW){correction}")],
            dice.Pick<ImmutableArray<Known>>([mean, second], [Tail(z, Sinh(z.Level(dice)), Asinh)])
        )
        {
            Calculus = calculus,
        };
    }

    /// <summary>x = 1/(1 + exp(-z)) for an Ornstein-Uhlenbeck process. The moments are by quadrature.</summary>
    public static Sketch Logistic(Dice dice)
    {
        var k = dice.LogUniform(0.01, 100);
        var level = dice.Uniform(-3, 3);
        var sigma = dice.LogUniform(0.1, 3, unit: Sqrt(2 * k));
        var start = dice.Uniform(0.01, 0.99);
        var horizon = dice.LogUniform(0.01, 1000, unit: 1 / k);

        var z = Gaussian.Relaxed(Logit(start), level, k, sigma, horizon);
        var mean = new Known("mean", $"E[x]", z.Expect(Share));
        var second = new Known("second", $"E[x^2]", z.Expect(odds => Pow(Share(odds), 2)));
        var threshold = Clamp(Share(z.Level(dice)), 0.001, 0.999);
        return new(
            horizon,
            [new("x", $"{start}", $"x*(1 - x)*({k}*({level} - log(x/(1 - x)))*dt + {sigma}*dW)")],
            dice.Pick<ImmutableArray<Known>>([mean, second], [Tail(z, threshold, Logit)])
        )
        {
            Calculus = "stratonovich",
            Tightest = 1e-6,
        };

        static double Share(double odds) => 1 / (1 + Exp(-odds));

        static double Logit(double share) => Log(share / (1 - share));
    }

    /// <summary>x = atan z for an Ornstein-Uhlenbeck process. The moments are by quadrature.</summary>
    public static Sketch Angle(Dice dice)
    {
        var k = dice.LogUniform(0.01, 100);
        var sigma = dice.LogUniform(0.1, 5, unit: Sqrt(2 * k));
        var start = dice.Uniform(-1.4, 1.4);
        var horizon = dice.LogUniform(0.01, 1000, unit: 1 / k);

        var z = Gaussian.Relaxed(Tan(start), level: 0, k, sigma, horizon);
        var mean = new Known("mean", $"E[x]", z.Expect(Atan));
        var cosine = new Known("cosine", $"E[cos(x)]", z.Expect(slope => Cos(Atan(slope))));
        return new(
            horizon,
            [new("x", $"{start}", $"-{k}*sin(x)*cos(x)*dt + {sigma}*cos(x)^2*dW")],
            dice.Pick<ImmutableArray<Known>>([mean, cosine], [Tail(z, Atan(z.Level(dice)), Tan)])
        )
        {
            Calculus = "stratonovich",
        };
    }

    /// <summary>The state is above a level when z is above the level's preimage.</summary>
    private static Known Tail(Gaussian z, double near, Func<double, double> inverse)
    {
        var level = Dice.Rounded(near, digits: 4);
        return new("tail", $"P[x > {level}]", z.Above(inverse(level))) { IsRough = true };
    }
}
