using MathNet.Numerics.Distributions;
using McCub.Expressions;
using McCub.Solving;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>
/// Where the law stands to a kink, a jump or the point of a density. An output is flat while the whole law is on one
/// side, so runs that give the law quite different places or widths can read the same.
/// </summary>
/// <param name="Distance">The reading of the mean distance to it.</param>
/// <param name="Deviation">The reading of that distance's standard deviation.</param>
/// <param name="Stake">The reading of how much the output may change as the law crosses.</param>
internal sealed record Threshold(int Distance, int Deviation, int Stake)
{
    private const int MostInOutput = 8;

    // The law may yet move and widen by this many times what it did in the last run.
    private const double Margin = 3;

    // An extrapolation does not foresee a tail that grows by more than this.
    private const double MostGrowth = 100;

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

    /// <summary>
    /// The stake, if the last run shifted the law by more than its width, and it may yet cross. Else the share of it
    /// that a normal law's tail may yet carry across, if the runs have seen next to none of that.
    /// </summary>
    public double Risk(int time, ComparedRuns<Run> runs)
    {
        var (distance, shift) = Last(Distance);
        var (deviation, widening) = Last(Deviation);
        var mayCross = shift > deviation && Margin * shift > distance;
        var seen = Tail(distance / deviation);
        var feared = Tail((distance - Margin * shift) / (deviation + Margin * widening));
        var share =
            mayCross ? 1
            : feared > MostGrowth * seen ? feared
            : 0;
        return deviation > 0 && share > 0 ? share * runs.Finest.Mean(time, Stake) : 0;

        (double Size, double Change) Last(int reading)
        {
            var finest = runs.Finest.Mean(time, reading);
            return (Math.Abs(finest), Math.Abs(finest - runs.Levels[^2].Mean(time, reading)));
        }
    }

    private static double Tail(double z) => Normal.CDF(0, 1, -z);
}
