using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>With steps of many relaxation times, runs can agree with each other and all be wrong.</summary>
/// <param name="Rates">The model's typical rate at each output time.</param>
/// <param name="RateOfPeaks">The rate of its narrow peaks, which says nothing of how fast the law relaxes.</param>
/// <param name="PaceOfPeaks">One over the shortest time in which members cross a peak or a slope.</param>
/// <param name="Excesses">By what factor the steps before each of those times are too long.</param>
internal sealed record Stiffness(double[] Rates, double RateOfPeaks, double PaceOfPeaks, double[] Excesses)
{
    /// <summary>
    /// The most relaxation times in a step of the finest run. At the rate Most / d, no scheme's step is longer than d.
    /// </summary>
    public const double Most = 2;

    // Euler's method must be stable in the coarsest run too.
    private const double MostOfFirstOrder = 0.25;

    // On a tree whose runs double their steps, the three finest must resolve the rate. Longer steps crush the tails
    // alike.
    private const double MostOfDoubling = 0.5;

    // Short steps, as after a late switch, make up for long ones only once this many relaxation times have passed.
    private const double Memory = 16;

    public static Stiffness Of(Plan plan, ReadingLayout layout, Partition partition, Run run)
    {
        var ofPulses = layout.Passages.Rate(run.Tracks[0], layout.Tracker);
        var (ofPeaks, pace) = layout.Peaks.InDynamics(run);
        double[] rates = [.. plan.Times.Select((_, time) => Math.Max(run.Mean(time, layout.Rate), ofPulses))];
        var ends = plan.Times.Select(time => Math.Min(time, plan.EndOfLongSteps));
        var excesses = ends.Zip(rates, (end, rate) => Excess(plan.Recipe, partition, end, Math.Max(rate, ofPeaks)));
        return new(rates, ofPeaks, pace, [.. excesses]);
    }

    /// <summary>By what factor the steps before a time are too long, given the model's rate then.</summary>
    public static double Excess(Recipe recipe, Partition partition, double time, double rate) =>
        StepsNeeded(recipe, LongestStep(partition, time, Memory / rate), rate);

    /// <summary>The fewest steps for a span of time.</summary>
    public static double StepsNeeded(Recipe recipe, double span, double rate) =>
        rate
        * span
        / recipe switch
        {
            { Expansion.Order: <= 1, NodeUse: not NodeUse.None } => MostOfFirstOrder,
            { Expansion: { Order: >= 2, IsEven: false }, NodeUse: NodeUse.Budget } => MostOfDoubling,
            _ => Most,
        };

    /// <summary>The longest step that reaches a time, or ends within a span before it.</summary>
    private static double LongestStep(Partition partition, double time, double span)
    {
        var times = partition.Times;
        var found = times.BinarySearch(time);
        var last = found < 0 ? ~found : found;
        return Enumerable
            .Range(0, last)
            .Select(back => last - back)
            .TakeWhile(end => end == last || time - times[end] < span)
            .Select(end => times[end] - times[end - 1])
            .DefaultIfEmpty()
            .Max();
    }
}
