using McCub.Expressions;
using McCub.Models;
using McCub.Solving;
using McCub.Switches;
using static McCub.Notation;

namespace McCub.Driving;

/// <summary>
/// The model that a run steps: the problem's, with what no scheme can follow rounded off. Each rounding vanishes as
/// the steps are refined, so its bias is part of their error.
/// </summary>
internal static class RunModel
{
    // With one step, the time keeps this share of the horizon away from a pole at either end.
    private const double Clearance = 1e-6;

    // In standard deviations of a step's noise. A narrower width would need more nodes, and gains little.
    private const double Blur = 1.5;

    public static Model Of(Model given, Plan plan, Trial trial)
    {
        var model = HasDriftToSmooth(plan) ? WithSmoothDrift(given, plan, trial) : WithSmoothMeans(given, plan, trial);
        var ramped = model
            .WithRamps(Regimes.Ramps(model, plan.Problem.Horizon / trial.Steps))
            .WithRamps(Sliding.Ramps(model, TimeOnRamp(plan, trial)));
        return plan.Forcing.HasPoleAtEnd ? ClearOfEnds(ramped, plan.Problem.Horizon, trial.Steps) : ramped;
    }

    private static Model WithRamps(this Model model, Dictionary<Expr, Expr> ramps) =>
        ramps.All(pair => pair.Key == pair.Value)
            ? model
            : model.WithCoefficients(formula => Graph.Everywhere(formula, node => ramps.GetValueOrDefault(node, node)));

    /// <summary>
    /// A sliding ramp's bias is in proportion to this time, which therefore has the scheme's order, or 2. Euler's
    /// method needs a whole step to stay on the ramp.
    /// </summary>
    private static double TimeOnRamp(Plan plan, Trial trial) =>
        plan.Problem.Horizon / trial.Steps / (plan.Recipe.Expansion.Order > 1 ? trial.Steps : 1);

    /// <summary>
    /// Smooths any kink or jump inside the model's means, over a width that shrinks more slowly than the gaps between
    /// nodes. An atom shows in the error too, for its probe alternates in sign. At the edge of a root an atom is
    /// likely, and there the means are better left as they are. Particles have no gaps to bridge.
    /// </summary>
    private static Model WithSmoothMeans(Model model, Plan plan, Trial trial)
    {
        var gains =
            Graph.HasSwitch(model.Means)
            && !HasSwitchInExponent(model)
            && !model.HasNoisyEdge()
            && plan.Recipe.NodeUse != NodeUse.Particles;
        var probe = trial.Level % 2 == 0 ? 0.25 : -0.25;
        return gains && model.Drift(Calculus.Stratonovich).IsSucc
            ? model.Rewritten(formula => Smoothing.Of(formula, new(1 / Math.Cbrt(trial.Steps), Scales.Variance, probe)))
            : model;
    }

    /// <summary>
    /// Smoothing continues each branch beyond its switch, where an exponential can outgrow the kernel.
    /// </summary>
    private static bool HasSwitchInExponent(Model model) =>
        Graph.HasSwitch(Graph.Order(model.Means).Where(node => node.IsExponential));

    private static bool HasDriftToSmooth(Plan plan) =>
        plan.Recipe.NodeUse != NodeUse.Particles && plan.Model.HasOnlyBlurredSwitches();

    /// <summary>
    /// Smooths the drift's kinks and jumps over the distance that the noise covers in a step. An ODE would stick to a
    /// jump that the true process crosses.
    /// </summary>
    private static Model WithSmoothDrift(Model model, Plan plan, Trial trial)
    {
        var step = plan.Problem.Horizon / trial.Steps;
        var smooth = new SmoothSwitches(Blur, SquaredReach, AtomProbe: 0);
        return model.WithCoefficients(formula => Smoothing.OfSurface(formula, smooth));

        // Where the noise dies, the switch stays sharp.
        Expr SquaredReach(Expr g) =>
            model.VarianceRate(g) is var rate && rate.IsConstant ? step * rate : step * rate + Pow(1e-14 * g, 2);
    }

    private static Model ClearOfEnds(Model model, double horizon, int steps)
    {
        var gap = Math.Max(Clearance / steps / steps, 1e-14);
        var inner = gap * horizon + (1 - 2 * gap) * Time;
        return model.WithCoefficients(formula => Graph.Substitute(formula, node => node == Time ? inner : null));
    }
}
