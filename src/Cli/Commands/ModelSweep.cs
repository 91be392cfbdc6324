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

    /// <summary>The start and the horizon may be varied, or follow a parameter that is.</summary>
    public static PosedModel WithLongestHorizon(PosedModel model, Axis[] axes)
    {
        var problems = axes.SelectMany(axis => GridEnds.Of(model.Text, axis))
            .Select(end => end.Problem)
            .DefaultIfEmpty(model.Problem)
            .ToList();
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
