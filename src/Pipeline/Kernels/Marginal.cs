namespace McCub.Kernels;

/// <summary>The law of one formula on a cloud: its smoothed density, and its quantiles.</summary>
internal sealed class Marginal
{
    // The width of a density for which none is given, in standard deviations.
    private const double UsualWidth = 0.25;

    // So many densities repay condensing the nodes first.
    private const int ManyPlaces = 32;

    // The kernels of a map on this many nodes stay in the cache.
    private const int Stretch = 512;

    // Both are padded to whole vectors, with no weight.
    private readonly double[] values;
    private readonly double[] weights;
    private readonly Lazy<(double[] Values, double[] Weights)> ordered;

    public Marginal(double[] values, ImmutableArray<double> weights)
    {
        // A light node may have lost its way.
        this.weights = new double[Simd.Padded(values.Length)];
        this.values = new double[this.weights.Length];
        var typical = values[weights.IndexOf(weights.Max())];
        for (var i = 0; i < this.values.Length; i++)
        {
            var counts = i < values.Length && (double.IsFinite(values[i]) || weights[i] >= Precision.NegligibleWeight);
            (this.values[i], this.weights[i]) = counts ? (values[i], weights[i]) : (typical, 0);
        }

        var spread = Spread.Of(new Cloud(this.values, this.weights))[0];
        Deviation =
            spread.Deviation > 64 * Precision.Epsilon * Math.Abs(spread.Centre) ? spread.Deviation : 0 * spread.Centre;
        ordered = new(Ordered);
    }

    /// <summary>The standard deviation, which is 0 for what is constant but for rounding.</summary>
    public double Deviation { get; }

    /// <summary>The smoothed density at some places. What is not random has none, and gets 0.</summary>
    public double[] Densities(double[] at, double width) =>
        Array.ConvertAll(at, Smoothed(Length(width), condenses: at.Length > ManyPlaces).Density);

    /// <summary>The smoothed joint density with another formula on the same cloud, at every pair of places.</summary>
    public double[,] JointDensities(Marginal other, double[] at, double[] otherAt, double width)
    {
        var densities = new double[at.Length, otherAt.Length];
        var (row, columns) = (new double[Stretch], new double[Stretch * otherAt.Length]);
        for (var first = 0; first < values.Length; first += Stretch)
        {
            var count = Math.Min(Stretch, values.Length - first);
            for (var j = 0; j < otherAt.Length; j++)
            {
                Bell.Fill(other.values.AsSpan(first, count), otherAt[j], other.Length(width), Column(j));
            }

            for (var i = 0; i < at.Length; i++)
            {
                Bell.Fill(values.AsSpan(first, count), at[i], Length(width), row.AsSpan(0, count));
                Bell.Weigh(row.AsSpan(0, count), weights.AsSpan(first, count));
                for (var j = 0; j < otherAt.Length; j++)
                {
                    densities[i, j] += Bell.Dot(row.AsSpan(0, count), Column(j));
                }
            }

            Span<double> Column(int j) => columns.AsSpan(j * Stretch, count);
        }

        return densities;
    }

    /// <summary>
    /// Where the values are logarithms: below the lowest node, the density of a law that is as dense down to 0 as it is
    /// up to a few times that node. Elsewhere, 0.
    /// </summary>
    public double Fringe(double at)
    {
        var (places, shares) = ordered.Value;
        var lowest = places[Array.FindIndex(shares, share => share > 0)];
        return at < lowest ? shares.TakeWhile((_, i) => places[i] <= lowest + 1).Sum() * Math.Exp(at - lowest - 1) : 0;
    }

    /// <summary>The quantiles of the smoothed law, or without a width the nodes' own.</summary>
    public double[] Quantiles(double[] levels, double width)
    {
        var smoothed = Smoothed(Deviation * width, condenses: true);
        return Array.ConvertAll(levels, level => smoothed.Quantile(level, guess: OwnQuantile(level)));
    }

    private double OwnQuantile(double level)
    {
        var (places, shares) = ordered.Value;
        var (i, below) = (0, shares[0]);
        while (below < level && i + 1 < places.Length)
        {
            below += shares[++i];
        }

        return places[i];
    }

    private SmoothedMarginal Smoothed(double length, bool condenses)
    {
        var (places, shares) = condenses && length > 0 ? Condensation.Of(ordered.Value, 2 * length) : ordered.Value;
        return new(places, shares, length);
    }

    private double Length(double width) => Deviation * (width > 0 ? width : UsualWidth);

    private (double[] Values, double[] Weights) Ordered()
    {
        double[] places = [.. values];
        double[] shares = [.. weights];
        Array.Sort(places, shares);
        return (places, shares);
    }
}
