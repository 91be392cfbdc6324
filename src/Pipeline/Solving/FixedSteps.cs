using LanguageExt;
using McCub.Folding;
using McCub.Kernels;
using McCub.MeanCurves;
using McCub.Sampling;
using static System.FormattableString;

namespace McCub.Solving;

/// <summary>Runs one scheme exactly as written: no extrapolation, smoothing or refinement.</summary>
internal static class FixedSteps
{
    private const double NotableRounding = 1e-9;
    private const double NotableOdeError = 1e-5;

    public static Fin<Answer> Solve(Plan plan, int steps)
    {
        var nodes = plan.Options.Scheme.Nodes ?? DefaultNodes(plan);
        var reader = new OutputReader(plan.Problem, []);

        // Sampling noise hides far larger errors of the ODEs.
        var odeTolerance = StepOptions.Default.OdeTolerance * (plan.Recipe.IsRandom ? 1e3 : 1);
        return from wanted in plan.WithSteps(steps)
            from affordable in wanted.Unless(PairLimits.Refusals(plan, wanted.Steps, nodes).Select(Passed))
            from partition in WithinMemory(plan, affordable, nodes)
            from run in plan.Execute(At(plan, partition), reader, Tracker.None)
            select new Answer(
                plan,
                Answer.Tabulate(plan, (time, output) => Estimate(plan, run, time, output)),
                Answer.Describe(plan, partition, steps, nodes),
                run.Ledger.PeakNodes,
                [.. run.Warnings(reader), .. Warnings(plan, partition, run.Ledger)],
                new SolvedLaw(plan, (like, _) => At(like, partition), like => Reread(like, run, partition))
            );

        Resolution At(Plan like, Partition partition) =>
            like.At(partition, nodes, odeTolerance, plan.Options.Cancellation);

        Fin<Estimate> Reread(Plan like, Run run, Partition partition) =>
            like.Reread(plan, run, At(like, partition), new(like.Problem, []), Tracker.None)
                .Map(reread => Estimate(like, reread, like.Times.Length - 1, output: 0));
    }

    private static LimitExceeded Passed(LimitExceeded limit) => new($"the run passes {limit.Message}; use fewer nodes");

    private static Estimate Estimate(Plan plan, Run run, int time, int output)
    {
        double? error = plan.Recipe.IsRandom ? Replicas.StandardError(run.Across(time, output)) : null;
        return new(plan.Problem.Outputs[output].Name, run.Mean(time, output), error);
    }

    /// <summary>Enough that the steps, not the nodes, limit the accuracy of a typical run.</summary>
    private static int DefaultNodes(Plan plan) =>
        (plan.Recipe.NodeUse, plan.Problem.HasPairs) switch
        {
            (NodeUse.None, _) => (int)Math.Min(4096, Math.Pow(24, Math.Max(1, InitialSample.Dimensions(plan.Model)))),
            (NodeUse.Budget, _) when plan.Dimension <= 1 => 400,
            (NodeUse.Budget, var hasPairs) => hasPairs ? 1500 : 5000,
            (NodeUse.Sample, var hasPairs) => hasPairs ? 512 : 2048,
            (_, var hasPairs) => hasPairs ? 1 << 15 : 1 << 20,
        };

    private static Fin<Partition> WithinMemory(Plan plan, Partition partition, int nodes)
    {
        var (subject, remedy) =
            plan.Recipe.NodeUse == NodeUse.None
                ? ($"the full tree of {partition.Steps} steps", "use fewer steps, or recombine")
                : ("the run", "use fewer nodes");
        var peak = plan.PeakNodes(partition.Steps, nodes);
        var dimension = plan.Model.States.Length;
        return Memory.Fits(peak, dimension) ? partition : Memory.Refusal(peak, dimension, subject, remedy);
    }

    private static IEnumerable<string> Warnings(Plan plan, Partition partition, Ledger ledger)
    {
        var rounding = AmplifiedRounding(plan, partition);
        if (rounding > NotableRounding)
        {
            yield return Invariant($"the tiny first steps amplify rounding in the means to about {rounding:G1}; ")
                + "on other partitions the Lagrange method starts without them";
        }

        if (ledger.OdeError > NotableOdeError)
        {
            yield return Invariant($"the ODEs were hard to solve; their error may reach {ledger.OdeError:G1}")
                + " of the states' spread";
        }
    }

    private static double AmplifiedRounding(Plan plan, Partition partition) =>
        plan.Choice.Description is { Method: Method.Lagrange, Spacing: Spacing.ModifiedKusuoka, Order: { } order }
        && !plan.Model.Means.IsEmpty
            ? Interpolation.RoundingOver(partition, order)
            : 0;
}
