using McCub.Splittings;

namespace McCub.Stepping;

/// <summary>What a splitting takes from a problem beyond its model.</summary>
/// <param name="Patches">Where its reductions cut.</param>
/// <param name="Periods">The states in which the whole problem is periodic.</param>
/// <param name="Digits">How many digits the solve is after.</param>
internal sealed record SplitNeeds(PatchShape Patches, ImmutableArray<Period> Periods, double Digits)
{
    // With kinks, a step that is longer than this share of the time to the output gets more points.
    private const double ShortStep = 1.0 / 8;
    private const int FactorAtKink = 3;

    private const double SmallBudget = 400;

    /// <summary>Whether the drift has a pair kernel with a kink or a jump, which is met in every step.</summary>
    public bool HasRoughKernel { get; init; }

    /// <summary>The times that are so long before the next output that its kinks have been smoothed away.</summary>
    public Interval Lull { get; init; }

    /// <summary>The needs of one step.</summary>
    public SplitNeeds During(Interval step) => IsInLull(step) ? this with { Patches = Patches.WithoutKinks } : this;

    /// <summary>
    /// The budget of one step. Beyond a line, a smooth law needs far fewer nodes than its density does.
    /// </summary>
    public int Nodes(int budget, Interval step) =>
        IsInLull(step) && Patches.Dimension > 1 ? Math.Min(budget, (int)Math.Sqrt(SmallBudget * budget)) : budget;

    /// <summary>
    /// The partners in a budget. Beyond a line most nodes go to an output's kink, which a kernel does not need.
    /// </summary>
    public int Partners(int nodes) => Patches is { Dimension: > 1, Guides.HasKinks: true } ? (nodes + 3) / 4 : nodes;

    /// <summary>
    /// The Gauss points of a noise. Too few add a high power of the step to the error, which a solve sees among the
    /// others, and on a line they cost little. A kink also sees the gaps between points, unless finer rules blur them.
    /// </summary>
    public int Points(Interval interval)
    {
        var kinks = Patches.Guides;
        var usual = Math.Round(Patches.Dimension <= 1 ? 6 + Digits : (kinks.HasKinks ? 4.6 : 2.5) + 0.4 * Digits);
        var factor =
            kinks.EndsAtKink(interval) || (HasRoughKernel && Patches.Dimension <= 1) ? FactorAtKink
            : kinks.HasKinks ? Math.Sqrt(Math.Max(1, interval.Length / kinks.NextOutput(interval) / ShortStep))
            : 1;
        return Math.Min(Steps.MaxPoints, (int)Math.Round(usual * factor));
    }

    private bool IsInLull(Interval step) => step.Start >= Lull.Start && step.End <= Lull.End;
}
