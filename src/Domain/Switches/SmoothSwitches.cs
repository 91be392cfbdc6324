using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>
/// A smooth kink and jump at g = 0. Where g has a smooth density there, the bias is of the order of the width to the
/// power <see cref="StepProfile.Order"/>.
/// </summary>
/// <param name="Width">The width, in the units that follow.</param>
/// <param name="SquaredUnit">The square of a length on the scale of g.</param>
/// <param name="AtomProbe">
/// How much of a bump to add to each jump. It moves the output only if there is an atom at g = 0, which every width
/// would count as half and agree on.
/// </param>
internal sealed record SmoothSwitches(double Width, Func<Expr, Expr> SquaredUnit, double AtomProbe)
{
    public StepProfile Profile { get; init; } = StepProfile.Gaussian;

    /// <summary>
    /// A positive factor that g is multiplied by first. It moves no switch, and may even out the density.
    /// </summary>
    public Func<Expr, Expr> Gauge { get; init; } = _ => 1;

    /// <summary>The smooth max(g, 0).</summary>
    public Expr Ramp(Expr g)
    {
        var s = g * Scale(g);
        return g * Profile.Slope(s) + Width * Sqrt(SquaredUnit(g * Gauge(g))) / Gauge(g) * Profile.Rest(s);
    }

    /// <summary>The ramp's derivative. If g is 0 at every node, it has the switch's own value there.</summary>
    public Expr Step(Expr g, Expr @switch) => Step(g, new Threshold(0, @switch.Op == Op.NonNegative, @switch.IsJump));

    /// <summary>The same for a step at any value of g.</summary>
    public Expr Step(Expr g, Threshold threshold)
    {
        var s = (g - threshold.At) * Scale(g);
        var varies = Algebra.Root(SquaredUnit(g * Gauge(g)), 0);
        var isPassed = threshold.CountsAsAbove ? threshold.At <= 0 : threshold.At < 0;
        var step = Profile.Step(s) + (isPassed ? 0.5 : -0.5) * (1 - varies);
        return threshold.IsJump ? step + AtomProbe * varies * StepProfile.Bump(s) : step;
    }

    private Expr Scale(Expr g) => Gauge(g) * (Algebra.Root(SquaredUnit(g * Gauge(g)), -0.5) / Width);
}
