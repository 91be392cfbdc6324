using LanguageExt;

namespace McCub;

/// <summary>
/// The short ways to run a <see cref="SweepPlan"/>, which also has shards and stored results.
/// </summary>
public static class Sweeps
{
    /// <summary>The most points that a grid may have.</summary>
    public const int MaxPoints = 100_000;

    /// <summary>Sweeps parameters of a model's text, or its <c>horizon</c>.</summary>
    public static Fin<IEnumerable<SweepPoint>> Sweep(
        this ModelText text,
        IEnumerable<Axis> axes,
        SolveOptions? options = null
    ) => SweepPlan.Of(text, axes).Bind(plan => (plan with { Options = options ?? new() }).Run());

    /// <summary>Sweeps parameters of a model's text with your own scheme, which must step <c>at.Model</c>.</summary>
    public static Fin<IEnumerable<SweepPoint>> Sweep(
        this ModelText text,
        IEnumerable<Axis> axes,
        Recipe recipe,
        SolveOptions options
    ) => SweepPlan.Of(text, axes).Bind(plan => (plan with { Recipe = _ => recipe, Options = options }).Run());

    /// <summary>Sweeps problems of your own making.</summary>
    /// <param name="axes">The grid.</param>
    /// <param name="problem">The problem for a value of each axis. It is called from several threads.</param>
    /// <param name="options">The options of each solve.</param>
    public static Fin<IEnumerable<SweepPoint>> Over(
        IEnumerable<Axis> axes,
        Func<ImmutableArray<double>, Fin<Problem>> problem,
        SolveOptions? options = null
    ) => new SweepPlan([.. axes], problem) { Options = options ?? new() }.Run();

    /// <summary>Sweeps problems and schemes of your own making, so that a step's parameters can vary too.</summary>
    /// <param name="axes">The grid.</param>
    /// <param name="problem">The problem for a value of each axis. It is called from several threads.</param>
    /// <param name="recipe">The scheme for those values, likewise.</param>
    /// <param name="options">The options of each solve.</param>
    public static Fin<IEnumerable<SweepPoint>> Over(
        IEnumerable<Axis> axes,
        Func<ImmutableArray<double>, Fin<Problem>> problem,
        Func<ImmutableArray<double>, Recipe> recipe,
        SolveOptions options
    ) => new SweepPlan([.. axes], problem) { Recipe = recipe, Options = options }.Run();
}
