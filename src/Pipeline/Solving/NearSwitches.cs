using McCub.Expressions;
using McCub.Kernels;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Solving;

/// <summary>
/// A switch in the drift is smoothed over a step's reach. Members that start within that reach meet a weaker drift than
/// their own, so the error changes its order, and often its sign, as the reach shrinks past them.
/// </summary>
/// <param name="Arrivals">The times in which the noise carries the start to a switch.</param>
internal sealed record NearSwitches(ImmutableArray<double> Arrivals)
{
    // That change goes on while the reach is from four times their distance to a quarter of it.
    private const double Span = 16;

    private const int RulePoints = 3;
    private const int MostNodes = 10_000;

    /// <summary>Each switch has two times: that of the whole law, and that of its nearest part.</summary>
    public static NearSwitches Of(Model model)
    {
        if (!model.HasOnlyBlurredSwitches() || Frontier.InitialNodes(model, RulePoints) > MostNodes)
        {
            return new([]);
        }

        var times =
            from node in Graph.Surface(model.WrittenDrift)
            where node is { IsSwitch: true, HasState: true, HasCopy: false }
            let squared = Pow(node.SwitchingFunction, 2)
            let rate = model.VarianceRate(node.SwitchingFunction)
            from time in new[] { E(squared) / E(rate), 1 / E(rate / squared) }
            select time;
        var start = Frontier.Start(model, RulePoints);
        return new([.. new Expectations(times, model.States).Evaluate(start, Workers.One)]);
    }

    /// <summary>Whether runs with steps down to this one are in the midst of that change.</summary>
    public bool Disturb(double step) => Arrivals.Any(time => step > time / Span && step < time * Span);
}
