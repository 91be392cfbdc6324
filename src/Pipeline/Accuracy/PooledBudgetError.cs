using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>
/// The error that the node budget leaves in a limit in h^2. The three runs below the finest are made again with fewer
/// nodes, and with fewer still. Their changes are pooled, for one alone can be small by chance.
/// </summary>
internal static class PooledBudgetError
{
    // The error is the last change times the sum of the falls still to come, with this margin and within these limits.
    private const double Margin = 3;
    private const double LeastShare = 1;
    private const double MostShare = 1.5;

    // In a plane, a raise does more for each axis.
    private const double LeastShareInPlane = 0.5;

    // A change further below the one before it than this was a lucky budget.
    private const double DeepestFall = 8;

    // On a line the errors are systematic and fall in zigzags, so they are read over two raises, up to this factor.
    private const double DeepestZigzag = 8;

    // Changes of mixed sign are partly noise, which the extrapolation magnifies by the length of its weights.
    private const double NoisyShare = 0.7;

    public static double Of(ComparedRuns<double> values, ComparedRuns<int> steps, Plan plan)
    {
        var weights = Neville.Weights(steps.Levels);
        var levels = Array.ConvertAll(steps.FewerNodes, count => Array.IndexOf(steps.Levels, count));
        var latest = InLimit([.. values.FewerNodes.Select((fewer, i) => values.Levels[levels[i]] - fewer)]);
        var earlier = InLimit([.. values.FewerNodes.Select((fewer, i) => fewer - values.FewestNodes[i])]);
        if (plan.IsLine)
        {
            return Math.Min(latest + earlier, DeepestZigzag * latest);
        }

        var least = plan.Dimension > 2 ? LeastShare : LeastShareInPlane;
        var share = earlier > latest ? Math.Clamp(Margin * latest / (earlier - latest), least, MostShare) : MostShare;
        return share * Math.Max(latest, earlier / DeepestFall);

        double InLimit(double[] changes)
        {
            var (sum, length, trust) = (0.0, 0.0, 0.0);
            for (var i = 0; i < changes.Length; i++)
            {
                var weight = weights[levels[i]];
                sum += weight * changes[i];
                length = double.Hypot(length, Math.Sqrt(Math.Abs(weight)) * changes[i]);
                trust += Math.Abs(weight);
            }

            var hasOneSign = Array.TrueForAll(changes, change => (change > 0) == (changes[0] > 0));
            var gain = hasOneSign ? 1 : NoisyShare * weights.Aggregate(0.0, double.Hypot);
            return Math.Max(Math.Abs(sum), gain * length / Math.Sqrt(trust));
        }
    }
}
