using McCub.Assumptions;
using McCub.Expressions;
using McCub.Models;
using McCub.Switches;

namespace McCub.Solving;

/// <summary>
/// A root, logarithm or reciprocal of means that start near 0 changes at first on a far shorter scale than later.
/// Equal steps would have no expansion in their powers until they resolved that.
/// </summary>
internal static class InitialLayer
{
    private const double Widening = 4;

    // As shares of the horizon: a layer that the first runs resolve with equal steps, and the thinnest looked into.
    private const double Thick = 1.0 / 8;
    private const double Thinnest = 1e-12;

    /// <summary>Ever later times, from the layer's end up to a share of the horizon.</summary>
    public static IEnumerable<double> Breaks(Model model, double horizon, double accuracy)
    {
        var duration = Math.Min(Duration(model), StartsOnKernelsSwitch(model) ? accuracy * horizon : horizon);
        var first = Math.Max(duration, Thinnest * horizon);
        var count = first < Thick * horizon ? (int)Math.Log(horizon / first, Widening) : 0;
        return Enumerable.Range(1, count).Select(j => horizon / Math.Pow(Widening, j)).Reverse();
    }

    /// <summary>Members that start at one point all lie on a kernel's switch, and part at no scale of time.</summary>
    private static bool StartsOnKernelsSwitch(Model model) =>
        KernelSmoothing
            .Switches(model)
            .Any(node =>
                Graph
                    .Surface([node])
                    .Where(leaf => leaf.Op == Op.Copy)
                    .All(copy => !model.Initial.IsRandom(model.States.IndexOf(Algebra.Original(copy))))
            );

    /// <summary>The shortest time in which such an argument grows by its own size.</summary>
    private static double Duration(Model model)
    {
        var arguments = Graph.Surface(model.Coefficients).SelectMany(Poles.Critical);
        Expr[] durations = [.. arguments.Where(g => !g.HasState && g.MeanDepth > 0).Select(g => g / model.Speed(g))];
        return AtStart.Values(model, durations).Where(duration => duration > 0).Append(double.PositiveInfinity).Min();
    }
}
