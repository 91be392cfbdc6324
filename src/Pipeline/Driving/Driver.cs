using LanguageExt;
using LanguageExt.Common;
using McCub.Accuracy;
using McCub.Folding;
using McCub.Schemes;
using McCub.Solving;
using static McCub.Driving.Decision;
using static McCub.Driving.Setbacks;

namespace McCub.Driving;

/// <summary>
/// Decides a solve to a tolerance: measures each part of the error, and refines the largest. It is pure, and knows a
/// scheme only by its recipe.
/// </summary>
internal static class Driver
{
    // Refinement has stalled if this many stages in a row do not shrink the error by this factor, though
    // the budget has been raised this often.
    private const int Patience = 5;
    private const double LeastGain = 4;
    private const int RaisesBeforeStall = 3;

    // Slow progress is no reason to give up many digits while runs are cheap, and have taken less than this of the
    // time.
    private const double ShareBeforeStall = 0.125;

    // Runs that do not resolve a rate give only a rough idea of it, so the steps grow by no more than this at once.
    private const double LongestLeap = 16;

    // A state is unstable if runs part from each other in this many stages in a row, with ever more steps and nodes.
    private const int StagesToBelieveParting = 3;

    private const string RareExplosion =
        "no sampled path blew up, but rarer ones may; the error holds only for the paths that do not";

    /// <summary>The decision before there is any evidence.</summary>
    public static Decision Begin(Plan plan) =>
        Moves
            .Start(plan, LongestLeap)
            .Match<Decision>(
                search => new RunNext(search),
                error => new Fail(error is LimitExceeded ? TooLargeFromTheStart(error) : error)
            );

    /// <summary>The decision once the runs that the search wanted have been made.</summary>
    public static Decision Decide(Search search, Evidence evidence) =>
        search.Phase switch
        {
            Phase.FirstLook => AfterFirstLook(search, evidence),
            Phase.LastLook => AfterLastLook(search, evidence),
            _ => AfterStage(search, evidence),
        };

    private static Decision AfterFirstLook(Search search, Evidence evidence)
    {
        var trial = search.Wanted[0];
        var assessed =
            from run in evidence.Runs[trial]
            from partition in trial.Partition(search.Plan)
            select new Assessment(search, new([(trial, run)], [], [], []), partition, (time, output) =>
                MeasuredValue.Alone(run.Mean(search.Plan.Reading(time), output))
            );
        var next = search with { Phase = Phase.Comparing, Assessments = [.. assessed.Values()] };
        return search.Plan.Forcing.IsTooFast && next.Best is [var rough]
            ? new Finish(rough.Despite(Doubt.FastForcing), Outcome.NotConverged)
            : new RunNext(next);
    }

    private static Finish AfterLastLook(Search search, Evidence evidence)
    {
        var answer = search.Assessments[^1].Answer;
        var runs = search.Wanted.SelectMany(trial => evidence.Runs[trial].Values()).ToArray();
        var isSensitive = runs is [var plain, var nudged] && Sensitivity.IsHigh(search.Plan.Model, plain, nudged);
        return new(isSensitive ? answer.Warning(Sensitivity.Warning) : answer, Outcome.Converged);
    }

    private static Decision AfterStage(Search search, Evidence evidence)
    {
        foreach (var trial in search.Wanted)
        {
            switch (evidence.Runs[trial].Errors())
            {
                case [NumericalFailure failure]:
                    return AfterBlowUp(search, evidence, trial, failure);
                case [var error]:
                    return AfterStop(search, evidence, error);
            }
        }

        var (plan, stage) = (search.Plan, search.Stage);
        var sound = search with { Failures = [] };
        var made = search.Trials.Select(trial => (Trial: trial, Run: evidence.Runs[trial].Values().Single()));
        return !stage.HasEnoughLevels(plan) ? RunOrStop(sound, evidence, sound.At(stage.WithMoreSteps(plan)))
            : plan.IsOwn && IgnoresNodes(made.Select(one => one.Run)) ? new Fail(NodesAreIgnored())
            : Weigh(sound, evidence, made);
    }

