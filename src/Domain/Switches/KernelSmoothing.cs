using McCub.Expressions;
using McCub.Models;

namespace McCub.Switches;

/// <summary>
/// The true average of a kernel with a kink or a jump is smooth, but its sum over nodes is not. So the switch is
/// smoothed over a few gaps between nodes. The bias falls with those, and is measured as part of their error.
/// </summary>
internal static class KernelSmoothing
{
    // The width is this many standard deviations with one node, and shrinks more slowly than the gaps.
    private const double Widest = 6.5;
    private const double PowerOfGaps = 0.75;

    /// <summary>The width for this many nodes in this many random states.</summary>
    public static double Width(int nodes, int dimension) =>
        Widest * Math.Pow(nodes, -PowerOfGaps / Math.Max(1, dimension));

    public static IEnumerable<Expr> Switches(Model model) =>
        Graph.Surface(Graph.Pairs(model.Coefficients)).Where(node => node.IsSwitch && node.HasCopy);

    /// <summary>The model with its kernels smoothed, in the calculus that it was written in.</summary>
    public static Model Of(Model model, double width) =>
        Switches(model).Any()
            ? model.WithCoefficients(formula => Smoothing.OfKernels(formula, new(width, Scales.Variance, AtomProbe: 0)))
            : model;
}
