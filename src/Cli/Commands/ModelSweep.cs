using LanguageExt;
using McCub.Cli.Options;

namespace McCub.Cli.Commands;

/// <summary>A model file over a grid of its parameters, with only the outputs that are wanted.</summary>
internal static class ModelSweep
{
    public static Fin<SweepPlan> Plan(Axis[] axes, PosedModel model, SolveOptions options, Sharing sharing) =>
        SweepPlan
            .Of(model.Text, axes)
            .Map(plan =>
                plan with
                {
                    Options = options,
                    Outputs = [.. model.Problem.Outputs.Select(output => output.Name)],
                    Shard = sharing.Shard,
                    Results = sharing.Results,
                }
            );

    /// <summary>
    /// The start and the horizon may be varied, or follow a parameter that is. Their extremes are taken to be at an end
    /// of an axis.
    /// </summary>
    public static PosedModel WithLongestHorizon(PosedModel model, Axis[] axes)
    {
        List<Problem> atEnds =
        [
            .. from axis in axes
            from end in new[] { axis.Values.Min(), axis.Values.Max() }
            from problem in model.Text.With(axis.Name, end).ToProblem().Match<Problem[]>(posed => [posed], _ => [])
            select problem,
        ];
        var problems = atEnds.DefaultIfEmpty(model.Problem);
        return model with
        {
            Problem = model.Problem with
            {
                Start = problems.Min(problem => problem.Start),
                Horizon = problems.Max(problem => problem.Horizon),
            },
        };
    }
}
