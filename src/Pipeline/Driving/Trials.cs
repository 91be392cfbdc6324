using McCub.Accuracy;
using McCub.Sampling;
using McCub.Solving;

namespace McCub.Driving;

/// <summary>The runs that a stage compares.</summary>
internal static class Trials
{
    // The error of recombination is mostly noise, so one comparison could agree by chance.
    private const int ComparedLevels = 3;

    public static ComparedRuns<Trial> Of(Plan plan, Stage stage)
    {
        var (lowest, level, budget, odeAccuracy) = stage;
        var compared =
            plan.Reduces ? Math.Min(ComparedLevels, stage.Levels)
            : plan.Recipe.IsRandom && (plan.IsOwn || plan.Problem.HasPairs || !plan.Model.Means.IsEmpty) ? 1
            : 0;

        // Pooled changes leave out the finest level, which costs as much as the next two.
        var top = plan.PoolsBudgets && stage.Levels > compared ? level - 1 : level;
        var comparedTwice =
            plan.PoolsBudgets ? compared
            : plan.Reduces ? 1
            : 0;

        // Fewer nodes mostly come with coarser rules, and then a pooled change covers both.
        var coversRules = plan.PoolsBudgets && At(level, budget - 1).RulePoints < At(level, budget).RulePoints;
        return new(
            Levels: [.. Enumerable.Range(lowest, stage.Levels).Select(each => At(each, BudgetOf(each)))],
            FewerNodes: [.. Enumerable.Range(0, compared).Select(back => At(top - back, budget - 1))],
            FewestNodes: [.. Enumerable.Range(0, comparedTwice).Select(back => At(top - back, budget - 2))],
            CoarserLaw: HasRules(plan) && !coversRules ? [WithCoarserRules(At(lowest, budget))] : []
        );

        // Levels below the pooled ones hardly count in the limit, so they keep the last budget.
        int BudgetOf(int index) => coversRules && index < top - compared + 1 ? budget - 1 : budget;

        Trial At(int index, int raises)
        {
            var nodes = Nodes(plan, raises);
            return new(
                index,
                stage.StepsAt(plan, index),
                nodes,
                LineDegree(raises),
                plan.Rules.Points(nodes),
                odeAccuracy
            );
        }

        Trial WithCoarserRules(Trial trial) =>
            trial with
            {
                RulePoints = Math.Min(At(lowest, budget - 1).RulePoints, trial.RulePoints - 1),
            };
    }

    private static bool HasRules(Plan plan) => !plan.Recipe.IsRandom && plan.Model.Initial.Draws.Length > 0;

    /// <summary>On a line, errors fall so fast with the nodes that a small factor tells them apart.</summary>
    private static int Nodes(Plan plan, int raises)
    {
        var first = plan.Options.Scheme.Nodes ?? FirstNodes(plan);
        return (int)Math.Clamp(first * Math.Pow(plan.IsLine ? 1.5 : 2, raises), 2, OptionRules.MaxNodes);
    }

    private static int FirstNodes(Plan plan) =>
        (plan.Recipe.NodeUse, plan.Dimension) switch
        {
            (NodeUse.None, _) => (int)Math.Min(4096, Math.Pow(16, Math.Max(1, InitialSample.Dimensions(plan.Model)))),
            (NodeUse.Budget, <= 1) => 120,
            (NodeUse.Budget, 2) => plan.PoolsBudgets ? 750 : 600,
            (NodeUse.Budget, _) => 1200,
            (NodeUse.Sample, _) => plan.Problem.HasPairs ? 128 : 1024,
            _ => plan.Problem.HasPairs ? 1 << 12 : 1 << 14,
        };

    /// <summary>
    /// A patch that the next budget does not split would repeat its Gauss rule's error exactly, and hide it. So on a
    /// line each budget has another degree than its neighbours. Caratheodory's errors never repeat.
    /// </summary>
    private static int LineDegree(int raises) => Recombination.LineDegree - (int.IsOddInteger(raises) ? 4 : 0);
}
