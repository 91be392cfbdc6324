using McCub.Assumptions;
using McCub.Expressions;
using McCub.Kernels;
using McCub.Models;
using McCub.Switches;
using static McCub.Notation;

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

    private const int RulePoints = 3;
    private const int MostNodes = 10_000;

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
        Expr[] arguments =
        [
            .. Graph.Surface(model.Coefficients).SelectMany(Poles.Critical).Where(g => !g.HasState && g.MeanDepth > 0),
        ];
        if (arguments.Length == 0 || Frontier.InitialNodes(model, RulePoints) > MostNodes)
        {
            return double.PositiveInfinity;
        }

        var speeds = Derivatives.Along(arguments, Speed);
        var durations = new Expectations(arguments.Zip(speeds, (g, speed) => g / speed), model.States);
        var values = durations.Evaluate(Frontier.Start(model, RulePoints), Workers.One);
        return values.Where(duration => duration > 0).Append(double.PositiveInfinity).Min();

        Expr Speed(Expr leaf) =>
            Graph.IsMean(leaf) ? E(Algebra.Sum(model.Generator(leaf.Left)))
            : leaf == Time ? 1
            : 0;
    }
}
