using McCub.Expressions;
using McCub.Models;
using McCub.Switches;
using static McCub.Notation;

namespace McCub.Solving;

/// <summary>
/// A switch is smoothed over a step's reach. Members that start within that reach meet other coefficients than their
/// own, so the error changes its order, and often its sign, as the reach shrinks past them.
/// </summary>
/// <param name="Arrivals">The times in which the noise carries the start to a switch in the drift.</param>
/// <param name="Imminence">One over the time from the start to a change of regime, or 0 if it starts on one.</param>
internal sealed record NearSwitches(ImmutableArray<double> Arrivals, double Imminence)
{
    // That change goes on while the reach is from four times their distance to a quarter of it.
    private const double Span = 16;

    // A change of regime within this share of the horizon is at the start.
    private const double Rounding = 1e-12;

    /// <summary>Each switch in the drift has two times: that of the whole law, and that of its nearest part.</summary>
    public static NearSwitches Of(Model model, double horizon)
    {
        var times =
            from node in model.HasOnlyBlurredSwitches() ? Graph.Surface(model.WrittenDrift) : []
            where node is { IsSwitch: true, HasState: true, HasCopy: false }
            let squared = Pow(node.SwitchingFunction, 2)
            let rate = model.VarianceRate(node.SwitchingFunction)
            from time in new[] { E(squared) / E(rate), 1 / E(rate / squared) }
            select time;
        var imminences = AtStart.Values(model, Regimes.Imminences(model)).Where(rate => rate * horizon * Rounding < 1);
        return new([.. AtStart.Values(model, [.. times])], imminences.Append(0).Max());
    }

    /// <summary>Whether runs with steps down to this one are in the midst of that change.</summary>
    public bool Disturb(double step) => Arrivals.Any(time => step > time / Span && step < time * Span);
}
