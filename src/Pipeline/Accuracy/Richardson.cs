namespace McCub.Accuracy;

/// <summary>
/// Richardson extrapolation of runs that double their steps. It trusts an order only where it sees it.
/// </summary>
internal static class Richardson
{
    // How far an observed order may lie from the assumed one, and from one that was not assumed.
    private const double Agreement = 0.35;
    private const double CloseAgreement = 0.15;

    private const double Margin = 1.5;
    private const double MarginOfClosePowers = 5;

    // Differences that shrink more slowly than this, or grow, are taken to shrink at this rate.
    private const double SlowestRatio = 1.1;

    /// <summary>Examines at least three values whose error should have the declared powers.</summary>
    /// <param name="values">The runs' values, the finest last.</param>
    /// <param name="declared">The powers.</param>
    /// <param name="noise">The size of differences that mean nothing.</param>
    public static Extrapolation Examine(double[] values, Expansion declared, double noise)
    {
        var found = Find(values, declared, noise);
        double[] weights = [.. values.Select((_, run) => found.Powers.Aggregate(Only(run), Eliminate)[^1])];
        var closeness = HasClosePowers(declared) ? MarginOfClosePowers : 1;
        return new(weights, closeness * found.Error, found.Order) { Surprises = found.Surprises };

        double[] Only(int run) => [.. values.Select((_, i) => i == run ? 1.0 : 0)];
    }

    /// <summary>Whether the last four values converge steadily with about this order, or a higher one.</summary>
    public static bool ShowsTwice(double[] values, double order)
    {
        if (values.Length < 4)
        {
            return false;
        }

        var changes = Changes.Of(values);
        return Math.Min(changes.Order, changes.EarlierOrder) >= order - Agreement && changes.IsSteady(2 * Agreement);
    }

    /// <summary>Whether the last three values show about this order. Their steps need not double.</summary>
    public static bool EndsWithOrder(int[] steps, double[] values, double order)
    {
        var seen = Ratio(back => values[^back]);
        return seen >= RatioAt(order - Agreement) && seen <= RatioAt(order + Agreement);

        double RatioAt(double power) => Ratio(back => Math.Pow(steps[^back], -power));

        static double Ratio(Func<int, double> last) => (last(3) - last(2)) / (last(2) - last(1));
    }

    /// <summary>Powers that lie close together can cancel over several runs, or pass for a lower one.</summary>
    private static bool HasClosePowers(Expansion declared) => declared is { HasPowers: true, Gap: < 1 };

    private static Finding Find(double[] values, Expansion declared, double noise)
    {
        var changes = Changes.Of(values);
        var isNoise = changes.Envelope(declared.Order) <= noise;
        var isSurprising =
            !isNoise && changes.IsSteady(CloseAgreement) && Math.Abs(changes.Order - declared.Order) > Agreement;
        Surprise[] surprises = isSurprising ? [new(declared.Order, changes.Order)] : [];
        if (!declared.HasPowers)
        {
            return new([], ErraticError(changes, declared.Order, isNoise), changes.Order) { Surprises = surprises };
        }

        if (isNoise)
        {
            return new([], changes.Envelope(declared.Order), double.NaN);
        }

        // A whole power that comes too early takes the place of the declared one, and any may follow it.
        var whole = Math.Round(changes.Order);
        var isWhole = whole >= 1 && Math.Abs(changes.Order - whole) <= CloseAgreement;
        var isEarly = isSurprising && isWhole && whole < declared.Order && !HasClosePowers(declared);
        var found = Extrapolate(values, isEarly ? Expansion.Powers(whole) : declared, noise);
        return isSurprising ? found with { Surprises = surprises } : found;
    }

    /// <summary>The values with the term in h^power removed: one fewer.</summary>
    private static double[] Eliminate(double[] values, double power)
    {
        var better = new double[values.Length - 1];
        for (var i = 0; i < better.Length; i++)
        {
            better[i] = values[i + 1] + (values[i + 1] - values[i]) / (Math.Pow(2, power) - 1);
        }

        return better;
    }

