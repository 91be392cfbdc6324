using LanguageExt;
using McCub.Assumptions;
using McCub.Expressions;
using McCub.Folding;
using McCub.Models;

namespace McCub.Accuracy;

/// <summary>
/// Under a stochastic volatility, a moment explodes along paths that no straight one comes near: they raise the
/// volatility, and then lean on the price by as much as that has made worthwhile. These paths go straight in the noise
/// of a volatility, and at each leg also move by the slope of log |f| along each noise.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="paths">What moves a member.</param>
/// <param name="f">The integrand.</param>
internal sealed class SteeredPaths(Model model, FarPaths paths, Expr f)
{
    private const int Legs = 8;
    private const int MostVolatilities = 4;

    // A polynomial steers by its leading term, which is read this much further out.
    private const double Outwards = 1e3;

    // An exploding path overflows soon after it has begun to pay, so the last push before that is sought.
    private const int Bisections = 5;

    // In standard deviations. The weakest may let the volatility fall over its edge.
    private static readonly double[] Pushes = [0, 2, 5, 9, 16, 30, 60];

    /// <summary>The ends of all those that can be followed.</summary>
    public IEnumerable<PathEnd> Ends() =>
        from volatility in Volatilities().Take(MostVolatilities)
        let slopes = Slopes()
        from sense in new[] { 1, -1 }
        from end in Ray(z => Follow(volatility, slopes, sense * z))
        select end;

    /// <summary>The other noisy states on which the noises of f's own states depend.</summary>
    private IEnumerable<int> Volatilities()
    {
        int[] own = [.. StatesIn([f])];
        return StatesIn(own.SelectMany(k => model.Diffusion.Select(field => field[k])))
            .Except(own)
            .Where(model.HasNoise);

        IEnumerable<int> StatesIn(IEnumerable<Expr> formulas) =>
            Graph.Surface(formulas).Where(node => node.Op == Op.State).Select(x => model.States.IndexOf(x));
    }

    private Expr[] Slopes()
    {
        var scale = double.IsFinite(Growth.Degree([f])) ? Outwards : 1;
        var guide = Graph.Substitute(f, node => node.Op == Op.State ? scale * node : null);
        return [.. model.Diffusion.Select(field => Derivatives.Along([guide], model.States, field)[0] / guide)];
    }

    private static List<PathEnd> Ray(Func<double, PathEnd[]> follow)
    {
        var tried = Array.ConvertAll(Pushes, follow.Invoke);
        List<PathEnd> ends = [.. tried.SelectMany(found => found)];
        var last = Array.FindLastIndex(tried, found => found.Length > 0);
        var (near, far) = (Pushes.ElementAtOrDefault(last), Pushes.ElementAtOrDefault(last + 1));
        for (var i = 0; i < Bisections && near < far; i++)
        {
            var middle = (near + far) / 2;
            var found = follow(middle);
            ends.AddRange(found);
            (near, far) = found.Length > 0 ? (middle, far) : (near, middle);
        }

        return ends;
    }

    /// <summary>The end of the path that pushes a volatility by z standard deviations, if it can be followed.</summary>
    private PathEnd[] Follow(int volatility, Expr[] slopes, double z)
    {
        Fin<Way> start = new Way(paths.Start([]), SquaredLength: 0);
        var legs = Enumerable
            .Range(0, Legs)
            .Select(j => new Interval(paths.Horizon * j / Legs, paths.Horizon * (j + 1) / Legs));
        var ways = legs.Aggregate(start, (sofar, leg) => sofar.Bind(way => Next(way, leg))).Values();
        var ends = ways.Select(way => new PathEnd([], 1, Math.Sqrt(way.SquaredLength), way.Member.Nodes.Point(0)));
        return [.. ends.Where(paths.IsWithinEdges)];

        Fin<Way> Next(Way way, Interval leg)
        {
            double[] noise = [.. model.Diffusion.Select(field => paths.Value(field[volatility], way.Member))];
            var push = z / Math.Sqrt(Legs) / noise.Aggregate(0.0, double.Hypot);
            var leans = slopes.Select(slope => Math.Sqrt(leg.Length) * paths.Value(slope, way.Member));
            double[] moves = [.. noise.Zip(leans, (v, lean) => push * v + lean)];
            return paths
                .Move(way.Member, leg, [1], moves)
                .Map(moved => new Way(moved, way.SquaredLength + moves.Sum(w => w * w)));
        }
    }

    /// <summary>Where a member has got to, and the squared standard deviations that this took.</summary>
    private sealed record Way(Frontier Member, double SquaredLength);
}
