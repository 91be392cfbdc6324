using LanguageExt;

namespace McCub;

/// <summary>How far the driver has refined.</summary>
/// <param name="Lowest">The coarsest level still in use.</param>
/// <param name="Level">How many times the steps have been halved.</param>
/// <param name="Nodes">The node budget.</param>
/// <param name="FewerNodes">The budget that it is compared with.</param>
/// <param name="OdeAccuracy">The accuracy that the ODE tolerance of each level is derived from.</param>
internal sealed record Stage(int Lowest, int Level, int Nodes, int FewerNodes, double OdeAccuracy);

/// <summary>Makes the runs that a stage needs as evidence, side by side. It keeps them, so that each serves several stages.</summary>
internal sealed class Trials(Plan plan)
{
    private const double TightestOdeTolerance = 1e-14, LoosestOdeTolerance = 1e-4;

    private readonly Dictionary<Key, Fin<Run>> known = [];

    public Plan Plan => plan;

    public Panel Panel { get; } = new(plan);

    /// <summary>The steps of level 0. The full tree can afford few, and the modified partition needs room for its lead.</summary>
    private int FewestSteps => plan.Scheme.Spacing == Spacing.ModifiedKusuoka ? 2 * Math.Max(2, plan.Scheme.Order ?? 1)
        : plan.Scheme.Reduction == Reduction.None ? 1
        : plan.IsRandom ? 2
        : Tune.I("N0", 3);

    public int Steps(int level) => FewestSteps << level;

    public Fin<Partition> PartitionOf(int level) => plan.Scheme.Spacing == Spacing.Uniform ? Mesh.Nested(plan.Times, FewestSteps, level) : Mesh.Of(plan, Steps(level));

    /// <summary>The run of one level of a stage.</summary>
    public Fin<Run> Run(Stage stage, int level, CancellationToken cancellation) => Run([new(level, stage.Nodes, stage.Nodes, stage.OdeAccuracy)], cancellation)[0];

    /// <summary>The evidence of a stage, or the error of its finest run that failed, with that run's level.</summary>
    public (Fin<Evidence> Evidence, int FailedLevel) Gather(Stage stage, CancellationToken cancellation)
    {
        var (levels, leaner, law) = Keys(stage);
        Key[] keys = [.. levels.Concat(leaner).Concat(law).OrderByDescending(key => key.Level)];
        var runs = Run(keys, cancellation);
        return Array.FindIndex(runs, run => run.IsFail) is >= 0 and var failed
            ? ((LanguageExt.Common.Error)runs[failed], keys[failed].Level)
            : (PartitionOf(stage.Level).Map(finest => new Evidence(plan, Panel, finest, Runs(levels), Runs(leaner), Runs(law).FirstOrDefault())), -1);

        Run[] Runs(Key[] some) => Array.ConvertAll(some, key => (Run)known[key]);
    }

    /// <summary>The nodes times steps of the runs that a stage still needs.</summary>
    public double WorkLeft(Stage stage)
    {
        var (levels, leaner, law) = Keys(stage);
        return levels.Concat(leaner).Concat(law).Where(key => !known.ContainsKey(key)).Sum(key => plan.PeakNodes(Steps(key.Level), key.Nodes) * Steps(key.Level));
    }

    private (Key[] Levels, Key[] Leaner, Key[] Law) Keys(Stage stage)
    {
        var (lowest, level, nodes, fewer, ode) = stage;
        var leanerRuns = plan.IsRandom ? 1 : plan.Scheme.Reduction == Reduction.Recombine && plan.Dimension > 0 ? Math.Min(Tune.I("LEAN", 3), level - lowest + 1) : 0;
        var hasRules = !plan.IsRandom && plan.Model.InitialCloud is null && InitialSample.Dimensions(plan.Model) > 0;
        return (
            [.. Enumerable.Range(lowest, level - lowest + 1).Select(l => new Key(l, nodes, nodes, ode))],
            [.. Enumerable.Range(0, leanerRuns).Select(i => new Key(level - i, fewer, fewer, ode))],
            hasRules ? [new Key(lowest, nodes, fewer, ode)] : []);
    }

    private Fin<Run>[] Run(Key[] keys, CancellationToken cancellation)
    {
        var missing = Array.FindAll(keys, key => !known.ContainsKey(key));
        var runs = plan.Workers.Map(missing.Length, i => Run(missing[i], cancellation));
        for (var i = 0; i < missing.Length; i++)
        {
            known[missing[i]] = runs[i];
        }

        return Array.ConvertAll(keys, key => known[key]);
    }

    // The total ODE error halves with the step, so the differences between levels show it too.
    private Fin<Run> Run(Key key, CancellationToken cancellation) => PartitionOf(key.Level).Bind(partition => plan.Run(
        partition,
        new Effort(key.Nodes, key.InitialNodes, Math.Clamp(key.OdeAccuracy / partition.Steps / Steps(key.Level), TightestOdeTolerance, LoosestOdeTolerance), cancellation),
        Panel.Gauge.Read));

    private sealed record Key(int Level, int Nodes, int InitialNodes, double OdeAccuracy);
}
