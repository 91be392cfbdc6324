using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>
/// Jumps in a drift that no noise carries anything across, as at a threshold of a mean. Where both sides point at such
/// a jump, the solution slides along it, which no ODE solver can follow. A steep ramp in its place finds the mixture of
/// the two sides that does so, which is Filippov's solution.
/// </summary>
internal sealed class Sliding(Model model)
{
    // Each costs a few passes over the drift.
    private const int MostJumps = 128;

    private static readonly Expr Share = State("(share)");

    /// <summary>A ramp for each jump that can hold, as wide as the jump's two sides close in within a time.</summary>
    public static Dictionary<Expr, Expr> Ramps(Model model, double time)
    {
        var sliding = new Sliding(model);
        var jumps = Graph.Surface(model.WrittenDrift).Where(node => IsUncrossed(model, node)).Take(MostJumps);
        return jumps.ToDictionary(jump => jump, jump => sliding.Ramp(jump, time));
    }

    private static bool IsUncrossed(Model model, Expr node) =>
        node is { IsJump: true, IsOfTimeAlone: false, HasCopy: false, HasPair: false }
        && model.VarianceRate(node.Left).IsZero;

    private Expr Ramp(Expr jump, double time)
    {
        var width = time * Max(-Speed(jump.Left, Gap(jump)), 0);
        return Derivatives.AreKnown([width]) ? If(width > 0, Min(Max(0.5 + jump.Left / width, 0), 1), jump) : jump;
    }

    /// <summary>What the drift gains across a jump, or nothing if its sides cannot be mixed.</summary>
    private ImmutableArray<Expr> Gap(Expr jump)
    {
        var gap = Derivatives.Along([.. model.WrittenDrift.Select(Mixed)], leaf => leaf == Share ? 1 : 0);
        var isInNoise = Graph.Surface(model.NoiseCoefficients.Select(Mixed)).Contains(Share);

        // A side may have no value beyond the jump.
        var isUsable =
            !isInNoise && !Graph.Surface(gap).Exists(node => node == Share || node.HasPair || node.MayOverflow);
        return isUsable ? gap : [.. gap.Select(_ => Expr.Zero)];

        Expr Mixed(Expr coefficient) => SameThreshold.Mixed(coefficient, jump.Left, Share);
    }

    /// <summary>How fast a formula of states and means changes if all members follow a field.</summary>
    private Expr Speed(Expr formula, ImmutableArray<Expr> field) => Derivatives.Along([formula], leaf => leaf.Op switch
            {
                Op.State => field[model.States.IndexOf(leaf)],
                Op.Mean => E(Speed(leaf.Left, field)),
                _ => 0,
            })[0];
}
