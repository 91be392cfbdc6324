using LanguageExt;
using McCub.Accuracy;
using McCub.Solving;

namespace McCub.Driving;

/// <summary>One run that a solve asks for. Equal trials of one plan give equal runs, so each is made once.</summary>
/// <param name="Level">How many times the steps have been refined.</param>
/// <param name="Size">The steps, without those for output times and forcing.</param>
/// <param name="Nodes">The node budget.</param>
/// <param name="LineDegree">The degree to which the moments of a single random state are kept.</param>
/// <param name="RulePoints">The size of each rule of the initial law.</param>
/// <param name="OdeAccuracy">The accuracy that the ODE tolerance is derived from.</param>
internal sealed record Trial(int Level, Level Size, int Nodes, int LineDegree, int RulePoints, double OdeAccuracy)
{
    private const double TightestOdeTolerance = 1e-14;
    private const double LoosestOdeTolerance = 1e-4;
    private const int StepsOfTightestShare = 32;

    // All else that a step does with a node costs about as much as this many pairs.
    private const double PairsPerNode = 100;

    public int Steps => Size.Steps;

    /// <summary>Whether its law is changed a little, to see how much that matters.</summary>
    public bool IsNudged { get; init; }

    /// <summary>The nodes times the steps, and with pair means times the partners too.</summary>
    public double Work(Plan plan) =>
        plan.PeakNodes(Steps, Nodes)
        * (Steps + plan.Partners(Steps, Nodes) / PairsPerNode * (plan.Model.HasPairs ? Steps : 1));

    public Fin<Partition> Partition(Plan plan) => plan.AtLevel(Size);

    public Fin<Run> Execute(Plan plan, ReadingLayout layout, CancellationToken cancellation) =>
        Resolution(plan, cancellation)
            .Bind(at => (IsNudged ? Nudged(plan) : plan).Execute(at, layout.Reader, layout.Tracker));

    /// <summary>The same with this many times the steps, or more.</summary>
    public Trial Finer(double times) =>
        this with
        {
            Size = Size with
            {
                Factor = (int)Math.Min(Size.Factor * Math.Ceiling(times), 2.0 * McCub.Partition.MaxSteps / Size.Unit),
            },
        };

    public Fin<Resolution> Resolution(Plan plan, CancellationToken cancellation) =>
        from partition in Partition(plan)
        let usual = plan.At(partition, Nodes, OdeTolerance(partition), cancellation)
        select usual with
        {
            Model = RunModel.Of(usual.Model, plan, this),
            RulePoints = RulePoints,
            LineDegree = LineDegree,
        };

    private static Plan Nudged(Plan plan)
    {
        var nudge = Sensitivity.Nudge(plan.Problem.Horizon);
        var recipe = plan.Recipe with { Step = at => plan.Recipe.Step(at).Then(nudge) };
        return plan with { Choice = plan.Choice with { Recipe = recipe } };
    }

    // The total ODE error halves with the step, so the differences between the first levels show it too.
    private double OdeTolerance(Partition partition) =>
        Math.Clamp(
            OdeAccuracy / partition.Steps / Math.Min(Steps, StepsOfTightestShare),
            TightestOdeTolerance,
            LoosestOdeTolerance
        );
}
