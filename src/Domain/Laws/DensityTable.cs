using System.Collections.Concurrent;

namespace McCub.Laws;

/// <summary>The quadrature rules and the quantiles of a law with a density.</summary>
internal sealed class DensityTable
{
    // A rule is Gauss's up to the first size, and then made of rules of the second, on cells of equal normal scores.
    private const int MostGaussPoints = 16;
    private const int PointsInCell = 8;
    private const double FarthestScore = 12;

    // Fainter points would draw a rule so far out that the bulk is lost in its rounding.
    private const double Negligible = 1e-30;

    // Quantiles take the density to be linear on this many parts of a panel.
    private const int Parts = 8;

    // A tail is too heavy if this share of the fourth moment lies this many times further out than the quartiles.
    private const double HeavyShare = 1e-6;
    private const double FarOut = 1e12;

    private readonly Chart chart;
    private readonly Panels measure;
    private readonly Panel[] panels;
    private readonly Lazy<Ladder> ladder;
    private readonly ConcurrentDictionary<int, Rule> rules = new();

    public DensityTable(Chart chart)
    {
        this.chart = chart;
        measure = new(chart);
        panels = measure.Find();
        ladder = new(Climb);
    }

    public double Mean => Quadrature(MostGaussPoints).Mean;

    public IEnumerable<string> Faults =>
        measure.Faults.Count > 0 ? measure.Faults.Take(1)
        : FallsSlowly() ? ["falls too slowly to have four moments; give it finite ends"]
        : [];

    public Rule Quadrature(int points) => rules.GetOrAdd(points, NewRule);

    public double Quantile(double u, double z) =>
        chart.Place(
            z > 0 ? Coordinate(above: z > 5 ? Tail(z) : 1 - u) : Coordinate(u, ladder.Value.Below, isFromTop: false)
        );

    private static double Tail(double z) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, -z);

    private Rule NewRule(int points)
    {
        var cells = points <= MostGaussPoints ? 1 : points / PointsInCell;
        var reach = Math.Min(FarthestScore, Math.Sqrt(Math.PI * cells));
        var scores = Enumerable.Range(1, cells - 1).Select(j => reach * (2.0 * j / cells - 1));
        double[] ends = [panels[0].From, .. scores.Select(AtScore), panels[^1].To];
        var fine = ends.Zip(ends[1..], (from, to) => Fine(from, to, Negligible)).Where(cell => cell.Weight > 0);
        return Rule.Mixed([.. fine.Select(cell => (cell.Weight, GaussRules.Of(cell.Rule, points / cells)))]);

        double AtScore(double z) =>
            z > 0 ? Coordinate(above: Tail(z)) : Coordinate(Tail(-z), ladder.Value.Below, isFromTop: false);
    }

    /// <summary>
    /// The weight between two coordinates, and a rule with the points of all panels there that have more than a share
    /// of it.
    /// </summary>
    private (double Weight, Rule Rule) Fine(double from, double to, double leastShare)
    {
        var nodes = panels
            .Where(panel => panel.To > from && panel.From < to)
            .SelectMany(panel => measure.Nodes(Math.Max(from, panel.From), Math.Min(to, panel.To)))
            .ToList();
        var weight = nodes.Sum(node => node.Weight);
        nodes.RemoveAll(node => node.Weight <= leastShare * weight);
        return (
            weight,
            new([.. nodes.Select(node => chart.Place(node.At))], [.. nodes.Select(node => node.Weight / weight)])
        );
    }

    private bool FallsSlowly()
    {
        var (_, (places, weights)) = Fine(panels[0].From, panels[^1].To, leastShare: 0);
        var far = FarOut * (Math.Abs(Quantile(0.25, -1)) + Math.Abs(Quantile(0.75, 1)));
        double[] terms = [.. places.Zip(weights, (x, weight) => weight * Math.Pow(x / far, 4))];
        return !(terms.Where((_, i) => Math.Abs(places[i]) > far).Sum() <= HeavyShare * terms.Sum());
    }

    private double Coordinate(double above) => Coordinate(above, ladder.Value.Above, isFromTop: true);

    /// <summary>
    /// Where the weight from one end reaches a level. Counting from either end keeps both tails' digits.
    /// </summary>
    private double Coordinate(double level, double[] reached, bool isFromTop)
    {
        var found = Array.BinarySearch(reached, 1, reached.Length - 1, level);
        var i = Math.Min(found < 0 ? ~found : found, reached.Length - 1) - 1;
        var (from, to, tilt) = ladder.Value.Rungs[isFromTop ? ^(i + 1) : i];
        var share =
            reached[i + 1] > reached[i] ? Math.Clamp((level - reached[i]) / (reached[i + 1] - reached[i]), 0, 1) : 0;
        var q = isFromTop ? 1 - share : share;

        // The root of (1 - tilt) y + tilt y^2 = q.
        return double.Lerp(
            from,
            to,
            2 * q / (1 - tilt + Math.Sqrt(Math.Pow(1 - tilt, 2) + 4 * tilt * q) + double.Epsilon)
        );
    }

    private Ladder Climb()
    {
        var parts = (
            from panel in panels
            from j in Enumerable.Range(0, Parts)
            let start = double.Lerp(panel.From, panel.To, (double)j / Parts)
            let end = double.Lerp(panel.From, panel.To, (j + 1.0) / Parts)
            let nodes = measure.Nodes(start, end).ToList()
            let mass = nodes.Sum(node => node.Weight)
            where mass > 0 && end > start
            let centre = nodes.Sum(node => node.Weight / mass * (node.At - start)) / (end - start)
            select (Rung: new Rung(start, end, Math.Clamp(6 * centre - 3, -1, 1)), Mass: mass)
        ).ToList();
        var total = parts.Sum(part => part.Mass);
        double[] shares = [.. parts.Select(part => part.Mass / total)];
        return new([.. parts.Select(part => part.Rung)], Running(shares), Running(shares.Reverse()));

        static double[] Running(IEnumerable<double> terms)
        {
            var sum = 0.0;
            return [0, .. terms.Select(term => sum += term)];
        }
    }

    /// <summary>A part of a panel, whose linear density has the true weight and mean.</summary>
    private sealed record Rung(double From, double To, double Tilt);

    /// <summary>The parts in order, with the weights that they add up to from below and from above.</summary>
    private sealed record Ladder(Rung[] Rungs, double[] Below, double[] Above);
}
