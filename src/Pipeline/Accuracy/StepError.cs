using McCub.Models;
using McCub.Schemes;
using McCub.Solving;
using McCub.Switches;

namespace McCub.Accuracy;

/// <summary>Takes runs with ever more steps to their limit, by the expansion that can be trusted.</summary>
/// <param name="plan">The plan.</param>
/// <param name="layout">What was read off the frontiers.</param>
/// <param name="partition">The partition of the finest run.</param>
/// <param name="steps">The steps of the runs, the most last.</param>
/// <param name="runs">The runs.</param>
internal sealed class StepError(Plan plan, ReadingLayout layout, Partition partition, int[] steps, Run[] runs)
{
    // With this much weight beyond an edge, a sample's noise hides how slowly it converges. On a tree, Euler's error
    // then has no whole power after the first.
    private const double MuchTruncated = 0.1;
    private const double OrderAfterTruncation = 1.5;

    // If no run is within the range of the expansion, their limit may pause far from the true value.
    private const double MarginOfLongSteps = 4;

    // The bias of a slight change of regime can hide under the scheme's own error, and be extrapolated with it.
    private const double MarginOfRegimes = 4;

    // The ramp of a change of regime reaches this many of the finest run's steps, in the runs that count.
    private const double StepsOfRamp = 8;

    // After this many relaxation times, the drift has stirred the nodes.
    private const double Stirring = 16;

    private readonly bool isRough = plan.Recipe.Expansion.IsEven
        ? plan.Model.IsRoughWithinSteps()
        : plan.Model.IsRough() && plan.Recipe.Expansion != Splitting.OfBlurredSwitch;
    private readonly bool hasJumpOfRegime = plan.Model.HasJumpOfRegime();
    private readonly EdgeContact contact = EdgeContact.Of(runs[^1], partition.Steps, layout);
    private readonly Stiffness stiffness = Stiffness.Of(plan, layout, partition, runs[^1]);

    /// <summary>The model's typical rate at the end of the runs.</summary>
    public double Rate => stiffness.Rates[^1];

    /// <summary>The rate that this scheme must resolve for the model's narrow peaks.</summary>
    public double RateOfPeaks => stiffness.RateOfPeaks;

    /// <summary>The weight that ODEs have carried to a root's edge, where the true process may reflect.</summary>
    public double StuckWeight => StuckIn(runs[^1]);

    /// <summary>
    /// Whether a root's edge costs the ODEs their order, or holds weight that finer steps do not free.
    /// </summary>
    public bool LivesOnEdge =>
        FeltEdge is { LimitsOrder: true, IsSettled: true }
        || StuckWeight > Math.Max(plan.Tolerance.Relative, StuckIn(runs[^2]) / 3);

    private double Step => plan.Problem.Horizon / steps[^1];

    /// <summary>Only ODEs along the noises lose their order at an edge.</summary>
    private EdgeContact FeltEdge => runs[^1].Ledger.FeelsEdges ? contact : EdgeContact.None;

    /// <summary>For members at the edge of a root, every step is long.</summary>
    private bool HasLongSteps => contact.IsReached || stiffness.Excesses[^1] * steps[^1] > steps[0];

    /// <summary>Whether even the finest run's steps are longer than a relaxation time.</summary>
    private bool HasOnlyLongSteps => stiffness.Excesses[^1] > 0.5;

    /// <summary>Whether the law remembers its start, and a tree's nodes may still lie in lumps.</summary>
    private bool IsYoung => Rate * plan.Problem.Horizon < Stirring;

    /// <summary>Whether the steps up to an output time leave its error unknown.</summary>
    public bool AreTooLongAt(int time)
    {
        var isPinned = plan.Forcing.HasPoleAtEnd && !double.IsFinite(stiffness.Rates[time]);
        return plan.Model.Noises > 0 && !isPinned && stiffness.Excesses[time] > 1;
    }

    /// <summary>
    /// The share of an output that a change of regime puts at risk if it comes soon after the start. Every run may then
    /// make it at once.
    /// </summary>
    public double RiskAt(int time) =>
        plan.Times[time] > 0 && IsWithinRamp(plan.NearSwitches.Imminence)
            ? MarginOfRegimes * Rate / plan.NearSwitches.Imminence
            : 0;

