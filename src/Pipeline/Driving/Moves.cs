using LanguageExt;
using McCub.Accuracy;
using McCub.Folding;
using McCub.Kernels;
using McCub.Schemes;
using McCub.Solving;
using static System.FormattableString;

namespace McCub.Driving;

/// <summary>
/// Takes a search to another stage, horizon or scheme. Each move gives the limit that it is past, if any.
/// </summary>
internal static class Moves
{
    // Finer runs may show a somewhat faster rate.
    private const double Spare = 1.2;

    // Runs with long steps may come to rest in another phase, so there even the coarsest level resolves the rate.
    private const double FinerAtRest = 6;

    // As shares of the time that is left.
    private const double SurelyCutOff = 1.5;
    private const double ShareOfFirstRuns = 0.7;

    private const double ManySteps = 128;
    private const int MostHalvings = 3;

    private static readonly ImmutableDictionary<Trial, Fin<Run>> NoRuns = [];

    public static LimitExceeded OutOfMemory { get; } = new("the memory");

    /// <summary>
    /// The first search, by the rate at the initial mean. Even coarse runs of a sample are dear if that is fast, so its
    /// steps leap at once, by at most the given factor.
    /// </summary>
    public static Fin<Search> Start(Plan plan, double longestLeap)
    {
        var rate = EarlyEnd.InitialRate(plan.Model);
        var leaps = plan is { IsOwn: false, Recipe.IsRandom: true } && double.IsFinite(rate);
        return First(EarlyEnd.First(plan, rate).FirstOrDefault(plan))
            .Map(first => leaps ? (first with { Rate = rate }).Resolving(longestLeap).FirstOrDefault(first) : first);
    }

    /// <summary>The search at the plan's first stage.</summary>
    private static Fin<Search> First(Plan plan)
    {
        var stage = Stage.First(plan);
        var trials = Trials.Of(plan, stage);
        return Finest(plan, stage, trials)
            .Map(partition => new Search(plan, new(plan), stage, trials, partition))
            .Bind(Thinned);
    }

    public static Fin<Search> At(this Search search, Stage stage)
    {
        var trials = Trials.Of(search.Plan, stage);
        return Finest(search.Plan, stage, trials)
            .Map(partition => search with { Stage = stage, Trials = trials, Partition = partition });
    }

    /// <summary>The search from the first stage of another plan. It keeps the best answer so far.</summary>
    public static Fin<Search> Restarted(this Search search, Plan plan) =>
        First(plan)
            .Map(first =>
                first with
                {
                    Phase = search.Best.Length == 0 ? Phase.FirstLook : Phase.Comparing,
                    Since = search.Since,
                    Earlier = search.Best,
                    FirstFailure = search.FirstFailure,
                    Explosion = search.Explosion,
                    Rate = plan.Recipe.NodeUse == NodeUse.Particles ? 0 : search.Rate,
                    HasEndedEarly = search.HasEndedEarly || search.Plan.IsShortened,
                }
            )
            .Map(first =>
                first.Phase == Phase.FirstLook ? first : first.Resolving(double.PositiveInfinity).FirstOrDefault(first)
            );

    /// <summary>The search at the first stage whose steps resolve its rate, if this one's do not.</summary>
    /// <param name="search">The search.</param>
    /// <param name="most">The largest factor by which the steps may grow.</param>
    public static Search[] Resolving(this Search search, double most)
    {
        var plan = search.Plan;
        var ofLaw = plan is { SeeksRest: true, PoolsBudgets: true } ? FinerAtRest * search.Rate : search.Rate;
        var rate = Math.Max(ofLaw, search.RateOfPeaks);
        var excess = Stiffness.Excess(plan.Recipe, search.Partition, plan.EndOfLongSteps, rate);
        var needed = Spare * Stiffness.StepsNeeded(plan.Recipe, plan.Problem.Horizon, rate);
        var steps = Math.Min(needed, most * search.Partition.Steps);
        var isUnresolved =
            excess > 1
            && steps > search.Trials.Finest.Steps
            && plan.Model.Noises > 0
            && plan.Recipe.NodeUse != NodeUse.None;
        return isUnresolved ? search.At(search.Stage.Leap(plan, steps)).Bind(Thinned).Values() : [];
    }

