using LanguageExt;
using LanguageExt.Common;
using McCub.Folding;
using static McCub.Driving.Decision;

namespace McCub.Driving;

/// <summary>What the driver does when a run fails, or a limit is met.</summary>
internal static class Setbacks
{
    // A failure is the model's own once it comes at much the same time on three levels this fine.
    private const int StepsToBelieveFailure = 256;
    private const int StepsToGiveUp = 1 << 16;
    private const int StepsToChangeScheme = 32;
    private const int FailuresToChangeScheme = 5;
    private const double SameTime = 0.1;

    /// <summary>
    /// A run that blew up is refined, or made by another scheme, until the failure is seen to be the model's own.
    /// </summary>
    public static Decision AfterBlowUp(Search search, Evidence evidence, Trial trial, NumericalFailure failure)
    {
        var failures = trial.Level == search.Stage.Level ? search.Failures.Add(failure) : search.Failures;
        var failed = search with { Failures = failures };
        var isSteady =
            failures.Count >= 3
            && failures.TakeLast(3).All(earlier => Math.Abs(earlier.Time - failure.Time) <= SameTime * failure.Time);

        var isExplosion = isSteady && trial.Steps >= StepsToBelieveFailure;

        // Between two trees the change is cheap. A sample gives far fewer digits, so it waits for a steady failure.
        var others = search.Plan.Choice.AfterFailure;
        var hasCheapRival = others is [{ Value.Recipe.IsRandom: false }];
        var isHopeless =
            isExplosion
            || trial.Steps >= StepsToGiveUp
            || (!others.IsEmpty && trial.Steps >= StepsToBelieveFailure && failures.Count >= FailuresToChangeScheme)
            || (hasCheapRival && trial.Steps >= StepsToChangeScheme && failures.Count > 1);
        var finer = search.Stage.WithMoreSteps(search.Plan) with { Lowest = trial.Level + 1 };
        if (!isHopeless && failed.At(finer).Values() is [var refined])
        {
            return new RunNext(refined);
        }

        var abandoned = failed with
        {
            FirstFailure = [.. search.FirstFailure.DefaultIfEmpty(failure)],
            Explosion = isExplosion ? [.. search.Explosion.DefaultIfEmpty(failure)] : search.Explosion,
        };
        return others.SelectMany(other => abandoned.With(other, evidence).Values()).ToArray() is [var restarted]
            ? new RunNext(restarted)
            : End(abandoned, "the steps that a run may have", failure);
    }

    /// <summary>After a run that was cancelled, ran out of time or met a limit.</summary>
    public static Decision AfterStop(Search search, Evidence evidence, Error error) =>
        (evidence.IsCancelled, error) switch
        {
            (true, _) when search.Best is [var best] => new Finish(best.Answer, Outcome.Interrupted),
            (true, _) => new Fail(new Interrupted()),
            (_, LimitExceeded) => AtLimit(search, evidence, error.Message, Unfinished(error)),
            (_, Interrupted) => AtLimit(
                search,
                evidence,
                Moves.TimeLimit(search.Plan),
                new LimitExceeded($"no run finished within {Moves.TimeLimit(search.Plan)}")
            ),
            _ => new Fail(error),
        };

    public static Decision RunOrStop(Search search, Evidence evidence, Fin<Search> next) =>
        next.Match(further => new RunNext(further), limit => AtLimit(search, evidence, limit.Message, limit));

    private static Error Unfinished(Error limit) =>
        ReferenceEquals(limit, Moves.OutOfMemory) ? new LimitExceeded("no run finished within the memory") : limit;

    /// <summary>The last resort if the answer is poor, and else the end.</summary>
    private static Decision AtLimit(Search search, Evidence evidence, string obstacle, Error withoutAnswer)
    {
        var blamed = search with
        {
            FirstFailure = [.. search.FirstFailure.Concat(search.Failures.TakeLast(1)).Take(1)],
        };
        return search.IsOnProbation && blamed.With(search.Plan.Choice.LastResort[0], evidence).Values() is [var resort]
            ? new RunNext(resort)
            : End(blamed, obstacle, withoutAnswer);
    }

    /// <summary>Only an explosion takes the place of a value, and only if no later scheme has done well.</summary>
    private static Decision End(Search search, string obstacle, Error withoutAnswer) =>
        search switch
        {
            { Explosion: [var explosion] } and ({ Failures.IsEmpty: false } or { Best: [] or [{ Shortfall: > 1 }] }) =>
                new Fail(explosion),
            { Best: [{ Excess: double.PositiveInfinity } best], FirstFailure: [var failure] } => new Finish(
                best.StoppedBy(obstacle).Warning($"a run failed, perhaps for its long steps: {failure.Message}"),
                Outcome.NotConverged
            ),
            { Best: [var best] } => new Finish(best.StoppedBy(obstacle), Outcome.NotConverged),
            _ => new Fail(search.FirstFailure.FirstOrDefault(withoutAnswer)),
        };
}
