namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Draws one model of a family.</summary>
internal delegate Sketch DrawSketch(Dice dice);

/// <summary>Models of one form, whose outputs are known exactly.</summary>
internal sealed record Family(string Name, DrawSketch Draw);

/// <summary>All families, and the cases that a seed draws from them in turn.</summary>
internal static class Catalogue
{
    private const double LoosestTolerance = 1e-2;

    /// <summary>The accuracy of the formulas for exact values, in the form of its case's tolerance.</summary>
    private const double Accuracy = 1e-11;

    /// <summary>A change to this list gives the numbers of every seed to other families.</summary>
    public static ImmutableArray<Family> All { get; } =
    [
        new("ornstein-uhlenbeck", Relaxing.OrnsteinUhlenbeck),
        new("free-units", Relaxing.FreeUnits),
        new("optical-trap", Relaxing.OpticalTrap),
        new("noise-of-mean", Relaxing.NoiseOfMean),
        new("unstable-mean", Relaxing.UnstableMean),
        new("periodic-drift", Forced.PeriodicDrift),
        new("periodic-noise", Forced.PeriodicNoise),
        new("drift-pulse", Forced.DriftPulse),
        new("noise-pulse", Forced.NoisePulse),
        new("oscillator", Coupled.Oscillator),
        new("fast-slow", Coupled.FastSlow),
        new("network", Coupled.Network),
        new("black-scholes", Multiplicative.BlackScholes),
        new("lognormal-growth", Multiplicative.LognormalGrowth),
        new("garch", Multiplicative.Garch),
        new("square-root", Edged.SquareRoot),
        new("bond", Edged.Bond),
        new("wright-fisher", Edged.WrightFisher),
        new("cev", Edged.Cev),
        new("sinh", Transformed.HyperbolicSine),
        new("logistic", Transformed.Logistic),
        new("angle", Transformed.Angle),
        new("well-at-rest", AtRest.Well),
        new("kuramoto-at-rest", AtRest.Kuramoto),
        new("stationary-start", AtRest.StationaryStart),
        new("dry-friction", Singular.DryFriction),
        new("bridge", Singular.Bridge),
        new("noise-regime", Switched.NoiseRegime),
        new("drift-regime", Switched.DriftRegime),
        new("noisy-clock", Switched.NoisyClock),
        new("bell", Peaked.Bell),
        new("occupation", Peaked.Occupation),
    ];

    /// <summary>The family of a case, whatever the seed.</summary>
    public static Family FamilyOf(int number) => All[number % All.Length];

    /// <summary>A case, which depends on nothing but these two numbers. Cases count from 0.</summary>
    public static DrawnCase Draw(int seed, int number) => Draw(FamilyOf(number).Name, seed, number);

    /// <summary>The case that these numbers draw from a named family, whatever other families there are.</summary>
    public static DrawnCase Draw(string name, int seed, int number)
    {
        var family = All.Single(each => each.Name == name);
        var dice = new Dice(seed, number);
        var sketch = family.Draw(dice);
        var accuracy = GoalOf(sketch, Accuracy + sketch.PhaseError);
        var truths = sketch.Outputs.Select(known => new Truth(
            known.Name,
            known.Value,
            accuracy.Allowed(known.Value, size: 0),
            known.Size
        ));
        return new(family.Name, number, sketch.Text, [.. truths], GoalOf(sketch, DrawTolerance(sketch, dice)))
        {
            IsUnstable = sketch.IsUnstable,
        };
    }

    /// <summary>A digit less is asked of a kink or a jump.</summary>
    private static double DrawTolerance(Sketch sketch, Dice dice)
    {
        var tightest = sketch.Outputs.Any(output => output.IsRough) ? 10 * sketch.Tightest : sketch.Tightest;
        return Dice.Rounded(dice.LogUniform(tightest, LoosestTolerance), digits: 1);
    }

    private static Goal GoalOf(Sketch sketch, double size) => new(sketch.HasFreeUnits ? null : size, size);
}
