using McCub.Expressions;

namespace McCub.Assumptions;

/// <summary>
/// A formula of time alone. Samples show how it varies, and interval arithmetic finds what lies between them.
/// </summary>
internal sealed class Signal(Expr formula)
{
    // A polynomial of this degree follows one period of a sine to within this share of its range, and not two.
    private const int Degree = 6;
    private const double Misfit = 0.01;
    private const int Samples = 16;

    // A value that leaves the range of the samples by this share of it belongs to a feature that they missed.
    private const double Outlying = 0.25;
    private const int MostLooks = 2000;

    // A peak is sought with this many looks, down to this share of the piece. Closer to a 0/0, rounding makes peaks.
    private const int LooksForPeak = 100;
    private const double Sharpest = 1e-6;

    // Its width is found to within this factor.
    private const double Stride = 1.1;

    private const double Rounding = 1e-12;

    private readonly List<Expr> nodes = Graph.Surface([formula]);

    public double At(double time) => Scalar.ValuesInOrder(nodes, _ => time)[formula];

    public Enclosure Over(Interval piece) => Enclosure.InOrder(nodes, _ => new(piece.Start, piece.End))[formula];

    /// <summary>Whether it is as plain on the piece as a polynomial of low degree, or has no value there.</summary>
    public bool IsSlowOn(Interval piece)
    {
        double[] values = [.. Enumerable.Range(0, Samples).Select(j => At(Point(piece, j)))];
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            return !Array.Exists(values, double.IsFinite);
        }

        var (low, high) = (values.Min(), values.Max());
        var range = high - low + Rounding * Math.Max(-low, high);
        var beyondDegree = Enumerable.Range(Degree + 1, Samples - Degree - 1).Sum(k => Math.Abs(Chebyshev(values, k)));
        return beyondDegree <= Misfit * range && !Leaves(new(low - Outlying * range, high + Outlying * range), piece);
    }

    /// <summary>The width at half its height of the highest peak beyond the bounds, or infinity.</summary>
    public double WidthOfPeak(Enclosure bounds, Interval whole)
    {
        var top = Summit(bounds, whole);
        var height = Excess(top, bounds);
        return height > 0 ? Reach(-1) + Reach(1) : double.PositiveInfinity;

        double Reach(int sense)
        {
            var distance = Sharpest * whole.Length;
            while (distance < whole.Length && Excess(top + sense * distance, bounds) > height / 2)
            {
                distance *= Stride;
            }

            return distance;
        }
    }

    /// <summary>The times within the piece at which it changes its sign, in order.</summary>
    public IEnumerable<double> Zeros(Interval whole)
    {
        var pending = new Stack<Interval>([whole]);
        var looksSinceZero = 0;
        while (pending.TryPop(out var piece) && looksSinceZero++ < MostLooks)
        {
            if (Over(piece) is { Low: > 0 } or { High: <= 0 })
            {
                continue;
            }

            if (piece.Length > Rounding * Rounding * whole.Length && piece.Halves() is [var first, var second])
            {
                pending.Push(second);
                pending.Push(first);
            }
            else if ((At(piece.Start) > 0) != (At(piece.End) > 0))
            {
                looksSinceZero = 0;
                yield return Math.Abs(At(piece.Start)) < Math.Abs(At(piece.End)) ? piece.Start : piece.End;
            }
        }
    }

    private static double Angle(int j) => Math.PI * (j + 0.5) / Samples;

    private static double Point(Interval piece, int j) => piece.Start + piece.Length * (1 + Math.Cos(Angle(j))) / 2;

    private static double Chebyshev(double[] values, int k) =>
        values.Select((value, j) => value * Math.Cos(k * Angle(j))).Sum() * 2 / Samples;

    private double Excess(double time, Enclosure bounds) =>
        At(time) is var value && double.IsNaN(value) ? 0 : new Enclosure(value, value).Beyond(bounds);

    /// <summary>The time at which it is furthest beyond the bounds. The most promising part is halved first.</summary>
    private double Summit(Enclosure bounds, Interval whole)
    {
        List<double> tried = [];
        PriorityQueue<Interval, double> pending = new([(whole, 0)]);
        while (tried.Count < LooksForPeak && pending.TryDequeue(out var piece, out _))
        {
            tried.Add(piece.Start + piece.Length / 2);
            var halves = piece.Length > Sharpest * whole.Length ? piece.Halves() : [];
            pending.EnqueueRange(halves.Select(half => (half, -Over(half).Beyond(bounds))));
        }

        return tried.MaxBy(time => Excess(time, bounds));
    }

    /// <summary>Branch and bound: only the parts whose enclosures pass the bounds are looked into.</summary>
    private bool Leaves(Enclosure bounds, Interval whole)
    {
        var pending = new Queue<Interval>([whole]);
        for (var looks = 0; looks < MostLooks && pending.TryDequeue(out var piece); looks++)
        {
            var (low, high) = Over(piece);
            if (low >= bounds.Low && high <= bounds.High)
            {
                continue;
            }

            var value = At(piece.Start + piece.Length / 2);
            if (value < bounds.Low || value > bounds.High)
            {
                return true;
            }

            Array.ForEach(piece.Halves(), pending.Enqueue);
        }

        return false;
    }
}
