using static System.FormattableString;

namespace McCub.Solving;

/// <summary>
/// A pair mean costs the square of the nodes, so a run that would never end is refused before it begins.
/// </summary>
internal static class PairLimits
{
    // One sum then takes about a second, and no time limit can cut it short.
    public const int MostPartners = 1 << 15;

    // Nodes squared, times steps, times replicas: many hours.
    private const double MostPairs = 1e13;

    public static IEnumerable<LimitExceeded> Refusals(Plan plan, int steps, int nodes)
    {
        var partners = plan.Partners(steps, nodes);
        var sums = (plan.Model.HasPairs ? steps : plan.Times.Length) * (plan.Recipe.IsRandom ? Scheme.Replicas : 1.0);
        if (partners > MostPartners)
        {
            yield return new(Invariant($"the limit of {MostPartners} nodes in a sum over pairs"));
        }
        else if (partners * partners * sums > MostPairs)
        {
            yield return new(Invariant($"the limit of {MostPairs:0e0} pairs in a run"));
        }
    }
}
