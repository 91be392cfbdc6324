namespace McCub;

/// <summary>
/// Two arrays that a run's frontiers take in turn, because fresh memory costs a particle more than its step does.
/// This is only for a run that owns its frontiers and keeps none but the last: a user's scan never has one.
/// </summary>
internal sealed class Buffers
{
    private double[] older = [], newer = [];

    /// <summary>An array of this length that is not the one handed out last. It is not cleared.</summary>
    public double[] Next(int length)
    {
        (older, newer) = (newer, older.Length == length ? older : GC.AllocateUninitializedArray<double>(length));
        return newer;
    }
}
