using LanguageExt;
using MathNet.Numerics.Distributions;
using McCub.Assumptions;
using McCub.Expressions;
using McCub.Flows;
using McCub.Folding;
using McCub.Kernels;
using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>
/// Finds expectations that live further out than any node. It follows a few straight paths to z standard deviations,
/// where f adds about exp(log |f| - z^2 / 2) to E[f]. That must be largest within the nodes' reach, and a lesser
/// peak beyond it is part of the error.
/// </summary>
/// <param name="plan">The plan.</param>
/// <param name="layout">What was read off the run.</param>
/// <param name="run">A run, for its means.</param>
internal sealed class FarTail(Plan plan, ReadingLayout layout, Run run)
{
    private const int MostSources = 16;

    // A drift that forgets is pushed further by a path that waits, and spends all its size in this last share.
    // Over a long horizon, it is that share of the share, and so on down to a relaxation time.
    private const double LateShare = 1.0 / 16;
    private const int MostShares = 5;

    // A far peak stands for those of all the shares down to the next, which is this many times nearer.
    private const double MarginOfPeak = 4;

    // Beyond this multiple of what the nodes reach, an error says no more than that it is unknown.
    private const double MostUnseen = 100;

    private static readonly double[] Within = [2, 5, 9];
    private static readonly double[] Beyond = [13, 20, 36, 100, 1000];

    private readonly Model model = plan.Model;
    private readonly Field field = Field.Interpreted(plan.Model);
    private readonly StepOptions options = new()
    {
        OdeTolerance = 1e-4,
        MostAttempts = 400,
        Cancellation = plan.Options.Cancellation,
    };

    /// <summary>
    /// The means whose tails can outweigh the law's: exponentials, and powers of what may be lognormal.
    /// </summary>
    public static Expr[] Suspects(Problem problem)
    {
        var model = problem.Model;
        var means = Graph
            .Order(problem.Outputs.Select(output => output.Formula).Concat(model.Means))
            .FindAll(Graph.IsMean);
        var hasWideLaw = Growth.Degree(model.Diffusion.SelectMany(v => v)) > 0 || model.Initial.HasHeavyTail;
        var harmless =
            double.IsInfinity(Growth.Degree(model.WrittenDrift)) ? 0
            : hasWideLaw ? 1
            : double.MaxValue;
        return model.Drift(Calculus.Stratonovich).IsSucc
            ? [.. means.Where(mean => !mean.Left.IsOfLaw && Growth.Degree([mean.Left]) > harmless)]
            : [];
    }

    /// <summary>
    /// For each output, how much may lie beyond the nodes, as a multiple of what they reach, by its own formula or
    /// through the dynamics. It is infinite where the far tail dominates.
    /// </summary>
    public static ImmutableArray<double> Unseen(Plan plan, ReadingLayout layout, Run run)
    {
        var ofMean = layout.Suspects.Length == 0 ? [] : new FarTail(plan, layout, run).Of(layout.Suspects);
        return [.. plan.Problem.Outputs.Select(output => ofMean.Count == 0 ? 0 : Largest(output.Formula))];

        double Largest(Expr formula) => Graph.Order([formula, .. plan.Model.Means]).Max(ofMean.GetValueOrDefault);
    }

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

    private Dictionary<Expr, double> Of(Expr[] means)
    {
        var rays = Directions(model.Noises + model.Initial.Draws.Length)
            .SelectMany(u => Shares().Select(share => Ray(u, share).ToArray()))
            .ToArray();
        return means.ToDictionary(mean => mean, mean => Unseen(mean.Left, rays));
    }

