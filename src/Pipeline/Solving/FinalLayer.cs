using McCub.Expressions;

namespace McCub.Solving;

/// <summary>
/// A long step leaves a law lumpy, which a mean does not see but a density does. So where a law has come to rest on
/// long steps, the last pieces halve. Every level refines each of them, and the errors keep their expansion.
/// </summary>
internal static class FinalLayer
{
    // The pieces begin at these powers of a half of the horizon before its end.
    private const int First = 4;
    private const int Count = 7;

    public static double[] Breaks(Problem problem) =>
        Graph.Order(problem.Outputs.Select(output => output.Formula)).Exists(node => node.IsOfLaw)
            ? [.. Enumerable.Range(First, Count).Select(j => problem.Horizon * (1 - Math.ScaleB(1, -j)))]
            : [];
}