    /// <summary>
    /// The search with another scheme. A sample shows rest only roughly, so it goes to any finite horizon.
    /// </summary>
    public static Fin<Search> With(this Search search, Lazy<ChosenScheme> scheme, Evidence evidence)
    {
        var plan = scheme.Value.Recipe.IsRandom && !search.Plan.SeeksRest ? search.Plan.Asked : search.Plan;
        return (search with { Since = evidence.Elapsed }).Restarted(plan with { Choice = scheme.Value });
    }

    /// <summary>
    /// The first of the stages that should end in time, or else the last, unless that would surely be cut off.
    /// </summary>
    public static Fin<Search> InTime(this Search search, Stage[] stages, Evidence evidence)
    {
        var timely = stages[..^1]
            .SelectMany(stage => search.At(stage).Values())
            .Where(next => Load(next, evidence) < 0.9);
        return timely.Take(1).ToArray() is [var boldest]
            ? boldest
            : search.At(stages[^1]).Bind(next => next.Within(SurelyCutOff, evidence));
    }

    /// <summary>
    /// The search with a later end, and with steps as short as it has found to be needed. Its first runs must leave
    /// time for those that refine them.
    /// </summary>
    public static Fin<Search> Prolonged(this Search search, double delay, Evidence evidence)
    {
        var plan = EarlyEnd.Later(search.Plan, delay);
        var keepsSteps =
            plan is { IsShortened: true, Recipe.IsRandom: false } && search.Stage.Level > Stage.First(plan).Level;
        return search
            .Restarted(plan)
            .Bind(later => keepsSteps ? later.At(search.Stage.Stretched(delay)) : later)
            .Bind(later =>
                later.Within(later.IsOnProbation ? ShareOfFirstRuns : SurelyCutOff, evidence with { Runs = NoRuns })
            );
    }

    /// <summary>
    /// The search, unless its runs take more than this share of their time. A short stage tells nothing.
    /// </summary>
    private static Fin<Search> Within(this Search next, double share, Evidence evidence) =>
        evidence.Took.TotalSeconds > 0.3 && Load(next, evidence) > share
            ? new LimitExceeded($"{TimeLimit(next.Plan)}, which the next refinement would pass")
            : next;

    public static string TimeLimit(Plan plan) =>
        Invariant($"the time limit of {plan.Options.TimeLimit.TotalSeconds:G4} s");

    /// <summary>A first sample of many steps has fewer nodes, so that it does not take all the time.</summary>
    private static Fin<Search> Thinned(Search search)
    {
        var isFirstSample =
            search is { Plan: { Recipe.IsRandom: true, Options.Scheme.Nodes: null }, Stage.Budget: <= 0 };
        var halvings = (int)Math.Clamp(Math.Log2(search.Partition.Steps / ManySteps), 0, MostHalvings);
        return isFirstSample ? search.At(search.Stage with { Budget = -halvings }) : search;
    }

    /// <summary>The time that a search's runs should take, as a share of what they have.</summary>
    private static double Load(Search next, Evidence evidence)
    {
        var work = next.Wanted.Where(trial => !evidence.Runs.ContainsKey(trial)).Sum(trial => trial.Work(next.Plan));
        var left = Math.Max(0, (next.Deadline - evidence.Elapsed).TotalSeconds);
        return evidence.Took.TotalSeconds * work / Math.Max(1, evidence.Work) / left;
    }

    private static Fin<Partition> Finest(Plan plan, Stage stage, ComparedRuns<Trial> trials)
    {
        var nodes = trials.Finest.Nodes;
        return trials
            .Finest.Partition(plan)
            .Match(
                partition =>
                    Fits(partition) ? partition.Unless(PairLimits.Refusals(plan, partition.Steps, nodes)) : OutOfMemory,
                error =>
                    error is InvalidInput && stage == Stage.First(plan)
                        ? error
                        : new LimitExceeded($"what a partition allows ({error.Message})")
            );

        // Two runs may be under way at once.
        bool Fits(Partition partition) =>
            nodes < OptionRules.MaxNodes
            && 2 * plan.PeakNodes(partition.Steps, nodes) <= Memory.MostNodes(plan.Model.States.Length);
    }
}
