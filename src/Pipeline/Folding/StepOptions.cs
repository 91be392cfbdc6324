using McCub.Kernels;

namespace McCub;

/// <summary>How a step does its work.</summary>
public sealed record StepOptions
{
    /// <summary>The ODE solver's error on one segment of a path, relative to the spread of the states.</summary>
    public double OdeTolerance
    {
        get;
        init =>
            field = value is > 0 and < 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), "The ODE tolerance must lie between 0 and 1.");
    } = 1e-11;

    /// <summary>The most threads to use; by default, all cores. It changes no bit of a result.</summary>
    public int Threads
    {
        get => Workers.Threads;
        init =>
            Workers =
                value > 0
                    ? Workers.Of(value)
                    : throw new ArgumentOutOfRangeException(nameof(value), "At least one thread is needed.");
    }

    /// <summary>Makes a step that is under way return <see cref="Interrupted"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    internal static StepOptions Default { get; } = new();

    internal Workers Workers { get; init; } = Workers.All;

    internal Buffers? Buffers { get; init; }

    /// <summary>How many substeps may be tried on one segment before it counts as too stiff.</summary>
    internal int MostAttempts { get; init; } = 100_000;
}
