using LanguageExt;
using LanguageExt.Common;
using McCub.Accuracy;
using McCub.Models;
using McCub.Solving;

namespace McCub.Driving;

/// <summary>What the next runs are for.</summary>
internal enum Phase
{
    /// <summary>The coarsest run alone, so that there is a value however short the time.</summary>
    FirstLook,

    /// <summary>The runs of a stage.</summary>
    Comparing,

    /// <summary>A cheap run again with a nudge, once the tolerance is reached.</summary>
    LastLook,
}

/// <summary>Where a solve to a tolerance stands: all that the driver carries from one decision to the next.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Layout">What is read off each run.</param>
/// <param name="Stage">How far it has refined.</param>
/// <param name="Trials">The runs of that stage.</param>
/// <param name="Partition">The partition of the finest of them.</param>
internal sealed record Search(
    Plan Plan,
    ReadingLayout Layout,
    Stage Stage,
    ComparedRuns<Trial> Trials,
    Partition Partition
)
{
    // A scheme has this share of the time that is left to give what a modest sample would.
    private const double Probation = 0.6;

    // However short the time limit, a first value gets this long.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    public Phase Phase { get; init; }

    /// <summary>When the scheme was taken up.</summary>
    public TimeSpan Since { get; init; }

    /// <summary>The answers of this plan so far. The last is its best.</summary>
    public ImmutableList<Assessment> Assessments { get; init; } = [];

    /// <summary>The best answer of the plans before it, if there is one.</summary>
    public Assessment[] Earlier { get; init; } = [];

    /// <summary>The failures of the finest levels since the last stage that ran through.</summary>
    public ImmutableList<NumericalFailure> Failures { get; init; } = [];

    /// <summary>The failure that ended the first scheme, if one did.</summary>
    public NumericalFailure[] FirstFailure { get; init; } = [];

    /// <summary>The first failure that finer steps did not move. A sample may only be too small to show it.</summary>
    public NumericalFailure[] Explosion { get; init; } = [];

    /// <summary>What of each output may lie beyond the nodes, once that has been looked into.</summary>
    public ImmutableArray<Unseen>? Unseen { get; init; }

    /// <summary>The model's typical rate, as far as it is known.</summary>
    public double Rate { get; init; }

    /// <summary>The rate that this scheme must resolve for the model's narrow peaks.</summary>
    public double RateOfPeaks { get; init; }

    /// <summary>Whether an earlier end than the horizon has been tried.</summary>
    public bool HasEndedEarly { get; init; }

    /// <summary>The best answer, if any. Among those with no bound, it is one that saw an unstable state.</summary>
    public Assessment[] Best =>
        [
            .. Assessments
                .TakeLast(1)
                .Concat(Earlier)
                .Concat(Assessments.Where(answer => answer.HasParted).TakeLast(1))
                .OrderBy(answer => (answer.Excess, !answer.HasParted))
                .Take(1),
        ];

    /// <summary>
    /// Whether the scheme has yet to show that it does better than the last resort. Where a sample needs many steps,
    /// particles need more, unless a jump is the cause. With few states, no sample finds a state of rest sooner than
    /// the tree.
    /// </summary>
    public bool IsOnProbation =>
        !Plan.Choice.LastResort.IsEmpty
        && !(Plan.Recipe.IsRandom && Stage.Stretch > 1 && Plan.Model.BlurredJumps() is [])
        && !(Plan.SeeksRest && Plan.Dimension <= 2)
        && Assessments is not [.., { Shortfall: <= 1 }];

    /// <summary>When the next runs are cut off.</summary>
    public TimeSpan Deadline
    {
        get
        {
            var limit = Plan.Options.TimeLimit < TimeSpan.Zero ? TimeSpan.MaxValue : Plan.Options.TimeLimit;
            var own = IsOnProbation ? Since + Probation * (limit - Since) : limit;
            return Phase == Phase.FirstLook && own < Grace ? Grace : own;
        }
    }

    /// <summary>The runs to make next, the longest first.</summary>
    public Trial[] Wanted =>
        Phase switch
        {
            Phase.FirstLook => [Trials.Levels[0]],
            Phase.LastLook => [Cheap, Cheap with { IsNudged = true }],
            _ => [.. Trials.All.OrderByDescending(trial => trial.Level)],
        };

    private Trial Cheap =>
        Trials.FewerNodes.Concat(Trials.FewestNodes).Append(Trials.Levels[^3]).MinBy(trial => trial.Work(Plan))!;
}

/// <summary>What the outer loop has seen.</summary>
/// <param name="Runs">Every run of the plan so far, those that were wanted last among them.</param>
/// <param name="Took">How long the last runs took.</param>
/// <param name="Work">Their nodes times their steps.</param>
/// <param name="Elapsed">How long the solve has taken.</param>
/// <param name="IsCancelled">Whether the user has asked for the end.</param>
internal sealed record Evidence(
    IReadOnlyDictionary<Trial, Fin<Run>> Runs,
    TimeSpan Took,
    double Work,
    TimeSpan Elapsed,
    bool IsCancelled
);

/// <summary>What the driver makes of the evidence.</summary>
internal abstract record Decision
{
    /// <summary>Run these next: the ones that the search now wants.</summary>
    public sealed record RunNext(Search Search) : Decision;

    /// <summary>End thus.</summary>
    public sealed record Finish(Answer Answer, Outcome Outcome) : Decision;

    /// <summary>End with no answer.</summary>
    public sealed record Fail(Error Error) : Decision;
}
