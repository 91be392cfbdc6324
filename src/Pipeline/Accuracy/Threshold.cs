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

    // The law may yet move and widen by this many times what it did in the last run. If that was more than in the run
    // before, the margin grows alike, by up to the next factor.
    private const double Margin = 3;
    private const double MostTakeOff = 10;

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
    /// The stake, if the runs may yet shift the law across, and by several times its width. Else the share of it that
    /// a normal law's tail may yet carry across, if the runs have seen next to none of that.
    /// </summary>
    public double Risk(int time, ComparedRuns<Run> runs)
    {
        var (distance, shift) = Last(Distance);
        var (deviation, widening) = Last(Deviation);
        var mayCross = shift > Margin * deviation && shift > distance;
        var seen = Tail(distance / deviation);
        var feared = Tail((distance - shift) / (deviation + widening));
        var share =
            mayCross ? 1
            : feared > MostGrowth * seen ? feared
            : 0;
        return deviation > 0 && share > 0 ? share * runs.Finest.Mean(time, Stake) : 0;

        (double Size, double ToCome) Last(int reading) =>
            (
                Math.Abs(runs.Finest.Mean(time, reading)),
                ToCome([.. runs.Levels.Select(run => run.Mean(time, reading))])
            );
    }

    /// <summary>How far a reading may yet move, given its values in ever finer runs.</summary>
    private static double ToCome(double[] values)
    {
        var last = Math.Abs(values[^1] - values[^2]);
        var earlier = Math.Abs(values[^2] - values[^3]);
        return Margin * last * (last > earlier ? Math.Min(last / earlier, MostTakeOff) : 1);
    }

    private static double Tail(double z) => Normal.CDF(0, 1, -z);
}
