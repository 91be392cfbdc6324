namespace McCub.Accuracy;

/// <summary>With steps of many relaxation times, runs can agree with each other and all be wrong.</summary>
internal static class Stiffness
{
    // The most relaxation times in a step of the finest run. Euler's method must be stable in the coarsest too.
    private const double Most = 2;
    private const double MostOfFirstOrder = 0.25;

    // On a tree whose runs double their steps, the three finest must resolve the rate. Longer steps crush the tails
    // alike.
    private const double MostOfDoubling = 0.5;

    /// <summary>By what factor the step that ends at a time is too long, given the model's rate then.</summary>
    public static double Excess(Recipe recipe, Partition partition, double time, double rate) =>
        StepsNeeded(recipe, StepBefore(partition, time), rate);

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

    private static double StepBefore(Partition partition, double time)
    {
        var found = partition.Times.BinarySearch(time);
        var end = found < 0 ? ~found : found;
        return end > 0 ? partition.Times[end] - partition.Times[end - 1] : 0;
    }
}
