namespace McCub;

/// <summary>The marginal density of one or two states on a grid.</summary>
public sealed class DensityGrid
{
    /// <summary>The most points times output times that a grid may have.</summary>
    public const int MaxValues = 200_000;

    internal DensityGrid() { }

    /// <summary>The states, and the places along each.</summary>
    public ImmutableArray<Axis> Axes { get; internal init; }

    /// <summary>At each output time and the horizon, an estimate for every point, with the last axis fastest.</summary>
    public ImmutableArray<Snapshot> Series { get; internal init; }

    /// <summary>Why its solve ended.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>What the user should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }
}
