using LanguageExt;
using MathNet.Numerics.Distributions;
using McCub.Assumptions;
using McCub.Expressions;
using McCub.Flows;
using McCub.Folding;
using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>Where a path ends that is straight in the noises and the initial draws.</summary>
/// <param name="Direction">A unit vector of the noises, and then the draws.</param>
/// <param name="Share">The last share of the horizon, in which the noises move.</param>
/// <param name="Distance">How far it goes, in standard deviations.</param>
/// <param name="Point">The states at the horizon.</param>
internal sealed record PathEnd(double[] Direction, double Share, double Distance, ImmutableArray<double> Point)
{
    /// <summary>The end that lies this share of the straight way to another.</summary>
    public PathEnd Toward(PathEnd other, double share) =>
        this with
        {
            Distance = double.Lerp(Distance, other.Distance, share),
            Point = [.. Point.Zip(other.Point, (here, there) => here + share * (there - here))],
        };
}

/// <summary>Follows single members along straight paths, far beyond the nodes, under the means of a run.</summary>
/// <param name="plan">The plan.</param>
/// <param name="layout">What was read off the run.</param>
/// <param name="run">The run.</param>
internal sealed class FarPaths(Plan plan, ReadingLayout layout, Run run)
{
    private const int MostSources = 16;

    // A drift that forgets is pushed further by a path that waits, and spends all its size in this last share.
    // Over a long horizon, it is that share of the share, and so on down to a relaxation time.
    private const double LateShare = 1.0 / 16;
    private const int MostShares = 5;

    private static readonly double[] Distances = [2, 5, 9, 13, 20, 36, 100, 1000];

    private readonly Model model = plan.Model;
    private readonly Field field = Field.Interpreted(plan.Model);
    private readonly StepOptions options = new()
    {
        OdeTolerance = 1e-4,
        MostAttempts = 400,
        Cancellation = plan.Options.Cancellation,
    };

    public double Horizon => plan.Problem.Horizon;

    /// <summary>For each direction and share, the ends of ever longer paths.</summary>
    public PathEnd[][] Rays() =>
        [
            .. from direction in Directions(model.Noises + model.Initial.Draws.Length)
            from share in Shares()
            select Ray(direction, share).ToArray(),
        ];

    /// <summary>The end of one path, if it can be followed.</summary>
    public PathEnd[] Reach(double[] direction, double share, double z) =>
        [
            .. Follow([.. direction.Select(entry => z * entry)], share)
                .Values()
                .Select(point => new PathEnd(direction, share, z, point))
                .Where(IsWithinEdges),
        ];

    /// <summary>log |f| at the end of a path.</summary>
    public double LogSize(Expr f, PathEnd end) => Growth.LogSize(f, leaf => ValueAt(end.Point, leaf));

    /// <summary>A formula at the end of a path.</summary>
    public double Value(Expr f, PathEnd end) => Scalar.Evaluate(f, leaf => ValueAt(end.Point, leaf));

    /// <summary>A formula at a member on its way.</summary>
    public double Value(Expr f, Frontier member) => Scalar.Evaluate(f, leaf => ValueAt(member.Nodes.Point(0), leaf));

    /// <summary>An ODE can be carried over the edge of a root, which no member crosses.</summary>
    public bool IsWithinEdges(PathEnd end) =>
        !Edges.Of(model.NoiseCoefficients).Any(g => g.MeanDepth == 0 && Value(g, end) < 0);

    /// <summary>The member whose first initial draws are this many deviations out. The others are medians.</summary>
    public Frontier Start(double[] z)
    {
        var draws = model.Initial.Draws.Select(
            (draw, i) => draw.Quantile(Normal.CDF(0, 1, z.ElementAtOrDefault(i)), z.ElementAtOrDefault(i))
        );
        return Frontier.At(0, new Cloud([.. model.Initial.At(draws)], [1]));
    }

    /// <summary>A member after straight moves of the noises, in standard deviations over the interval.</summary>
    public Fin<Frontier> Move(Frontier member, Interval interval, double[] shares, double[] moves) =>
        field.Move(member, MeanAt, interval, [Bundle.Of(1, shares, moves)], options);

    /// <summary>Each source of randomness alone and all together, in both senses.</summary>
    private static IEnumerable<double[]> Directions(int sources)
    {
        var all = Enumerable.Range(0, sources);
        var axes = all.Take(MostSources).Select(axis => all.Select(i => i == axis ? 1.0 : 0));
        IEnumerable<double>[] diagonals =
            sources > 1
                ? [all.Select(_ => 1 / Math.Sqrt(sources)), all.Select(i => (i % 2 == 0 ? 1 : -1) / Math.Sqrt(sources))]
                : [];
        return axes.Concat(diagonals).SelectMany(u => new[] { u.ToArray(), [.. u.Select(entry => -entry)] });
    }

    /// <summary>The last shares of the horizon in which the paths move. The first is all of it.</summary>
    private IEnumerable<double> Shares()
    {
        var relaxations = Horizon * run.Mean(plan.Times.Length - 1, layout.Rate);
        return Enumerable
            .Range(0, MostShares)
            .Select(k => Math.Pow(LateShare, k))
            .TakeWhile(share => share >= LateShare || share * relaxations > LateShare);
    }

    /// <summary>The ends of ever longer paths in one direction, for as long as they can be followed.</summary>
    private IEnumerable<PathEnd> Ray(double[] direction, double share) =>
        Distances
            .Select(z => Reach(direction, share, z))
            .TakeWhile(found => found.Length > 0)
            .Select(found => found[0]);

    /// <summary>The path whose noises, and then whose initial draws, are this many deviations out.</summary>
    private Fin<ImmutableArray<double>> Follow(double[] z, double share)
    {
        double[] lengths = share < 1 ? [1 - share, share] : [1];
        double[] sizes = share < 1 ? [0, Math.Sqrt(share)] : [1];
        double[] moves = [.. sizes.SelectMany(size => z[..model.Noises].Select(w => size * w))];
        return Move(Start(z[model.Noises..]), new(0, Horizon), lengths, moves).Map(end => end.Nodes.Point(0));
    }

    /// <summary>The run's means, joined by straight lines.</summary>
    private double MeanAt(int mean, double time)
    {
        var track = run.Tracks[0];
        var after = Array.FindIndex(track, 1, point => point.Time >= time || point == track[^1]);
        var (from, to) = (track[after - 1], track[after]);
        return double.Lerp(from.Means[mean], to.Means[mean], (time - from.Time) / (to.Time - from.Time));
    }

    private double ValueAt(ImmutableArray<double> point, Expr leaf) =>
        leaf.Op switch
        {
            Op.State => point[model.States.IndexOf(leaf)],
            Op.Copy => model.Initial.Mean(model.States.IndexOf(Algebra.Original(leaf))),
            Op.Mean => run.Mean(plan.Times.Length - 1, layout.InnerMeans[leaf]),
            _ => Horizon,
        };
}
