using McCub.Accuracy;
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

    // Finer runs may come to rest more slowly.
    private const double Spare = 30;

    private const double LeastDelay = 1.3;
    private const double MostDelay = 3;

    /// <summary>The drift's fastest rate at the initial mean.</summary>
    public static double InitialRate(Model model) =>
        Scalar.Evaluate(model.AtPoint(model.FastestRate(), k => model.Initial.Mean(k)), _ => 0);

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

    /// <summary>
    /// By what factor to put off the end: until a movement that is this many times too fast has died away, if it goes
    /// on falling to this share in each window.
    /// </summary>
    public static double Delay(double excess, double decay)
    {
        var windows = decay < 1 ? Math.Log(Spare * excess) / -Math.Log(decay) : double.PositiveInfinity;
        return Math.Clamp(1 + windows * Creep.Window, LeastDelay, MostDelay);
    }

    /// <summary>The plan with an end that is this many times as late, or with its horizon.</summary>
    public static Plan Later(Plan plan, double delay)
    {
        var end = plan.Problem.Horizon * delay;
        return end < LatestShare * plan.Asked.Problem.Horizon ? plan.Until(end) : plan.Asked;
    }
}
