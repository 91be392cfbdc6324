using McCub.Kernels;
using McCub.Models;
using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>
/// How much the model's means depend on small changes of the law. From an unstable state every run falls, pushed by
/// its own errors, and all may land in the same place. But they fall at different times.
/// </summary>
internal static class Sensitivity
{
    public const string Warning =
        "the means depend sensitively on the law, as near an unstable state: "
        + "a change of a thousandth in it moves them by over a tenth of their range";

    private const double Nudging = 1e-3;
    private const double WideGap = 0.1;

    private const double Rounding = 1e-9;

    // A gap opens steadily if it has this share of its size after a third of the time.
    private const double SteadyShare = 0.15;

    // Runs have met again if they stay together after this share of their length.
    private const double LastWindow = 0.75;

    // Replicas differ by their sampling noise too.
    private const double WideGapOfSamples = 0.75;

    /// <summary>
    /// The first time at which runs that differ only in their nodes disagree widely, or else infinity.
    /// </summary>
    public static double PartingTime(Plan plan, ComparedRuns<int> steps, ComparedRuns<Run> runs)
    {
        var replicas = runs.Finest.Tracks;
        var times = plan.Recipe.IsRandom
            ? replicas.Select(other => Parting(plan.Model, replicas[0], other, WideGapOfSamples))
            : runs.FewerNodes.Select((fewer, i) => Parting(plan.Model, WithAllNodes(i), fewer.Tracks[0], WideGap));
        return times.Append(double.PositiveInfinity).Min();

        Waypoint[] WithAllNodes(int i) => runs.Levels[Array.IndexOf(steps.Levels, steps.FewerNodes[i])].Tracks[0];
    }

    /// <summary>
    /// When the finest run and that of half its steps part widely, if they meet again. Near the border of two basins,
    /// the steps' error decides where a run comes to rest, and no output remembers that. A kink would keep the first
    /// steps apart at any size.
    /// </summary>
    public static double StrayingTime(Plan plan, ComparedRuns<int> steps, ComparedRuns<Run> runs)
    {
        var half = Array.IndexOf(steps.Levels, steps.Finest / 2);
        var isPlain = !plan.Recipe.IsRandom && !plan.Model.HasPairs && !plan.Model.IsRoughWithinSteps();
        if (half < 0 || !isPlain || plan.Model.Means.IsEmpty)
        {
            return double.PositiveInfinity;
        }

        var coarse = Shared(runs.Levels[half].Tracks[0], runs.Finest.Tracks[0]);
        var fine = Shared(runs.Finest.Tracks[0], coarse);

        // Read backwards too, an early gap is set against the range that the law has later.
        var backwards = Gaps(plan.Model, [.. coarse.Reverse()], [.. fine.Reverse()]).Reverse();
        double[] gaps = [.. Gaps(plan.Model, coarse, fine).Zip(backwards, Math.Min)];
        var parted = Array.FindIndex(gaps, gap => gap > WideGap);
        var meetsAgain = gaps[(int)(LastWindow * gaps.Length)..].Max() < gaps.Max() / 2;
        return parted >= 0 && meetsAgain ? coarse[parted].Time : double.PositiveInfinity;

        Waypoint[] Shared(Waypoint[] track, Waypoint[] other) => [.. track.IntersectBy(other.Select(Tick), Tick)];

        double Tick(Waypoint point) => Math.Round(point.Time / plan.Problem.Horizon / Rounding);
    }

    /// <summary>Whether a nudged run left the path of the plain one.</summary>
    public static bool IsHigh(Model model, Run plain, Run nudged) =>
        plain.Tracks[0].Length > 0 && Gaps(model, plain.Tracks[0], nudged.Tracks[0]).Max() > WideGap;

    /// <summary>
    /// Tilts the weights a little, in a way that no symmetry of a model shares. That moves no node across an edge.
    /// Half comes at once, and half along the way, for a state may become unstable only later.
    /// </summary>
    public static Step Nudge(double horizon) =>
        (frontier, interval) =>
        {
            var share = (interval.Length / horizon + (interval.Start == 0 ? 1 : 0)) / 2;
            return frontier.ChangedTo(Tilted(frontier.Nodes, Nudging * share));
        };

    private static Cloud Tilted(Cloud nodes, double size)
    {
        double[] weights = [.. nodes.Weights];
        foreach (var (k, spread) in Spread.Of(nodes).Index().Where(state => state.Item.Deviation > 0))
        {
            var x = nodes.Coordinate(k);
            for (var i = 0; i < weights.Length; i++)
            {
                var z = Math.Clamp((x[i] - spread.Centre) / spread.Deviation, -1e9, 1e9);
                weights[i] *= 1 + size * z * (2 + z) / (1 + z * z) / (1 + k);
            }
        }

        return new Cloud([.. nodes.Coordinates], weights).WithMass(nodes.Mass);
    }

    /// <summary>
    /// When the gap between two tracks becomes wide, if it does so suddenly. One that opens steadily, as between the
    /// phases of a turning law, is an ordinary error.
    /// </summary>
    private static double Parting(Model model, Waypoint[] one, Waypoint[] other, double wide)
    {
        var gaps = Gaps(model, one, other);
        var parted = Array.FindIndex(gaps, gap => gap > wide);
        var isSudden = parted >= 0 && gaps[..(parted / 3 + 1)].Max() < SteadyShare * gaps[parted];
        return isSudden ? one[parted].Time : double.PositiveInfinity;
    }

    /// <summary>
    /// The largest gap at each waypoint, as a share of its mean's range: the largest deviation so far, plus the
    /// farthest that the mean has come. A pair mean feels the whole law, for which the other followed means stand.
    /// </summary>
    private static double[] Gaps(Model model, Waypoint[] one, Waypoint[] other)
    {
        var gaps = new double[one.Length];
        var means = model.HasPairs ? one[0].Means.Length : model.Means.Length;
        for (var a = 0; a < means; a++)
        {
            var range = double.Epsilon;
            for (var j = 0; j < gaps.Length; j++)
            {
                var (here, there) = (one[j].Means[a], other[j].Means[a]);
                var deviation = Math.Max(one[j].Deviations[a], other[j].Deviations[a]);
                range = Math.Max(range, deviation + Math.Abs(here - one[0].Means[a]) + Rounding * Math.Abs(here));
                gaps[j] = double.MaxNumber(gaps[j], Math.Abs(here - there) / range);
            }
        }

        return gaps;
    }
}
