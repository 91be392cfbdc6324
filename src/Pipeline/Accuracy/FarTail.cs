using McCub.Assumptions;
using McCub.Expressions;
using McCub.Kernels;
using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>What an expectation has beyond the nodes.</summary>
/// <param name="Multiple">That part, as a multiple of what they reach.</param>
/// <param name="Doubts">Why it may be infinite, if it may.</param>
internal sealed record Unseen(double Multiple, Doubt[] Doubts)
{
    public static Unseen Nothing { get; } = new(0, []);

    public Unseen Or(Unseen other) => new(Math.Max(Multiple, other.Multiple), [.. Doubts, .. other.Doubts]);
}

/// <summary>
/// Finds expectations that live further out than any node. At the end of a path of z standard deviations, f adds about
/// exp(log |f| - z^2 / 2) to E[f]. That must be largest within the nodes' reach, and a lesser peak beyond it is part
/// of the error.
/// </summary>
internal static class FarTail
{
    // In standard deviations: how far any runs see, and how far nodes have a weight to speak of.
    private const double ReachOfFirstRuns = 5;
    private const double ReachOfNodes = 9;

    // Beyond the nodes, that exponent must have fallen by this much. It stays level at the brink of infinity.
    private const double LeastFall = 0.01;

    // A far peak stands for those of all the shares down to the next, which is this many times nearer.
    private const double MarginOfPeak = 4;

    // Beyond this multiple of what the nodes reach, an error says no more than that it is unknown.
    private const double MostUnseen = 100;

    /// <summary>
    /// The means whose tails can outweigh the law's: exponentials, poles, and powers of what may be lognormal.
    /// </summary>
    public static Expr[] Suspects(Problem problem)
    {
        var model = problem.Model;
        var means = Graph
            .Order(problem.Outputs.Select(output => output.Formula).Concat(model.Means))
            .FindAll(Graph.IsMean);
        var hasWideLaw = Growth.Degree(model.NoiseCoefficients) > 0 || model.Initial.HasHeavyTail;
        var harmless =
            double.IsInfinity(Growth.Degree(model.WrittenDrift)) ? 0
            : hasWideLaw ? 1
            : double.MaxValue;
        return model.Drift(Calculus.Stratonovich).IsSucc ? [.. means.Where(mean => IsSuspect(mean.Left))] : [];

        bool IsSuspect(Expr f) => !f.IsOfLaw && (Growth.Degree([f]) > harmless || ReachedPoles.Of(model, f).Length > 0);
    }

    /// <summary>For each output, what may lie beyond the nodes, by its own formula or through the dynamics.</summary>
    public static ImmutableArray<Unseen> Of(Plan plan, ReadingLayout layout, Run run)
    {
        if (layout.Suspects.Length == 0)
        {
            return [.. plan.Problem.Outputs.Select(_ => Unseen.Nothing)];
        }

        var paths = new FarPaths(plan, layout, run);
        var rays = paths.Rays();
        var ofMean = layout.Suspects.ToDictionary(mean => mean, mean => Of(mean.Left, paths, rays, plan));
        return [.. plan.Problem.Outputs.Select(output => Worst(output.Formula))];

        Unseen Worst(Expr formula) =>
            Graph
                .Order([formula, .. plan.Model.Means])
                .Where(ofMean.ContainsKey)
                .Aggregate(Unseen.Nothing, (worst, mean) => worst.Or(ofMean[mean]));
    }

    private static Unseen Of(Expr f, FarPaths paths, PathEnd[][] rays, Plan plan)
    {
        PathEnd[] ends = [.. rays.SelectMany(ray => ray), .. new SteeredPaths(plan.Model, paths, f).Ends()];
        var bulk = LargestWithin(ReachOfFirstRuns);
        var far = MarginOfPeak * Math.Exp(Largest(rays.SelectMany(ray => FarPeaks(f, paths, ray))) - bulk);
        var fall = LargestWithin(ReachOfNodes) - Largest(ends.Where(end => end.Distance > ReachOfNodes));
        var atPoles = ReachedPoles.LogParts(plan.Model, f, paths, rays);
        return atPoles.Any(part => Math.Exp(part - bulk) > plan.Tolerance.Relative) ? new(0, [Doubt.Pole])
            : fall < LeastFall || far > MostUnseen ? new(0, [Doubt.FarTail])
            : new(far, []);

        double LargestWithin(double distance) =>
            Math.Max(
                Largest(ends.Where(end => end.Distance <= distance)),
                Math.Log(Precision.Epsilon * plan.Tolerance.Relative)
            );

        double Largest(IEnumerable<PathEnd> some) =>
            some.Select(end => LogPart(f, paths, end))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NegativeInfinity)
                .Max();
    }

    /// <summary>Between two ends, a path adds most where its distance equals the slope of log |f|.</summary>
    private static IEnumerable<PathEnd> FarPeaks(Expr f, FarPaths paths, PathEnd[] ray) =>
        from pair in ray.Zip(ray.Skip(1), (near, far) => (Near: near, Far: far))
        where pair.Near.Distance >= ReachOfNodes
        let rise = paths.LogSize(f, pair.Far) - paths.LogSize(f, pair.Near)
        let slope = rise / (pair.Far.Distance - pair.Near.Distance)
        where slope > pair.Near.Distance && slope <= pair.Far.Distance
        from peak in paths.Reach(pair.Near.Direction, pair.Near.Share, slope)
        where LogPart(f, paths, peak) > LogPart(f, paths, pair.Near)
        select peak;

    /// <summary>The log of what the end of a path adds to E[f].</summary>
    private static double LogPart(Expr f, FarPaths paths, PathEnd end) =>
        paths.LogSize(f, end) - end.Distance * end.Distance / 2;
}