    /// <summary>The limit of one reading. If the runs are coarse for a peak, their scatter bounds it.</summary>
    /// <param name="time">The index of its time.</param>
    /// <param name="values">Its value in each run.</param>
    /// <param name="noise">What other errors than the steps' may add to those.</param>
    /// <param name="pace">One over the time in which members cross the narrowest peak or slope of its output.</param>
    public Extrapolation Limit(int time, double[] values, double noise, double pace)
    {
        var limit = Extrapolated(time, values, noise);
        var isErratic = IsYoung && NarrowPeaks.IsCoarse(Step, Math.Max(pace, stiffness.PaceOfPeaks));
        var scatter = isErratic ? values[^3..].Max(value => Math.Abs(value - limit.Of(values))) - noise : 0;
        return scatter > limit.Error ? limit with { Error = scatter, Idle = 0 } : limit;
    }

    /// <summary>Of runs for even powers, every other one doubles the steps, and those show any other power.</summary>
    private Extrapolation Extrapolated(int time, double[] values, double noise)
    {
        if (!plan.Recipe.Expansion.IsEven)
        {
            return WithMargin(Richardson.Examine(values, ExpansionOf(time, values), noise));
        }

        double[] doubling = [.. values.Where((_, i) => int.IsOddInteger(values.Length - i))];
        var expected = ExpansionOf(time, doubling);
        var even = WithMargin(
            plan.SeeksRest
                ? Neville.ExamineFinest(steps, values, expected, noise, HasLongSteps)
                : Neville.Examine(steps, values, expected, noise, HasLongSteps)
        );
        if (doubling.Length < 4 || Richardson.Examine(doubling, expected, noise) is not { Surprises: [_, ..] } other)
        {
            return even;
        }

        // On their way to h^2, runs can show a lower power for a while. The last ones are the first to leave it.
        if (!Richardson.EndsWithOrder(steps, values, other.Order))
        {
            return even;
        }

        double[] weights = [.. values.Select((_, i) => int.IsEvenInteger(i) ? other.Weights[i / 2] : 0)];
        return other.Error < even.Error ? other with { Weights = weights } : even with { Surprises = other.Surprises };
    }

    private Extrapolation WithMargin(Extrapolation limit)
    {
        var ofLongSteps = HasOnlyLongSteps && plan.Recipe.Expansion.Order > 1 ? MarginOfLongSteps : 1;
        var ofRegimes = hasJumpOfRegime ? MarginOfRegimes : 1;
        return limit with { Error = Math.Max(ofLongSteps, ofRegimes) * limit.Error };
    }

    /// <summary>
    /// An edge makes the error erratic, as does a start or an end near a switch. So does a kink in the dynamics, unless
    /// the runs show otherwise.
    /// </summary>
    private Expansion ExpansionOf(int time, double[] values)
    {
        var declared = plan.Recipe.Expansion;
        if (FeltEdge.LimitsOrder)
        {
            return Expansion.Erratic(Math.Clamp(FeltEdge.Order, 0.25, 1));
        }

        var isTruncated = layout.NearEdge.Length > 0 && runs[^1].Ledger.TruncatedWeight > MuchTruncated;
        if (isTruncated && plan.Recipe.IsRandom)
        {
            return Expansion.Erratic(0.5);
        }

        var feelsStart = declared == Splitting.OfBlurredSwitch || plan.Recipe.IsRandom;
        if (IsNearRegime(time) || (feelsStart && plan.NearSwitches.Disturb(Step)))
        {
            return Expansion.Erratic(Math.Min(1, declared.Order));
        }

        if (isRough && !Richardson.ShowsTwice(values, declared.Order))
        {
            return Expansion.Erratic(Math.Min(1, declared.Order));
        }

        return isTruncated && declared.Order < OrderAfterTruncation
            ? declared with
            {
                Remainder = Expansion.Erratic(OrderAfterTruncation),
            }
            : declared;
    }

    /// <summary>A ramp that the start or an output time cuts off has no expansion yet.</summary>
    private bool IsNearRegime(int time) =>
        layout
            .Imminences.Select(reading => runs[^1].Mean(time, reading))
            .Append(plan.NearSwitches.Imminence)
            .Any(IsWithinRamp);

    private bool IsWithinRamp(double imminence) => imminence * StepsOfRamp * Step > 1;

    private double StuckIn(Run run) =>
        run.Ledger.FeelsEdges && layout.NearEdge.Length > 0 ? run.Ledger.TruncatedWeight : 0;
}
