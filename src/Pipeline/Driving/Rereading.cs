using LanguageExt;
using McCub.Accuracy;
using McCub.Folding;
using McCub.Solving;

namespace McCub.Driving;

/// <summary>Measures further outputs on the runs that a solve has made.</summary>
internal static class Rereading
{
    /// <summary>The law behind some runs. With a single one, the errors are unknown.</summary>
    public static SolvedLaw LawOf(
        Plan plan,
        ComparedRuns<(Trial Trial, Run Run)> made,
        Partition partition,
        double rate
    ) =>
        new(
            plan,
            (like, times) => made.Finest.Trial.Finer(times).Resolution(like, plan.Options.Cancellation),
            like => Estimate(plan, like, made, partition)
        )
        {
            Rate = rate,
        };

    private static Fin<Estimate> Estimate(
        Plan plan,
        Plan like,
        ComparedRuns<(Trial Trial, Run Run)> made,
        Partition partition
    )
    {
        var layout = new ReadingLayout(like);
        var reread = made.Select(Reread);
        return reread
            .All.AllOrFirstError()
            .Map(_ => Measure(reread.Select(run => run.Values().Single())).As(like.Problem.Outputs[0].Name));

        Fin<Run> Reread((Trial Trial, Run Run) one) =>
            one
                .Trial.Resolution(like, plan.Options.Cancellation)
                .Bind(at => like.Reread(plan, one.Run, at, layout.Reader, layout.Tracker));

        MeasuredValue Measure(ComparedRuns<Run> runs) =>
            runs.Levels.Length == 1
                ? MeasuredValue.Alone(runs.Finest.Mean(like.Times.Length - 1, reading: 0))
                : new Comparison(
                    like,
                    layout,
                    partition,
                    made.Select(one => one.Trial.Steps),
                    runs,
                    FarTail.Of(like, layout, runs.Finest)
                ).Measure(like.Asked.Times.Length - 1, output: 0);
    }
}
