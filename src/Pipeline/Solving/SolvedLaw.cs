using LanguageExt;
using McCub.Expressions;
using McCub.Folding;
using McCub.Solutions;
using McCub.Substeps;

namespace McCub.Solving;

/// <summary>The law that a plan has been solved for.</summary>
/// <param name="plan">The plan.</param>
/// <param name="resolution">
/// That of the finest run, for a plan like it and with its steps multiplied, if they may be.
/// </param>
/// <param name="estimate">The only output of a plan like it, from the solve's runs.</param>
internal sealed class SolvedLaw(
    Plan plan,
    Func<Plan, double, Fin<Resolution>> resolution,
    Func<Plan, Fin<Estimate>> estimate
) : ISolvedLaw
{
    // A limit is extrapolated from few steps, so a run that is to stand alone gets at least this many.
    private const int FineSteps = 256;

    private static InvalidInput NewIntegral =>
        new("the runs did not follow this integral; make it an output, and solve again");

    /// <summary>The model's fastest rate, as far as it is known.</summary>
    public double Rate { get; init; }

    public Fin<Estimate> Evaluate(Expr formula)
    {
        var posed = plan.Framing.Posed;
        var asked = posed with { Outputs = [.. posed.Outputs, new("", formula)] };
        return from sound in asked.Unless(
                (asked with { Outputs = [new(Printer.Brief(formula), formula)] }).Faults.Select(
                    fault => new InvalidInput(fault)
                )
            )
            let run = sound.InElapsedTime()
            from known in run.Unless(
                run.Model.States.Length > plan.Model.States.Length ? [NewIntegral] : Array.Empty<InvalidInput>()
            )
            from found in estimate(plan.For([new(Printer.Brief(formula), AtHorizon(known.Outputs[^1].Formula))]))
            select found;

        // The runs may have ended early.
        Expr AtHorizon(Expr output) =>
            plan.SeeksRest
                ? output
                : Graph.Substitute(output, leaf => leaf == Notation.Time ? (Expr)plan.Asked.Problem.Horizon : null);
    }

    public Fin<Cloud> FinalNodes()
    {
        // With its mean as an output no state is moved by periods, without which a law at rest would spread.
        var unwrapped = plan.IsShortened
            ? plan
            : plan.For([.. plan.Model.States.Select(x => new Output($"{x}", Notation.E(x)))]);
        return from at in plan.Recipe.IsRandom ? resolution(unwrapped, 1) : Fine(unwrapped, stretch: 1)
            from ends in plan
                .Workers.Map(plan.Replicas, replica => unwrapped.Frontiers(at, replica).Last())
                .AllOrFirstError()
            let nodes = ends.Select(end => end.Nodes).Aggregate((all, more) => all.Join(more))
            let whole = nodes.WithMass(ends.Average(end => end.Nodes.Mass))
            select plan.Framing.States(Wrapping.IntoRanges(whole, plan.Problem));
    }

    public Fin<MemberPaths> Paths(int count)
    {
        // Members go on moving when their law has come to rest.
        var end = plan.Asked.Times.Where(double.IsFinite).Append(plan.Problem.Horizon).Max();
        var whole = plan.SeeksRest ? plan.Until(end) : plan.Asked;
        return from at in Fine(whole, stretch: end / plan.Problem.Horizon)
            from paths in Members.Follow(whole, at, count, Rate)
            select paths;
    }

    private Fin<Resolution> Fine(Plan like, double stretch) =>
        resolution(like, stretch)
            .Bind(at =>
                plan.Recipe.NodeUse == NodeUse.None
                    ? at
                    : resolution(like, Math.Ceiling(stretch) * Math.Ceiling((double)FineSteps / at.Partition.Steps))
            );
}
