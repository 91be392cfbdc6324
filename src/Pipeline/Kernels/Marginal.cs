
using McCub.Switches;

namespace McCub.Kernels;

/// <summary>The law of one formula on a cloud: its smoothed density, and its quantiles.</summary>
internal sealed class Marginal
{
    // The width of a density for which none is given, in standard deviations.
    private const double UsualWidth = 0.25;

    private const int NewtonSteps = 5;

    // So many densities repay condensing the nodes first.
    private const int ManyPlaces = 32;

    private static readonly Expr Argument = Notation.State("(s)");
    private static readonly Kernel SmoothStep = Kernel.Interpreted([StepProfile.Gaussian.Step(Argument)], [Argument]);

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
    public double[] Densities(double[] at, double width)
    {
        var length = Length(width);
        var (places, shares) =
            at.Length > ManyPlaces && length > 0 ? Condensation.Of(ordered.Value, cell: 2 * length) : ordered.Value;
        var row = new double[places.Length];
        return Array.ConvertAll(at, Density);

        double Density(double place)
        {
            var (first, end) = WithinReach(places, place, length);
            var near = (first - first % Simd.Padding)..Simd.Padded(end);
            Bell.Fill(places.AsSpan(near), place, length, row.AsSpan(near));
            return Bell.Dot(shares.AsSpan(near), row.AsSpan(near), []) + 0 * Deviation;
        }
    }

    /// <summary>The density's kernel at each node. It is signed.</summary>
    public double[] Spike(double at, double width)
    {
        var row = new double[values.Length];
        Bell.Fill(values, at, Length(width), row);
        return row;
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

    /// <summary>The weighted sum of the product of two rows.</summary>
    public double Average(double[] row, double[] other) => Bell.Dot(weights, row, other);

    /// <summary>
    /// The nodes' own quantile, or with a width that of their smoothed law, by Newton's method from there.
    /// </summary>
    public double Quantile(double level, double width)
    {
        var (places, shares) = ordered.Value;
        var (i, below) = (0, shares[0]);
        while (below < level && i + 1 < places.Length)
        {
            below += shares[++i];
        }

        var (quantile, length) = (places[i], Deviation * width);
        for (var (n, move) = (0, length); n < NewtonSteps && Math.Abs(move) > 1e-7 * length; n++)
        {
            var density = Math.Max(Densities([quantile], width)[0], double.Epsilon);
            move = Math.Clamp((level - Below(quantile, length)) / density, -length, length);
            quantile += move;
        }

        return quantile + 0 * Deviation;
    }

    /// <summary>The smoothed weight below a place. Only the nodes within reach need the kernel.</summary>
    private double Below(double at, double length)
    {
        var (places, shares) = ordered.Value;
        var (first, end) = WithinReach(places, at, length);
        var far = shares.Take(first).Sum();
        if (first == end)
        {
            return far;
        }

        var near = new Cloud(Array.ConvertAll(places[first..end], place => (at - place) / length), shares[first..end]);
        return far + WeightedSums.Of(new NodeValues(SmoothStep, 1, [], near), Workers.One)[0];
    }

    private double Length(double width) => Deviation * (width > 0 ? width : UsualWidth);

    /// <summary>Which of the ordered nodes the kernel reaches.</summary>
    private static (int First, int End) WithinReach(double[] places, double at, double length)
    {
        return (IndexOf(at - Bell.Reach * length), IndexOf(at + Bell.Reach * length));

        int IndexOf(double place) => Array.BinarySearch(places, place) is var found && found < 0 ? ~found : found;
    }

    private (double[] Values, double[] Weights) Ordered()
    {
        double[] places = [.. values];
        double[] shares = [.. weights];
        Array.Sort(places, shares);
        return (places, shares);
    }
}
