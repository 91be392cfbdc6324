using McCub.Expressions;

namespace McCub.Accuracy;

/// <summary>Where a state, a mean or the time lies. Only a random state has a deviation.</summary>
internal readonly record struct Place(double Centre, double Deviation)
{
    public double At(double z) => Centre + z * Deviation;

    public double Standard(double value) => (value - Centre) / Deviation;
}

/// <summary>A term over its random states, in their standard deviations. Interval arithmetic finds its peak.</summary>
internal sealed class Relief
{
    // A summit within the last of these deviations is only the foot of a slope.
    private const double Reach = 6;
    private const double Rim = 1;

    // Even the first runs resolve a peak that is wider than this. Widths are found to within the stride.
    private const double Widest = 1.5;
    private const double Narrowest = 1e-12;
    private const double Stride = 1.4;

    // A point at this share of the highest bound is as good as the summit.
    private const double NearTop = 0.9;

    // These bound the work. The looks suffice to halve each side down to the narrowest width.
    private const int LooksPerState = 64;
    private const int MostStates = 4;

    private readonly Expr term;
    private readonly double level;
    private readonly List<Expr> nodes;
    private readonly Dictionary<Expr, Place> places;
    private readonly Expr[] axes;
    private readonly Enclosure[] whole;

    /// <param name="term">The term.</param>
    /// <param name="level">Its mean.</param>
    /// <param name="place">Where each of its leaves lies.</param>
    /// <param name="support">The range that a state keeps to.</param>
    public Relief(Expr term, double level, Func<Expr, Place> place, Func<Expr, Enclosure> support)
    {
        (this.term, this.level) = (term, level);
        nodes = Graph.Surface([term]);
        places = nodes.Where(node => node.Op is Op.State or Op.Mean or Op.Time).ToDictionary(leaf => leaf, place);
        axes = [.. places.Keys.Where(leaf => places[leaf].Deviation > 0)];
        whole = Array.ConvertAll(axes, state => Reached(places[state], support(state)));
    }

    /// <summary>Its highest peak, if that is narrow. A pole is none.</summary>
    public Peak[] NarrowPeak()
    {
        if (axes.Length is 0 or > MostStates || !double.IsFinite(Bound(whole)))
        {
            return [];
        }

        var top = Summit();
        Section[] sections = [.. axes.Select((state, k) => new Section(state, top[k], Width(top, k)))];
        var isInside = Array.TrueForAll(top, z => Math.Abs(z) < Reach - Rim);
        return isInside && sections.Any(section => section.Width <= Widest)
            ? [new(term, Math.Abs(Rise(top)), sections)]
            : [];
    }

    private static Enclosure Reached(Place place, Enclosure support) =>
        new(Math.Clamp(place.Standard(support.Low), -Reach, 0), Math.Clamp(place.Standard(support.High), 0, Reach));

    private static double[] Middle(Enclosure[] box) => Array.ConvertAll(box, side => (side.Low + side.High) / 2);

    private static Enclosure[][] Halves(Enclosure[] box, int k)
    {
        var middle = Middle(box)[k];
        return [With(box, k, box[k] with { High = middle }), With(box, k, box[k] with { Low = middle })];
    }

    private static T[] With<T>(T[] items, int k, T item) => [.. items[..k], item, .. items[(k + 1)..]];

    private double Rise(double[] z) =>
        Scalar.ValuesInOrder(nodes, leaf => places[leaf].At(Coordinate(z, leaf)))[term] - level;

    private double Bound(Enclosure[] box)
    {
        var bounds = Enclosure.InOrder(nodes, leaf => Over(places[leaf], Coordinate(box, leaf)));
        return bounds[term].Beyond(new(level, level));

        static Enclosure Over(Place place, Enclosure side) => new(place.At(side.Low), place.At(side.High));
    }

    private T Coordinate<T>(T[] point, Expr leaf)
        where T : struct => Array.IndexOf(axes, leaf) is >= 0 and var k ? point[k] : default;

    /// <summary>The box with the highest bound is halved first; along a ridge, the smallest and most central.</summary>
    private double[] Summit()
    {
        List<(double[] Point, double Height)> tried = [];
        PriorityQueue<Enclosure[], (double Bound, int Depth, double Offset)> pending = new([Ranked(whole, 0)]);
        while (tried.Count < LooksPerState * axes.Length && pending.TryDequeue(out var box, out var rank))
        {
            var (point, depth) = (Middle(box), -rank.Depth);
            var height = Math.Abs(Rise(point));
            if (height >= NearTop * -rank.Bound)
            {
                return point;
            }

            tried.Add((point, height));
            var halves = double.IsNaN(height) ? [] : Halves(box, depth % axes.Length);
            pending.EnqueueRange(halves.Select(half => Ranked(half, depth + 1)));
        }

        return tried.MaxBy(each => each.Height).Point;

        (Enclosure[], (double, int, double)) Ranked(Enclosure[] box, int depth) =>
            (box, (-Bound(box), -depth, Middle(box).Sum(z => z * z)));
    }

    private double Width(double[] top, int k)
    {
        var height = Rise(top);
        var width = double.PositiveInfinity;
        for (var next = Widest; next > Narrowest && IsLow(next / 2) && IsLow(-next / 2); next /= Stride)
        {
            width = next;
        }

        return width;

        bool IsLow(double distance) => Rise(With(top, k, top[k] + distance)) / height < 0.5;
    }
}
