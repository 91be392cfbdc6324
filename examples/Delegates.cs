using MathNet.Numerics;
using McCub;
using static McCub.Notation;

namespace Examples;

/// <summary>A coefficient that is no formula: any pure function of states, time and expectations.</summary>
internal static class Delegates
{
    public static void Run()
    {
        // Each member is drawn to the mean by a force that saturates. Formulas have no erf, but Math.NET does.
        var x = State("x");
        var pull = Call(at => SpecialFunctions.Erf(at[1] - at[0]), x, E(x));
        var model = Model.Ito(x.From(Law.Normal(1, 0.5)).Follows(drift: pull + 0.25, noise: 0.6));

        var problem = new Problem(model, Horizon: 2, [new("mean", E(x)), new("variance", E(x * x) - E(x) * E(x))]);
        var solution = problem.Solve().ThrowIfFail();
        Console.WriteLine($"mean {solution["mean"]}");
        Console.WriteLine($"variance {solution["variance"]}");
        Console.WriteLine($"method {solution.Scheme.Method}");
    }
}
