using static System.FormattableString;

namespace McCub;

/// <summary>
/// The powers of the step h in a scheme's error on smooth problems. A solve eliminates those that its runs show.
/// </summary>
public sealed record Expansion
{
    /// <summary>The highest order, and the widest gap, that may be declared.</summary>
    public const double MaxOrder = 24;

    private Expansion(double order, double gap)
    {
        if (!(order > 0 && order <= MaxOrder))
        {
            throw new ArgumentOutOfRangeException(nameof(order), $"The order must be above 0, and at most {MaxOrder}.");
        }

        Order = order;
        Gap = gap;
    }

    /// <summary>h^2, h^4, h^6, ...: the error of a symmetric scheme.</summary>
    public static Expansion Even { get; } = Powers(2, gap: 2);

    /// <summary>The lowest power.</summary>
    public double Order { get; }

    /// <summary>From each power to the next, or 0 if the error has no expansion.</summary>
    public double Gap { get; }

    internal bool HasPowers => Gap > 0;

    /// <summary>Whether each further run gains two orders, so that the steps need not double.</summary>
    internal bool IsEven => this == Even;

    /// <summary>What is left once the lowest power is eliminated.</summary>
    internal Expansion Rest => Remainder ?? new(Math.Min(Order + Gap, MaxOrder), Gap);

    /// <summary>What follows the lowest power, if it is not the next one.</summary>
    internal Expansion? Remainder { get; init; }

    /// <summary>h^order, h^(order + gap), h^(order + 2 gap), ...</summary>
    public static Expansion Powers(double order, double gap = 1) =>
        gap > 0 && gap <= MaxOrder
            ? new(order, gap)
            : throw new ArgumentOutOfRangeException(nameof(gap), $"The gap must be above 0, and at most {MaxOrder}.");

    /// <summary>An error that falls like h^order but not smoothly, so that it must not be extrapolated.</summary>
    public static Expansion Erratic(double order) => new(order, 0);

    /// <summary>The first powers.</summary>
    public override string ToString() =>
        HasPowers ? Invariant($"h^{Order}, h^{Order + Gap}, h^{Order + 2 * Gap}, ...") : Invariant($"O(h^{Order})");
}
