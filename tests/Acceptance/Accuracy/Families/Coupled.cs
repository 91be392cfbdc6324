using MathNet.Numerics.LinearAlgebra;
using static System.Math;
using static McCub.Acceptance.Accuracy.Families.LinearFlow;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>
/// Linear systems of several states. The law is normal, by <see cref="LinearFlow"/>. A pull towards the mean acts on
/// the covariance alone.
/// </summary>
internal static class Coupled
{
    /// <summary>A noisy spring over up to 300 periods, undamped half of the time.</summary>
    public static Sketch Oscillator(Dice dice)
    {
        var omega = dice.LogUniform(0.1, 100);
        var damping = dice.Pick(0, dice.LogUniform(1e-3, 3, unit: omega));
        var c = dice.Pick(0, dice.LogUniform(0.01, 3, unit: omega * omega));
        var horizon = dice.LogUniform(0.3, 300, unit: 2 * PI / omega);
        var sigma = dice.LogUniform(0.1, 3, unit: omega * Sqrt(damping + 1 / horizon));
        var start = dice.Uniform(-2, 2);

        var mean = Solve(Drift(pull: 0), [start, 0], horizon);
        var covariance = Covariance(Drift(c), [0, sigma], horizon);
        var law = new Gaussian(mean[0], covariance[0, 0]);
        return new(
            horizon,
            [
                new("x", $"{start}", $"v*dt"),
                new("v", $"0", $"({c}*(E[x] - x) - {omega}^2*x - {damping}*v)*dt + {sigma}*dW"),
            ],
            law.Ask(dice)
        )
        {
            PhaseError = 1e-15 * Abs(start) * omega * horizon / law.Deviation,
            Tightest = 1e-6,
        };

        Matrix<double> Drift(double pull) => Rows([0, 1], [-omega * omega - pull, -damping]);
    }

    /// <summary>
    /// A slow state, and a fast one that follows it up to a million times as quickly, for up to 3,000 of its relaxation
    /// times.
    /// </summary>
    public static Sketch FastSlow(Dice dice)
    {
        var epsilon = dice.LogUniform(1e-6, 0.1);
        var feedback = dice.Uniform(-2, 0.9);
        var c = dice.LogUniform(0.1, 3);
        var (slow, fast) = (dice.LogUniform(0.1, 2), dice.LogUniform(0.1, 2));
        var (x, y) = (dice.Uniform(-2, 2), dice.Uniform(-2, 2));
        var horizon = dice.LogUniform(1, Min(3000, 100 / epsilon), unit: epsilon);
        var (asked, name) = dice.Pick((0, "x"), (1, "y"));

        var mean = Solve(Drift(pull: 0), [x, y], horizon);
        var covariance = Covariance(Drift(c), [slow, fast / Sqrt(epsilon)], horizon);
        return new(
            horizon,
            [
                new("x", $"{x}", $"({feedback}*y - x + {c}*(E[x] - x))*dt + {slow}*dW1"),
                new("y", $"{y}", $"(x - y)/{epsilon}*dt + {fast}/sqrt({epsilon})*dW2"),
            ],
            new Gaussian(mean[asked], covariance[asked, asked], name).Ask(dice)
        )
        {
            Tightest = 1e-6,
        };

        Matrix<double> Drift(double pull) => Rows([-1 - pull, feedback], [1 / epsilon, -1 / epsilon]);
    }

    /// <summary>A ring of three to six states. It is stable, for each decays faster than it is driven.</summary>
    public static Sketch Network(Dice dice)
    {
        var size = dice.Pick(3, 4, 5, 6);
        var rates = Each(_ => dice.LogUniform(0.1, 10));
        var links = Each(i => dice.Uniform(-0.95, 0.95, unit: rates[i]));
        var noises = Each(i => dice.LogUniform(0.1, 2, unit: Sqrt(rates[i])));
        var starts = Each(_ => dice.Uniform(-2, 2));
        var c = dice.LogUniform(0.03, 3);
        var horizon = dice.LogUniform(0.03, 100);

        var mean = Solve(Drift(pull: 0), starts, horizon);
        var covariance = Covariance(Drift(c), noises, horizon);
        var first = new Gaussian(mean[0], covariance[0, 0], "x0");
        var total = new Gaussian(mean.Sum(), covariance.RowSums().Sum(), $"({string.Join(" + ", Each(Name))})");
        return new(horizon, [.. Each(Equation)], dice.Pick(first, total).Ask(dice))
        {
            Tightest = size == 3 ? 1e-5 : 3e-4,
        };

        T[] Each<T>(Func<int, T> item) => [.. Enumerable.Range(0, size).Select(item)];

        string Name(int i) => Sketch.Write($"x{i % size}");

        Sde Equation(int i) =>
            new(
                Name(i),
                $"{starts[i]}",
                $"({links[i]}*{Name(i + 1)} - {rates[i]}*x{i} + {c}*(E[x{i}] - x{i}))*dt + {noises[i]}*dW{i}"
            );

        double Link(int i, int j) => j == (i + 1) % size ? links[i] : 0;

        Matrix<double> Drift(double pull) => Rows(Each(i => Each(j => i == j ? -rates[i] - pull : Link(i, j))));
    }
}