    private static Finding Extrapolate(double[] values, Expansion assumed, double noise)
    {
        var changes = Changes.Of(values);
        var ratio = Math.Pow(2, assumed.Order);

        // The leading term may be absent, but the next must then show twice: one small difference can be chance.
        var startsLater =
            assumed.Rest.HasPowers
            && Math.Abs(changes.Order - assumed.Rest.Order) <= Agreement
            && changes.IsSteady(Agreement);
        var present = startsLater ? assumed.Rest : assumed;
        var power = present.Order;
        var agrees = Math.Abs(changes.Order - power) <= Agreement;

        // Where the order is as assumed, the correction bounds the error of the corrected value. But just after a
        // change of sign, one ratio can agree by chance.
        var isCredible = agrees && !(changes.First * changes.Second < 0);
        var error = isCredible ? Margin * Math.Abs(changes.Last) / (ratio - 1) : Tail(changes, ratio);
        var plain = new Finding(agrees ? [power] : [], error, changes.Order);
        var isNear = changes.Order > power - 1 && changes.Order < present.Rest.Order + 0.5;

        // Coarse runs can hide the leading term under a later one, so that must show a third time before it is trusted.
        var mayHide = startsLater && !ShowsTwice(values[..^1], power);
        if (values.Length <= 3 || !isNear || mayHide)
        {
            return plain;
        }

        // The corrected values may show a better bound. If they show the next power, that explains a near miss too.
        var deeper = Find(Eliminate(values, power), present.Rest, noise);
        return deeper.Error < plain.Error && (agrees || deeper.Powers.Length > 0)
            ? deeper with
            {
                Powers = [power, .. deeper.Powers],
                Order = changes.Order,
            }
            : plain;
    }

    /// <summary>A bound for an error that is at best of this order, whichever of the last changes is typical.</summary>
    private static double ErraticError(Changes changes, double order, bool isNoise)
    {
        var ratio = Math.Pow(2, order);
        var fromFirst = changes.HasFirst ? Math.Abs(changes.First) / Math.Pow(4, order) : 0;
        var bound = Math.Max(changes.Envelope(order), fromFirst) * 2 / (ratio - 1);
        return isNoise ? bound : Math.Max(bound, Tail(changes, ratio));
    }

    /// <summary>
    /// The sum of all differences still to come, with a margin, if they go on as the last three did. The last one
    /// counts as no smaller than the earlier ones predict, for two runs can agree by chance.
    /// </summary>
    private static double Tail(Changes changes, double assumedRatio)
    {
        var (a, b, c) = (Math.Abs(changes.First), Math.Abs(changes.Second), Math.Abs(changes.Last));
        var isMonotone = changes.Order > 0 && (!changes.HasFirst || changes.EarlierOrder > 0) && c > 0;
        var seen =
            !changes.HasFirst ? b / c
            : isMonotone ? Math.Min(a / b, b / c)
            : Math.Min(Math.Sqrt(Math.Max(a, b) / c), Math.Max(a / b, 2));
        var ratio = Math.Clamp(double.IsNaN(seen) ? 0 : seen, SlowestRatio, Math.Max(SlowestRatio, assumedRatio));
        var terms = isMonotone ? Math.Max(0.5, 2 / (ratio - 1)) : Math.Max(1, 3 / (ratio - 1));
        return Math.Max(c, b / ratio) * terms;
    }

    /// <summary>
    /// The powers that were seen in the error, and so may be eliminated, and what is left of it then.
    /// </summary>
    private sealed record Finding(double[] Powers, double Error, double Order)
    {
        public Surprise[] Surprises { get; init; } = [];
    }

    /// <summary>The last three differences between runs. The first is NaN if there are only three runs.</summary>
    private readonly record struct Changes(double First, double Second, double Last)
    {
        public bool HasFirst => !double.IsNaN(First);

        /// <summary>The order that the last two show, or NaN if their signs differ.</summary>
        public double Order => Math.Log2(Second / Last);

        public double EarlierOrder => Math.Log2(First / Second);

        public static Changes Of(double[] values) =>
            new(
                values.Length > 3 ? values[^3] - values[^4] : double.NaN,
                values[^2] - values[^3],
                values[^1] - values[^2]
            );

        public bool IsSteady(double within) => Math.Abs(Order - EarlierOrder) <= within;

        /// <summary>The last difference, or what the one before predicts for it if that is more.</summary>
        public double Envelope(double order) => Math.Max(Math.Abs(Last), Math.Abs(Second) / Math.Pow(2, order));
    }
}
