using McCub.Kernels;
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

    // Replicas differ by their sampling noise too.
    private const double WideGapOfSamples = 0.75;

    /// <summary>The first time at which runs that differ only in their nodes disagree widely, or else infinity.</summary>
    public static double PartingTime(Plan plan, ComparedRuns<int> steps, ComparedRuns<Run> runs)
    {
        var replicas = runs.Finest.Tracks;
        var times = plan.Recipe.IsRandom
            ? replicas.Select(other => Parting(plan.Model, replicas[0], other, WideGapOfSamples))
            : runs.FewerNodes.Select((fewer, i) => Parting(plan.Model, WithAllNodes(i), fewer.Tracks[0], WideGap));
        return times.Append(double.PositiveInfinity).Min();

        Waypoint[] WithAllNodes(int i) => runs.Levels[Array.IndexOf(steps.Levels, steps.FewerNodes[i])].Tracks[0];
    }

    /// <summary>Whether a nudged run left the path of the plain one.</summary>
    public static bool IsHigh(Model model, Run plain, Run nudged) =>
        double.IsFinite(Parting(model, plain.Tracks[0], nudged.Tracks[0], WideGap));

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

    /// <summary>A mean's range is its largest deviation so far, plus the farthest that it has come.</summary>
    private static double Parting(Model model, Waypoint[] one, Waypoint[] other, double gap)
    {
        // A pair mean feels the whole law, for which the other followed means stand.
        var ranges = new double[model.HasPairs ? one[0].Means.Length : model.Means.Length];
        foreach (var (here, there) in one.Zip(other))
        {
            for (var a = 0; a < ranges.Length; a++)
            {
                var rounding = 1e-9 * Math.Abs(here.Means[a]);
                var distance = Math.Abs(here.Means[a] - one[0].Means[a]);
                var deviation = Math.Max(here.Deviations[a], there.Deviations[a]);
                ranges[a] = Math.Max(ranges[a], deviation + distance + rounding);
                if (Math.Abs(here.Means[a] - there.Means[a]) > gap * ranges[a])
                {
                    return here.Time;
                }
            }
        }

        return double.PositiveInfinity;
    }
}
