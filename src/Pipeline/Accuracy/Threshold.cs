using McCub.Expressions;
using McCub.Solving;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>
/// Where the law stands to a kink, a jump or the point of a density. An output is flat while the whole law is on one
/// side, so runs that put the law in quite different places can read the same.
/// </summary>
/// <param name="Distance">The reading of the mean distance to it.</param>
/// <param name="Deviation">The reading of that distance's standard deviation.</param>
/// <param name="Stake">The reading of how much the output may change as the law crosses.</param>
internal sealed record Threshold(int Distance, int Deviation, int Stake)
{
    private const int MostInOutput = 8;

    // The law may yet move by this many times its last shift.
    private const double Margin = 3;

    /// <summary>The first thresholds of an output.</summary>
    /// <param name="formula">The output.</param>
    /// <param name="unit">The reading of its unit.</param>
    /// <param name="add">Makes a formula a reading.</param>
    public static Threshold[] Of(Expr formula, int unit, Func<Expr, int> add)
    {
        var nodes = Graph.Order([formula], node => node.Op == Op.Pair);
        var ofSwitches = nodes
            .Where(node => node.IsSwitch && node.HasState && !node.HasPair)
            .Select(node => node.SwitchingFunction)
            .Select(g => new Threshold(add(E(g)), add(Sd(g)), unit));
        var ofDensities = nodes
            .Where(node => node.Op == Op.Spike)
            .Select(spike => new Threshold(
                add(E(spike.Left) - spike.Right),
                add(Sd(spike.Left)),
                add(1 / Sd(spike.Left))
            ));
        return [.. ofSwitches.Concat(ofDensities).Take(MostInOutput)];
    }

    /// <summary>The stake, if the last run shifted the law by more than its width, and it may yet cross.</summary>
    public double Risk(int time, ComparedRuns<Run> runs)
    {
        var distance = runs.Finest.Mean(time, Distance);
        var deviation = runs.Finest.Mean(time, Deviation);
        var shift = Math.Abs(distance - runs.Levels[^2].Mean(time, Distance));
        var mayCross = deviation > 0 && shift > deviation && Margin * shift > Math.Abs(distance);
        return mayCross ? runs.Finest.Mean(time, Stake) : 0;
    }
}
