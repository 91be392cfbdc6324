using McCub.Expressions;
using McCub.Models;
using McCub.Solving;

namespace McCub.Driving;

/// <summary>
/// Over a horizon of many relaxation times, a law may come to rest early. Then the runs can end there. The end is put
/// off for as long as the law creeps, at little cost beside the runs to the horizon.
/// </summary>
internal static class EarlyEnd
{
    // In relaxation times: the shortest horizon on which it is tried, and the first end.
    private const double LongHorizon = 200;
    private const double FirstEnd = 24;

    // An end beyond this share of the horizon saves too little.
    private const double LatestShare = 0.4;

    /// <summary>The drift's fastest rate at the initial mean.</summary>
    public static double InitialRate(Model model) =>
        Scalar.Evaluate(model.AtPoint(model.FastestRate(), k => model.InitialMean(k)), _ => 0);

    /// <summary>
    /// The plan with its first early end, if it seeks rest, or the horizon is long and nothing is forced.
    /// </summary>
    public static Plan[] First(Plan plan, double rate)
    {
        var hasRate = double.IsFinite(rate) && rate > 0;
        var isLong = hasRate && rate * plan.Problem.Horizon > LongHorizon;
        var isOurs = plan is { IsOwn: false, Reduces: true, Recipe.IsUniform: true };
        return plan.SeeksRest || (isLong && isOurs && !plan.Problem.DependsOnTime())
            ? [plan.Until(hasRate ? FirstEnd / rate : 1)]
            : [];
    }

    /// <summary>The plan with a later end. A law that is still far from rest gets a much later one.</summary>
    public static Plan Later(Plan plan, bool isFarFromRest)
    {
        var end = plan.Problem.Horizon * (isFarFromRest ? 3 : 1.6);
        return end < LatestShare * plan.Asked.Problem.Horizon ? plan.Until(end) : plan.Asked;
    }
}
