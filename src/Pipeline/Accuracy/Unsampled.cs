using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>What all replicas of a sample may have missed, and so does not show in their scatter.</summary>
internal static class Unsampled
{
    // An event that should happen this often in a sample fails to once in a hundred.
    private const double MostMissed = 4.6;

    // Sixteen replicas tell the index of a tail only roughly, so it is taken at this share of what they show.
    private const double Caution = 0.7;
    private const double HeaviestTail = 1.05;

    /// <summary>A bound on that part of an output, at one of a run's times.</summary>
    public static double Of(Run sample, int time, OutputReadings readings) =>
        Math.Max(RareEvent(sample, time, readings), HeavyTail(sample, time, readings));

    /// <summary>If an event is too rare to be met, most replicas read the same.</summary>
    private static double RareEvent(Run sample, int time, OutputReadings readings)
    {
        var replicas = sample.Across(time, readings.Smoothings[^1].Value);
        var areAlike = 2 * replicas.CountBy(value => value).Max(same => same.Value) > replicas.Length;
        return readings.Smoothings.Length > 1 && areAlike
            ? MostMissed / replicas.Length / sample.Ledger.PeakNodes * sample.Mean(time, readings.Unit)
            : 0;
    }

    /// <summary>
    /// Under a tail of index a below 2, the largest member makes both a replica's deviation and the standard error.
    /// The deviations then follow Frechet's law, whose logarithm scatters by pi / (a sqrt 6), and the members beyond
    /// the largest add a / (a - 1) times its share.
    /// </summary>
    private static double HeavyTail(Run sample, int time, OutputReadings readings)
    {
        var logs = Array.ConvertAll(sample.Across(time, readings.Deviation), Math.Log);
        var scatter = Replicas.StandardError(logs) * Math.Sqrt(logs.Length);
        var index = Math.Max(HeaviestTail, Caution * Math.PI / Math.Sqrt(6) / scatter);
        var standardError = Replicas.StandardError(sample.Across(time, readings.Smoothings[^1].Value));
        return index < 2 && readings.Spreads.Length == 0 ? index / (index - 1) * standardError : 0;
    }
}
