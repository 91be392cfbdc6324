using McCub.Expressions;

namespace McCub.Models;

/// <summary>What can be read off a model's formulas that bears on the choice of a scheme.</summary>
internal static class Structure
{
    /// <summary>Which states are random: by their initial law, by a noise, or through another random state.</summary>
    public static ImmutableArray<int> RandomStates(this Model model)
    {
        int[] StatesIn(Expr formula) =>
            [.. Graph.Surface([formula]).Where(node => node.Op == Op.State).Select(x => model.States.IndexOf(x))];

        int[][] drivers = [.. model.WrittenDrift.Select(StatesIn)];
        bool[] isRandom = [.. model.States.Select((_, k) => model.Initial.IsRandom(k) || model.HasNoise(k))];

        // Randomness passes along a chain of states, and no chain is longer than there are states.
        for (var round = 0; round < isRandom.Length; round++)
        {
            for (var k = 0; k < isRandom.Length; k++)
            {
                isRandom[k] = isRandom[k] || Array.Exists(drivers[k], driver => isRandom[driver]);
            }
        }

        return [.. Enumerable.Range(0, isRandom.Length).Where(k => isRandom[k])];
    }

    /// <summary>The formula for a member at the given place, in a population that is all there.</summary>
    public static Expr AtPoint(this Model model, Expr formula, Func<int, Expr> place) =>
        Graph.Substitute(formula, node => node.Op switch
            {
                Op.State or Op.Copy => place(model.States.IndexOf(Algebra.Original(node))),
                Op.Mean => model.AtPoint(node.Left, place),
                _ => null,
            });

    /// <summary>
    /// The formula in a population whose copies are all at its mean: a cheap likeness of its pair means.
    /// </summary>
    public static Expr WithCopiesAtMean(Expr formula) => Graph.Substitute(formula, node => node.Op switch
            {
                Op.Copy => Algebra.Mean(Algebra.Original(node)),
                Op.Mean when node.HasPair => Algebra.Mean(WithCopiesAtMean(node.Left)),
                _ => null,
            });

    public static bool DependsOnTime(this Problem problem) =>
        Graph
            .Order(problem.Outputs.Select(output => output.Formula).Concat(problem.Model.Coefficients))
            .Contains(Notation.Time);

    /// <summary>Whether some noise acts directly on the state of this index.</summary>
    public static bool HasNoise(this Model model, int state) => model.Diffusion.Any(field => !field[state].IsZero);

    /// <summary>Whether the state of this index moves at a constant speed, and so stands for the time.</summary>
    public static bool IsClock(this Model model, int state) =>
        model.WrittenDrift[state] is { IsConstant: true, IsZero: false } && !model.HasNoise(state);

    /// <summary>Whether every coefficient has a slope in this state that no state changes.</summary>
    public static bool IsAffineIn(this Model model, int state)
    {
        var slopes = Derivatives.Along(model.Coefficients, leaf => leaf == model.States[state] ? 1 : 0);
        return Derivatives.AreKnown(slopes) && !slopes.Any(slope => slope.HasState);
    }

    /// <summary>
    /// Whether a state drives no other, and enters its own Ito drift and all expectations only linearly.
    /// </summary>
    public static bool IsLinearIn(this Problem problem, int state)
    {
        var model = problem.Model;
        var x = model.States[state];
        var others = model.Diffusion.Append(model.WrittenDrift).SelectMany(field => field.RemoveAt(state));
        var means = Graph
            .Order(problem.Outputs.Select(output => output.Formula).Concat(model.Means))
            .Where(Graph.IsMean);
        return !problem.HasPairs
            && !Graph.Surface(others).Contains(x)
            && means.All(mean => !mean.Left.IsOfLaw && IsLinear(mean.Left))
            && model.Drift(Calculus.Ito).Exists(drift => IsLinear(drift[state]));

        bool IsLinear(Expr f) =>
            !Graph.Surface([Derivatives.Partial(f, x)]).Contains(x)
            && !Graph.Surface([f]).Exists(node => node.MayBeRough && Graph.Surface([node]).Contains(x));
    }

    /// <summary>Whether a coefficient or a mean has a kink or a jump, in the states or in time.</summary>
    public static bool IsRough(this Model model) =>
        Graph.Order(model.Coefficients).Exists(node => node.IsSwitch && !node.HasCopy);

    /// <summary>
    /// Whether there are kinks or jumps in the states, and all lie in the drift where a noise carries members across.
    /// They can then be smoothed, unless an indicator shields what may have no value beyond it.
    /// </summary>
    public static bool HasOnlyBlurredSwitches(this Model model)
    {
        var elsewhere = Graph.Order(model.NoiseCoefficients.Concat(model.Means));
        var drift = Graph.Surface(model.WrittenDrift);
        var switches = drift.FindAll(IsUntimedSwitch);
        var gated = Graph.Surface(drift.Where(node => node.IsGated));
        return switches.Count > 0
            && switches.TrueForAll(IsCrossed)
            && !elsewhere.Exists(IsUntimedSwitch)
            && !gated.Exists(node => node.MayOverflow);

        bool IsCrossed(Expr node) =>
            model.VarianceRate(node.SwitchingFunction) is { IsZero: false } rate && Derivatives.AreKnown([rate]);
    }

    /// <summary>The jumps among such switches. Cubature must resolve the layer that each may hold members in.</summary>
    public static Expr[] BlurredJumps(this Model model) =>
        model.HasOnlyBlurredSwitches()
            ? [.. Graph.Surface(model.WrittenDrift).Where(node => node.IsJump && node.HasState)]
            : [];

    /// <summary>Whether a coefficient or a mean has a kink or a jump whose time is not known beforehand.</summary>
    public static bool IsRoughWithinSteps(this Model model) =>
        Graph.Order(model.WrittenDrift).Exists(IsUntimedSwitch)
        || model.Diffusion.Any(field => Graph.Order(field).Where(IsUntimedSwitch).Except(model.Guards(field)).Any());

    // The average over a copy smooths a kernel's switch.
    private static bool IsUntimedSwitch(Expr node) => node is { IsSwitch: true, IsOfTimeAlone: false, HasCopy: false };
}
