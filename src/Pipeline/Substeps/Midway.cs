using LanguageExt;
using McCub.Flows;

namespace McCub.Substeps;

/// <summary>A noise's substep for a span of time, with the means and the frontier's partners held fixed.</summary>
internal delegate Fin<Frontier> FrozenSubstep(Frontier start, double[] means, double duration);

/// <summary>
/// Holds the mean field of a noise at the law halfway through its substep, which a first try predicts. That is of
/// order 2, but not symmetric.
/// </summary>
internal static class Midway
{
    // A start from one point has no budget to go by.
    private const int FewestPartners = 100;

    /// <summary>The first try may be a cheaper substep, and moves only the partners.</summary>
    public static Fin<Frontier> Move(
        FrozenSubstep firstTry,
        FrozenSubstep substep,
        MeasuredMeans means,
        Frontier start,
        double duration,
        StepOptions options
    ) =>
        from before in means.On(start, options.Workers)
        let few = start.Partners ?? start.Nodes
        from half in firstTry(start.ChangedTo(few), before, duration / 2)
        let partners = half.Nodes.Recombine(Math.Max(few.Count, FewestPartners), options: options)
        from midway in means.On(half with { Partners = partners }, options.Workers)
        from end in substep(start with { Partners = partners }, midway, duration)
        select end;
}
