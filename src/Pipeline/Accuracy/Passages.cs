using McCub.Assumptions;
using McCub.Expressions;
using McCub.Models;
using McCub.Solving;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>
/// Finds pulses that are timed by a mean, or by a state that is not random. Their times are not known before a run, and
/// all runs may step over them. So the model's terms are followed along straight lines between a run's waypoints.
/// </summary>
internal sealed class Passages
{
    // A pulse leaves a term's range over all waypoints by this share of its size. The straight line may explain less.
    private const double Outlying = 0.5;

    // Terms that cancel are blurred by this share of their timers, so that rounding makes no pulses.
    private const double Blur = 1e-9;

    // The innermost come first. More would take longer than the runs.
    private const int MostTerms = 256;

    // Looking into a suspect is dear, and most show only the slack of interval arithmetic.
    private const int MostSuspects = 16;

    private readonly List<Expr> nodes;
    private readonly Expr[] terms;
    private readonly Expr[] timers;

    public Passages(Plan plan)
    {
        var inner = Graph.Surface(OfTimersAlone(plan)).FindAll(node => !IsTimer(node));
        terms = [.. Graph.Above(inner, MayPulse).Take(MostTerms)];
        nodes = Graph.Surface(terms);
        timers = [.. nodes.Where(IsTimer)];
    }

    /// <summary>The expectations that a run's waypoints must hold.</summary>
    public IEnumerable<Expr> Followed => timers.Select(AsMean);

    /// <summary>
    /// The rate of the briefest pulse that the even or the odd waypoints miss, or 0. One may meet it by chance.
    /// </summary>
    public double Rate(Waypoint[] track, Tracker tracker)
    {
        return terms.Length == 0 ? 0 : Math.Max(RateBetween(Every(0), tracker), RateBetween(Every(1), tracker));

        Waypoint[] Every(int parity) => [.. track.Where((_, j) => j % 2 == parity || j == 0 || j == track.Length - 1)];
    }

    private double RateBetween(Waypoint[] track, Tracker tracker)
    {
        var columns = timers.ToDictionary(timer => timer, timer => tracker.IndexOf(AsMean(timer)));
        var seen = Array.ConvertAll(track, point => Enclosure.InOrder(nodes, timer => Blurred(At(point, timer))));
        var usual = terms.ToDictionary(term => term, term => Usual(seen.Select(bounds => bounds[term])));
        var suspects =
            from leg in track.Zip(track.Skip(1), (start, end) => (Start: start, End: end))
            let bounds = Enclosure.InOrder(nodes, timer => Enclosure.Hull(At(leg.Start, timer), At(leg.End, timer)))
            from term in terms
            let excess = bounds[term].Beyond(usual[term])
            where excess > 0
            orderby excess / usual[term].Most descending
            select (Term: term, leg.Start, leg.End);
        return suspects.Take(MostSuspects).Select(each => RateOf(each.Term, each.Start, each.End)).Append(0).Max();

        double At(Waypoint point, Expr timer) => point.Means[columns[timer]];

        double RateOf(Expr term, Waypoint start, Waypoint end)
        {
            var along = Graph.Substitute(term, node => IsTimer(node) ? Line(At(start, node), At(end, node)) : null);
            return Stiffness.Most / new Signal(along).WidthOfPeak(usual[term], new(0, 1)) / (end.Time - start.Time);
        }

        static Expr Line(double first, double last) => first + (last - first) * Time;
    }

    private static Enclosure Blurred(double value) => Enclosure.Around(value, Blur * Math.Abs(value));

    private static Enclosure Usual(IEnumerable<Enclosure> seen)
    {
        var ends = seen.Where(bounds => bounds.IsBounded).SelectMany(bounds => new[] { bounds.Low, bounds.High });
        var range = Enclosure.Hull([.. ends]);
        return range + Enclosure.Around(0, Outlying * range.Most);
    }

    private static bool IsTimer(Expr node) => node.Op is Op.State or Op.Mean;

    private static Expr AsMean(Expr timer) => Graph.IsMean(timer) ? timer : E(timer);

    /// <summary>A polynomial is too plain to, and an angle that turns only wraps.</summary>
    private static bool MayPulse(Expr node) =>
        node.Op is Op.Power or Op.Root
            ? node.Value < 0
            : node.Op is not (Op.Constant or Op.Add or Op.Multiply or Op.Atan2);

    /// <summary>
    /// The coefficients with a number for the time, each clock and each random state. Of a function of those, only the
    /// arguments are kept. Products are kept whole, for a window is the product of two switches.
    /// </summary>
    private static IEnumerable<Expr> OfTimersAlone(Plan plan)
    {
        var model = plan.Model;
        var others = model.States.Where((_, k) => plan.RandomStates.Contains(k) || model.IsClock(k)).Append(Time);
        var image = others.Select((leaf, i) => (leaf, (Expr)Math.Sqrt(2 + i))).ToDictionary();
        foreach (var node in Graph.Surface(model.Coefficients).Where(node => !IsTimer(node)))
        {
            if (node.Op == Op.Copy || node.Arguments.Any(image.ContainsKey))
            {
                Expr[] parts = [.. node.Arguments.Select(Image)];
                image[node] = node.Op == Op.Multiply ? parts[0] * parts[1] : Algebra.Sum(parts.DefaultIfEmpty(1));
            }
        }

        return model.Coefficients.Select(Image);

        Expr Image(Expr node) => image.GetValueOrDefault(node, node);
    }
}
