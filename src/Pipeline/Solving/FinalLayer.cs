using McCub.Models;

namespace McCub.Solving;

/// <summary>
/// A long step leaves a law lumpy, which a mean does not see but a density does. So the last pieces halve where steps
/// are long: on a law that has come to rest, and near the edge of a root, where every step is. Every level refines each
/// of them, and the errors keep their expansion.
/// </summary>
internal static class FinalLayer
{
    // The pieces begin at these powers of a half of the horizon before its end.
    private const int First = 4;
    private const int Count = 7;

    public static double[] Breaks(Problem problem, bool endsEarly) =>
        (endsEarly || problem.Model.HasNoisyEdge()) && problem.LawStatistics.Count > 0
            ? [.. Enumerable.Range(First, Count).Select(j => problem.Horizon * (1 - Math.ScaleB(1, -j)))]
            : [];
}
