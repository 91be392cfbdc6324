using LanguageExt;
using McCub.Accuracy;
using McCub.Kernels;
using McCub.Solving;

namespace McCub.Driving;

/// <summary>How far a solve has refined, and where it goes next.</summary>
/// <param name="Lowest">The coarsest level still in use.</param>
/// <param name="Level">How many times the steps have been refined.</param>
/// <param name="Budget">How many times the node budget has been raised.</param>
/// <param name="OdeAccuracy">The accuracy that the ODE tolerance of each level is derived from.</param>
internal sealed record Stage(int Lowest, int Level, int Budget, double OdeAccuracy)
{
    // Four levels are needed to tell an order from chance, and a fifth allows another extrapolation.
    private const int MostLevels = 5;

    // Every other one of these doubles the steps, which makes four such.
    private const int MostEvenLevels = 7;

    // A budget too small for the tolerance is raised until its error is this far below the largest part.
    private const double Lead = 10;

    // Runs for even powers need no lead. But swings of up to this many times the budget's error may be its noise.
    private const double MostNoise = 30;

    // If this many raises in a row do not halve the budget's error, the steps are too coarse for nodes to help.
    private const int Patience = 3;

    private const int LongestLeap = 3;
    private const double MostGainOfLevel = 100;

    /// <summary>By how much the recipe's unit of steps is multiplied.</summary>
    public int Stretch { get; private init; } = 1;

    public int Levels => Level - Lowest + 1;

    /// <summary>The budget's error before each raise since the steps were last refined.</summary>
    private ImmutableList<double> Raises { get; init; } = [];

    /// <summary>
    /// The ODE solver's estimates are those of a lower order than it delivers, so it starts loose. A limit in h^2 is
    /// often far within the tolerance, and its ODEs must not be what hides that, unless they are all the cost.
    /// </summary>
    public static Stage First(Plan plan)
    {
        var share = plan.Recipe.Expansion.IsEven && !plan.Model.HasPairs ? 0.01 : 3;
        return new(0, FewestLevels(plan) - 1, 0, share * plan.Tolerance.Relative);
    }

    public bool HasEnoughLevels(Plan plan) => Levels >= FewestLevels(plan);

    public Stage WithMoreSteps(Plan plan)
    {
        var most = plan.Recipe.Expansion.IsEven ? MostEvenLevels : MostLevels;
        return this with { Lowest = Math.Max(Lowest, Level + 2 - most), Level = Level + 1, Raises = [] };
    }

    /// <summary>The first levels again, in a unit for which the finest has at least this many steps.</summary>
    public Stage Leap(Plan plan, double steps)
    {
        var finest = FewestLevels(plan) - 1;
        var stretch = Math.Ceiling(
            Math.Min(steps, 2.0 * Partition.MaxSteps) / Solving.Level.Of(plan.Recipe, finest).Steps
        );
        return this with { Lowest = 0, Level = finest, Stretch = (int)stretch, Raises = [] };
    }

    /// <summary>The same levels, with at least this many times the steps.</summary>
    public Stage Stretched(double times) =>
        this with
        {
            Stretch = (int)Math.Min(Math.Ceiling(Stretch * times), Partition.MaxSteps),
            Raises = [],
        };

    /// <summary>The steps of one of its levels.</summary>
    public Level StepsAt(Plan plan, int level) => Solving.Level.Of(plan.Recipe, level, Stretch);

    /// <summary>
    /// The stages that shrink the largest part of an error, the boldest first, or what is used up. A budget that must
    /// grow anyway grows first, while runs are short and before its noise hides their order.
    /// </summary>
    public Fin<Stage[]> Refine(MeasuredValue worst, int idleLevels, Plan plan)
    {
        if (worst.Doubts.Contains(Doubt.Unstable) && plan.Options.Scheme.Nodes is null)
        {
            return new[] { Leap(plan, 2.0 * StepsAt(plan, Level).Steps) with { Budget = Budget + 1 } };
        }

        var parts = worst.Obstacles;
        var allowed = worst.Allowed;
        var ofNodes = parts.Reduction + parts.InitialLaw + parts.Sampling;
        var largest = Math.Max(Math.Max(parts.TimeSteps, ofNodes), Math.Max(parts.OdeSolver, parts.Rounding));
        if (largest == parts.Rounding)
        {
            return new LimitExceeded("the precision of a double");
        }

        var givenNodes = plan.Options.Scheme.Nodes;
        if (largest == ofNodes && givenNodes is not null)
        {
            return new LimitExceeded($"the given {givenNodes} nodes");
        }

        // A sample may run out of time before the tolerance, so its budget leads the steps by one raise at most.
        var mayLead = givenNodes is null && (Raises.IsEmpty || !plan.Recipe.IsRandom);
        var mustGrowAnyway =
            mayLead
            && (
                plan.Recipe.Expansion.IsEven
                    ? worst.Extrapolation.Swings && Raises.IsEmpty && ofNodes > largest / MostNoise
                    : ofNodes > Math.Max(allowed / 2, largest / Lead)
            );
        var hasStalled = Raises.Count >= Patience && ofNodes > Raises[^Patience] / 2;
        var needsStepsFirst = hasStalled && !plan.Recipe.IsRandom && parts.TimeSteps > allowed;
        if ((largest == ofNodes || mustGrowAnyway) && !needsStepsFirst)
        {
            // Noise can pass for an error of the steps, and the levels that it caused are not worth more nodes.
            var level = Math.Max(Level - idleLevels, Lowest + FewestLevels(plan) - 1);
            var raised = this with { Level = level, Raises = Raises.Add(ofNodes) };

            // A sample's error falls no faster than like 1/N, and each of its budgets is drawn anew.
            var most = plan.Recipe.IsRandom ? (int)Math.Clamp(Math.Log2(2 * ofNodes / allowed), 1, LongestLeap) : 1;
            return Enumerable
                .Range(1, most)
                .Reverse()
                .Select(raises => raised with { Budget = Budget + raises })
                .ToArray();
        }

        if (largest == parts.OdeSolver)
        {
            return WithTighterOdes().Map<Stage[]>(stage => [stage]);
        }

        // A run on a line keeps only one thread busy, so two levels are made at once where one cannot be enough.
        var finer = WithMoreSteps(plan);
        var needsTwo =
            plan is { IsLine: true, PoolsBudgets: true }
            && double.IsFinite(largest)
            && largest > MostGainOfLevel * allowed;
        return needsTwo ? new[] { finer.WithMoreSteps(plan), finer } : [finer];
    }

    /// <summary>The full tree cannot afford a fourth.</summary>
    private static int FewestLevels(Plan plan) =>
        plan.Recipe is { NodeUse: NodeUse.None, Expansion.IsEven: false } ? 3 : 4;

    private Fin<Stage> WithTighterOdes() =>
        OdeAccuracy > Precision.Epsilon
            ? this with
            {
                OdeAccuracy = OdeAccuracy / 100,
            }
            : new LimitExceeded("what the ODE solver can do");
}
