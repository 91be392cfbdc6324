using McCub.Kernels;
using static McCub.Notation;

namespace McCub.Solving;

/// <summary>The means of some functions of the states, and their standard deviations, at one time of a run.</summary>
internal sealed record Waypoint(double Time, double[] Means, double[] Deviations);

/// <summary>Takes waypoints. They show what the outputs alone cannot: how a run got where it ended.</summary>
/// <param name="means">The expectations to follow.</param>
/// <param name="states">The model's states.</param>
internal sealed class Tracker(ImmutableArray<Expr> means, ImmutableArray<Expr> states)
{
    // A sample's step is cheap beside a waypoint, and its noise hides all but lasting differences.
    private const int MostWaypoints = 512;
    private const int MostOfSamples = 8;

    private readonly Expectations moments = new([.. means, .. means.Select(mean => Var(mean.Left))], states);

    public static Tracker None { get; } = new([], []);

    /// <summary>Where an expectation stands in a waypoint.</summary>
    public int IndexOf(Expr mean) => means.IndexOf(mean);

    /// <summary>The waypoint after this many of a run's steps, if one is due.</summary>
    public Waypoint[] At(Frontier frontier, int step, int steps, Workers workers)
    {
        var stride = 1 + (steps - 1) / (frontier.IsSample ? MostOfSamples : MostWaypoints);
        if (means.IsEmpty || (step % stride != 0 && step != steps))
        {
            return [];
        }

        var values = moments.Evaluate(frontier, workers);
        return [new(frontier.Time, values[..means.Length], Array.ConvertAll(values[means.Length..], Math.Sqrt))];
    }
}