    private static Decision Weigh(Search before, Evidence evidence, ComparedRuns<(Trial Trial, Run Run)> made)
    {
        var (plan, layout) = (before.Plan, before.Layout);
        var (steps, runs) = (made.Select(one => one.Trial.Steps), made.Select(one => one.Run));
        var unseen = before.Unseen ?? FarTail.Of(plan, layout, runs.Finest);
        var comparison = new Comparison(plan, layout, before.Partition, steps, runs, unseen);
        var best = new Assessment(before, made, before.Partition, comparison.Measure);
        var search = before with
        {
            Assessments = before.Assessments.Add(best),
            Unseen = unseen,
            Rate = double.IsFinite(comparison.Steps.Rate) ? comparison.Steps.Rate : 0,
            RateOfPeaks = double.IsFinite(comparison.Steps.RateOfPeaks) ? comparison.Steps.RateOfPeaks : 0,
        };
        if (best.IsWithinTolerance)
        {
            var mayBeSensitive = (plan.Model.HasPairs || !plan.Model.Means.IsEmpty) && plan.Reduces;
            return best.FinalDoubts is [var doubt, ..] ? new Finish(best.Despite(doubt), Outcome.NotConverged)
                : search is { Explosion: [_], Plan.Recipe.IsRandom: true }
                    ? new Finish(best.Answer.Warning(RareExplosion), Outcome.NotConverged)
                : mayBeSensitive ? new RunNext(search with { Phase = Phase.LastLook })
                : new Finish(best.Answer, Outcome.Converged);
        }

        if (best.Worst.IsOutOfReach)
        {
            return new Finish(best.StoppedBy("the reach of the nodes"), Outcome.NotConverged);
        }

        var partings = search.Assessments.Reverse().TakeWhile(earlier => earlier.HasParted);
        return partings.Count() >= StagesToBelieveParting
            ? new Finish(best.Despite(Doubt.Unstable), Outcome.NotConverged)
            : RunOrStop(search, evidence, Next(search, evidence, comparison));
    }

    /// <summary>Another horizon or another scheme if the runs call for it, and else the next refinement.</summary>
    private static Fin<Search> Next(Search search, Evidence evidence, Comparison comparison)
    {
        var (plan, best) = (search.Plan, search.Assessments[^1]);
        var resolving = search.Resolving(LongestLeap);

        // At rest, runs with long steps may be in another phase, and their creep tells nothing.
        if (best.Creep > 1 && !(plan.SeeksRest && resolving.Length > 0))
        {
            return plan.SeeksRest && comparison.Creep.IsDwarfed
                ? search.InTime([search.Stage.WithMoreSteps(plan)], evidence)
                : search.Prolonged(EarlyEnd.Delay(best.Creep, comparison.Creep.Decay), evidence);
        }

        if (!plan.IsShortened && !search.HasEndedEarly && EarlyEnd.First(plan, search.Rate) is [var shortened])
        {
            return search.Restarted(shortened);
        }

        if (resolving is [var resolved])
        {
            return resolved;
        }

        return Fallbacks(search, evidence, comparison) is [var fallback, ..]
            ? search.With(fallback, evidence)
            : search.Stage.Refine(best.Worst, best.IdleLevels, plan).Bind(stages => search.InTime(stages, evidence));
    }

    /// <summary>The schemes to change to, given what the runs have shown.</summary>
    private static Lazy<ChosenScheme>[] Fallbacks(Search search, Evidence evidence, Comparison comparison)
    {
        var choice = search.Plan.Choice;
        var hasStalled = HasStalled([.. search.Assessments.Select(each => each.Excess).Where(double.IsFinite)]);
        var isPoorTree = search.IsOnProbation && !search.Plan.Recipe.IsRandom;
        var hasHadTime = evidence.Elapsed - search.Since > ShareBeforeStall * (search.Deadline - search.Since);
        var hasTriedNodes = search.Stage.Budget >= RaisesBeforeStall;
        return
        [
            .. comparison.Steps.LivesOnEdge ? choice.AtEdge : [],
            .. hasStalled && hasTriedNodes ? choice.AfterStall : [],
            .. isPoorTree && ((hasStalled && hasHadTime) || AreNodesFutile(search, evidence)) ? choice.LastResort : [],
        ];
    }

    /// <summary>Early bounds may have been too small, so a gain in the last stage counts too.</summary>
    private static bool HasStalled(double[] excesses) =>
        excesses.Length > Patience && excesses[^1] * LeastGain > Math.Max(excesses[^(Patience + 1)], excesses[^2]);

    /// <summary>
    /// Whether the raises that there is time for, gaining like the last or twofold, leave the answer poor.
    /// </summary>
    private static bool AreNodesFutile(Search search, Evidence evidence)
    {
        if (
            search.Assessments is not [.., var earlier, var last]
            || last.Answer.Scheme.Nodes == earlier.Answer.Scheme.Nodes
        )
        {
            return false;
        }

        var raises = Math.Log2((search.Deadline - evidence.Elapsed) / evidence.Took);
        var gain = Math.Max(2, earlier.Shortfall / last.Shortfall);
        return last.Worst.Parts.Reduction > last.Worst.Parts.Total / 2 && last.Shortfall > Math.Pow(gain, raises);
    }

    private static bool IgnoresNodes(ComparedRuns<Run> runs) =>
        runs.FewestNodes is [var fewest, ..]
        && fewest.Ledger.LargestBudget > 0
        && runs.Levels.Any(run => run.Ledger.LargestBudget == fewest.Ledger.LargestBudget && run.Repeats(fewest));

    private static InvalidInput NodesAreIgnored() =>
        new(
            "the recipe reduces its frontier in the same way whatever the nodes, so that error cannot be "
                + "measured; reduce to at.Nodes, or set its NodeUse to None if the reduction is exact"
        );

    private static LimitExceeded TooLargeFromTheStart(Error limit) =>
        new($"not even the first runs fit within {limit.Message}; use recombination, or fewer nodes");
}
