using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>What a few readings tell of a law: where it lies, and how much of it a narrow peak holds.</summary>
/// <param name="Time">The law's time.</param>
/// <param name="Read">The value of a formula among <see cref="Readings"/>.</param>
/// <param name="Support">The range that a state keeps to.</param>
internal sealed record Outline(double Time, Func<Expr, double> Read, Func<Expr, Enclosure> Support)
{
    // The nodes have met a peak if they reach this share of its height.
    private const double Met = 1.0 / 3;

    // In standard deviations: how far the start and the end lie from the middle of a law's way, at most.
    private const double HalfWay = 2;

    // The exponents of Chernoff's bound on a tail.
    private static readonly double[] Tilts = [-32, -8, -4, -2, -1, 1, 2, 4, 8, 32];

    /// <summary>The first means of the states, if the outline is to cover the way from there.</summary>
    public IReadOnlyDictionary<Expr, double> Starts { get; init; } = ImmutableDictionary<Expr, double>.Empty;

    /// <summary>What must be read to judge the peaks of these terms of the formulas.</summary>
    public static IEnumerable<Expr> Readings(Expr[] formulas, Expr[] terms) =>
        terms.Length == 0
            ? []
            :
            [
                .. Means(formulas),
                .. StatesOf(formulas).SelectMany(state => new[] { E(state), Sd(state) }),
                .. StatesOf(terms).SelectMany(state => Tilts.Select(tilt => Tilted(state, tilt))),
                .. terms.Select(E),
            ];

    /// <summary>What must be read besides to tell whether the nodes have met a term's peak.</summary>
    public static Expr[] ReadingsOfMeeting(Expr term) => [Var(term), Swing(term)];

    public static IEnumerable<Expr> StatesOf(Expr[] formulas) =>
        Graph.Order(formulas).Where(node => node.Op is Op.State or Op.Copy).Select(Algebra.Original).Distinct();

    /// <summary>Where a state, a mean or the time lies.</summary>
    public Place Of(Expr leaf)
    {
        if (!leaf.HasState)
        {
            return new(leaf.Op == Op.Time ? Time : Read(leaf), 0);
        }

        var state = Algebra.Original(leaf);
        var now = Read(E(state));
        var start = Starts.GetValueOrDefault(state, now);
        return new((start + now) / 2, Math.Max(Read(Sd(state)), Math.Abs(now - start) / 2 / HalfWay));
    }

    public IEnumerable<Peak> Peaks(Expr[] terms) =>
        terms.SelectMany(term => new Relief(term, Read(E(term)), Of, Support).NarrowPeak());

    /// <summary>Where a few nodes stand out from a level, this ratio is half their height above it.</summary>
    public bool HasMet(Peak peak) => 2 * Read(Var(peak.Term)) / Read(Swing(peak.Term)) > Met * peak.Height;

    /// <summary>A bound on the weight beyond a peak.</summary>
    public double Tail(Peak peak)
    {
        var (state, position, _) = peak.Narrowest;
        var bounds = Tilts.Select(tilt => Read(Tilted(state, tilt)) * Math.Exp(-tilt * position));
        return bounds.Aggregate(1.0, double.MinNumber);
    }

    /// <summary>The weight in a peak. Under a normal law, it is overstated some three times.</summary>
    public double Weight(Peak peak) => peak.Narrowest.Width * Tail(peak);

    /// <summary>How much a peak changes a formula on average, through its means too.</summary>
    public double Effect(Peak peak, Expr formula)
    {
        var weight = Weight(peak);
        var top = peak.Sections.ToDictionary(section => section.State, section => section.Position);
        Dictionary<Expr, double> shifts = [];
        foreach (var mean in Means([formula]))
        {
            shifts[mean] = mean.Left.IsOfLaw ? 0 : Change(mean.Left);
        }

        return Change(formula) is var change && double.IsNaN(change) ? double.PositiveInfinity : Math.Abs(change);

        double Change(Expr f)
        {
            var levelled = Graph.Substitute(f, node => node == peak.Term ? Read(E(node)) : null);
            var shifted = Scalar.Evaluate(f, leaf => At(leaf) + shifts.GetValueOrDefault(leaf));
            var plain = Scalar.Evaluate(f, At);
            return shifted - plain + weight * (plain - Scalar.Evaluate(levelled, At));
        }

        // The other states are a deviation from their means, where a factor would often vanish.
        double At(Expr leaf) => Of(leaf).At(top.GetValueOrDefault(leaf, 1));
    }

    /// <summary>The inner ones come first.</summary>
    private static List<Expr> Means(Expr[] formulas) =>
        Graph.Order(formulas, node => node.IsOfLaw).FindAll(Graph.IsMean);

    private static Expr Tilted(Expr state, double tilt) => E(Exp(tilt * (state - E(state)) / Sd(state)));

    private static Expr Swing(Expr term) => E(Abs(term - E(term)));
}
