using LanguageExt;
using McCub.Schemes;
using McCub.Solutions;

namespace McCub.Solving;

/// <summary>What a solve has found: all of a solution but why and when it ended.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Snapshots">The estimates at each of the plan's times.</param>
/// <param name="Scheme">The scheme of the finest run.</param>
/// <param name="PeakNodes">The most nodes that one replica of it held.</param>
/// <param name="Warnings">What the user should know.</param>
/// <param name="Law">The law behind the estimates.</param>
internal sealed record Answer(
    Plan Plan,
    ImmutableArray<Snapshot> Snapshots,
    Scheme Scheme,
    int PeakNodes,
    ImmutableArray<string> Warnings,
    ISolvedLaw Law
)
{
    /// <summary>The estimates at each of a plan's times, from those for the indices of a time and an output.</summary>
    public static ImmutableArray<Snapshot> Tabulate(Plan plan, Func<int, int, Estimate> estimate)
    {
        var outputs = Enumerable.Range(0, plan.Problem.Outputs.Length);
        return
        [
            .. plan.Times.Select(
                (t, time) => new Snapshot(plan.Framing.Time(t), [.. outputs.Select(i => estimate(time, i))])
            ),
        ];
    }

    /// <summary>A plan's scheme with its size filled in. The nominal steps leave out those for output times.</summary>
    public static Scheme Describe(Plan plan, Partition partition, int nominalSteps, int nodes)
    {
        var scheme = plan.Choice.Description;
        return scheme with
        {
            Steps = partition.Steps,
            Gamma = scheme.Spacing is Spacing.Kusuoka or Spacing.ModifiedKusuoka ? scheme.GammaAt(nominalSteps) : null,
            Nodes = plan.Recipe.NodeUse == NodeUse.None ? null : nodes,
        };
    }

    public Answer Warning(string warning) => this with { Warnings = Warnings.Add(warning) };

    public Solution ToSolution(Outcome outcome, TimeSpan elapsed) =>
        new(Scheme, Plan.Recipe, () => Fin<ISolvedLaw>.Succ(Law))
        {
            Outputs = Snapshots[^1].Outputs,
            Series = Plan.Options.Times.Contains(Plan.Problem.Horizon) ? Snapshots : Snapshots[..^1],
            Outcome = outcome,
            PeakNodes = Plan.Recipe.NodeUse == NodeUse.Particles ? PeakNodes * Scheme.Replicas : PeakNodes,
            Warnings = [.. Warnings.Select(Plan.Framing.Words)],
            Elapsed = elapsed,
        };
}