    private double Unseen(Expr f, End[][] rays)
    {
        var ends = rays.SelectMany(ray => ray).ToLookup(end => end.Distance <= Within[^1]);
        var negligible = Math.Log(Precision.Epsilon * plan.Tolerance.Relative);
        var near = Math.Max(Largest(ends[true]), negligible);
        var far = MarginOfPeak * Math.Exp(Largest(rays.SelectMany(ray => FarPeaks(f, ray))) - near);
        return Largest(ends[false]) > near || far > MostUnseen ? double.PositiveInfinity : far;

        double Largest(IEnumerable<End> some) =>
            some.Select(end => LogSize(f, end) - end.Distance * end.Distance / 2)
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NegativeInfinity)
                .Max();
    }

    /// <summary>Between two ends, a path adds most where its distance equals the slope of log |f|.</summary>
    private IEnumerable<End> FarPeaks(Expr f, End[] ray) =>
        from pair in ray.Zip(ray.Skip(1), (near, far) => (Near: near, Far: far))
        where pair.Near.Distance >= Beyond[0]
        let slope = (LogSize(f, pair.Far) - LogSize(f, pair.Near)) / (pair.Far.Distance - pair.Near.Distance)
        where slope > pair.Near.Distance && slope < pair.Far.Distance
        from peak in Reach(pair.Near.Direction, pair.Near.Share, slope)
        select peak;

    private double LogSize(Expr f, End end) => Growth.LogSize(f, leaf => ValueAt(end, leaf));

    /// <summary>The last shares of the horizon in which the paths move. The first is all of it.</summary>
    private IEnumerable<double> Shares()
    {
        var relaxations = plan.Problem.Horizon * run.Mean(plan.Times.Length - 1, layout.Rate);
        return Enumerable
            .Range(0, MostShares)
            .Select(k => Math.Pow(LateShare, k))
            .TakeWhile(share => share >= LateShare || share * relaxations > LateShare);
    }

    /// <summary>The ends of ever longer paths in one direction, for as long as they can be followed.</summary>
    private IEnumerable<End> Ray(double[] direction, double share) =>
        Within
            .Concat(Beyond)
            .Select(z => Reach(direction, share, z))
            .TakeWhile(found => found.Length > 0)
            .Select(found => found[0]);

    /// <summary>The end of one path, if it can be followed.</summary>
    private End[] Reach(double[] direction, double share, double z) =>
        [
            .. Follow([.. direction.Select(entry => z * entry)], share)
                .Values()
                .Select(point => new End(direction, share, z, point))
                .Where(IsWithinEdges),
        ];

    /// <summary>An ODE can be carried over the edge of a root, which no member crosses.</summary>
    private bool IsWithinEdges(End end) =>
        !Edges
            .Of(model.Diffusion.SelectMany(v => v))
            .Any(g => g.MeanDepth == 0 && Scalar.Evaluate(g, leaf => ValueAt(end, leaf)) < 0);

    /// <summary>The path whose noises, and then whose initial draws, are this many deviations out.</summary>
    private Fin<ImmutableArray<double>> Follow(double[] z, double share)
    {
        var draws = model.Initial.Draws.Zip(z.Skip(model.Noises), (draw, far) =>
            draw.Quantile(Normal.CDF(0, 1, far), far)
        );
        double[] start = [.. model.Initial.At(draws)];
        double[] lengths = share < 1 ? [1 - share, share] : [1];
        double[] sizes = share < 1 ? [0, Math.Sqrt(share)] : [1];
        var path = Bundle.Of(1, [.. lengths], [.. sizes.SelectMany(size => z[..model.Noises].Select(w => size * w))]);
        return field
            .Move(Frontier.At(0, new Cloud(start, [1])), MeanAt, new(0, plan.Problem.Horizon), [path], options)
            .Map(end => end.Nodes.Point(0));
    }

    /// <summary>The run's means, joined by straight lines.</summary>
    private double MeanAt(int mean, double time)
    {
        var track = run.Tracks[0];
        var after = Array.FindIndex(track, 1, point => point.Time >= time || point == track[^1]);
        var (from, to) = (track[after - 1], track[after]);
        return double.Lerp(from.Means[mean], to.Means[mean], (time - from.Time) / (to.Time - from.Time));
    }

    private double ValueAt(End end, Expr leaf) =>
        leaf.Op switch
        {
            Op.State => end.Point[model.States.IndexOf(leaf)],
            Op.Copy => model.Initial.Mean(model.States.IndexOf(Algebra.Original(leaf))),
            Op.Mean => run.Mean(plan.Times.Length - 1, layout.InnerMeans[leaf]),
            _ => plan.Problem.Horizon,
        };

    private sealed record End(double[] Direction, double Share, double Distance, ImmutableArray<double> Point);
}
