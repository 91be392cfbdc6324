using static System.FormattableString;

namespace McCub.Solving;

/// <summary>What one run gave.</summary>
/// <param name="Readings">What was read off its frontiers, by replica, output time and reading.</param>
/// <param name="Ledger">The worst of the replicas' ledgers.</param>
internal sealed record Run(double[][][] Readings, Ledger Ledger)
{
    // Below this, a weight is lost in the rounding of the total.
    private const double NotableWeight = 1e-15;

    /// <summary>The waypoints of each replica.</summary>
    public Waypoint[][] Tracks { get; init; } =
    [
        [],
    ];

    /// <summary>The last frontier of each replica, or none if they are too large to keep.</summary>
    public Frontier[] Ends { get; init; } = [];

    public static Run Join(List<Run> replicas) =>
        new(
            [.. replicas.SelectMany(run => run.Readings)],
            replicas[0].Ledger with
            {
                OdeError = replicas.Max(run => run.Ledger.OdeError),
                DroppedWeight = replicas.Max(run => run.Ledger.DroppedWeight),
                TruncatedWeight = replicas.Max(run => run.Ledger.TruncatedWeight),
                PeakNodes = replicas.Max(run => run.Ledger.PeakNodes),
            }
        )
        {
            Tracks = [.. replicas.SelectMany(run => run.Tracks)],
            Ends = replicas.TrueForAll(run => run.Ends.Length > 0) ? [.. replicas.SelectMany(run => run.Ends)] : [],
        };

    /// <summary>The run without its later waypoints.</summary>
    public Run Until(double time) =>
        this with
        {
            Tracks = Array.ConvertAll(Tracks, track => Array.FindAll(track, point => point.Time <= time)),
        };

    /// <summary>One reading in every replica.</summary>
    public double[] Across(int time, int reading) => Array.ConvertAll(Readings, replica => replica[time][reading]);

    public double Mean(int time, int reading) => Replicas.Mean(Across(time, reading));

    /// <summary>Whether both runs read the very same at the horizon.</summary>
    public bool Repeats(Run other) => Readings[0][^1].AsSpan().SequenceEqual(other.Readings[0][^1]);

    public IEnumerable<string> Warnings(OutputReader reader)
    {
        var inOutputs = Readings[0].Select((_, time) => Mean(time, reader.Truncated)).Max();
        var truncated = Math.Max(Ledger.TruncatedWeight, inOutputs);
        if (truncated > NotableWeight)
        {
            yield return Invariant($"a root of a negative number was taken as 0 on a weight of up to {truncated:G2}");
        }

        if (Ledger.DroppedWeight > NotableWeight)
        {
            yield return Invariant($"far nodes of total weight {Ledger.DroppedWeight:G2} could not be followed")
                + " and were dropped";
        }
    }
}
