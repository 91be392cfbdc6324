namespace McCub;

/// <summary>The time from <paramref name="Start"/> to <paramref name="End"/>: one step of a partition.</summary>
/// <param name="Start">The earlier time.</param>
/// <param name="End">The later time.</param>
public readonly record struct Interval(double Start, double End)
{
    /// <summary>The time that passes.</summary>
    public double Length => End - Start;

    /// <summary>Its two halves, or none if no double lies between its ends.</summary>
    internal Interval[] Halves() =>
        Start + Length / 2 is var middle && Start < middle && middle < End
            ? [new(Start, middle), new(middle, End)]
            : [];
}
