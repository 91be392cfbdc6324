namespace McCub;

/// <summary>What a solve must reach, and what it may spend.</summary>
public sealed record SolveOptions
{
    /// <summary>The most output times that one solve takes.</summary>
    public const int MaxTimes = 10_000;

    /// <summary>The parts of the scheme that the user fixes.</summary>
    public Scheme Scheme { get; init; } = new();

    /// <summary>
    /// Each output is to be within this plus <see cref="RelativeTolerance"/> times its size. The default is 1e-6, or
    /// 1e-4 beyond two states, times the size of the output's terms where that is below 1.
    /// </summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>See <see cref="AbsoluteTolerance"/>. The default is 1e-6, or 1e-4 beyond two states.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>
    /// When to stop refining and give the best answer so far. It does not apply to a fixed number of steps.
    /// <see cref="Timeout.InfiniteTimeSpan"/> sets no limit.
    /// </summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Times between 0 and the horizon at which the outputs are wanted too.</summary>
    public ImmutableArray<double> Times { get; init; } = [];

    /// <summary>The most threads to use, or null for all cores. It changes no bit of a result.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives the best answer so far after each refinement.</summary>
    public IProgress<Solution>? Progress { get; init; }

    /// <summary>Ends the solve early, with the best answer so far if there is one.</summary>
    public CancellationToken Cancellation { get; init; }
}
