using LanguageExt;
using McCub.Cli.Options;

namespace McCub.Cli.Commands;

/// <summary>A model file over a grid of its parameters, with only the outputs that are wanted.</summary>
internal static class ModelSweep
{
    public static Fin<IEnumerable<SweepPoint>> Over(Axis[] axes, PosedModel model, SolveOptions options)
    {
        // The text's own sweep makes the checks, but would compute every output, and so is never enumerated.
        var checks = model.Text.Sweep(axes, options);
        return checks.Bind(_ => Sweeps.Over(axes, point => ProblemAt(point, axes, model), options));
    }

    /// <summary>
    /// The start and the horizon may be varied, or follow a parameter that is. Their extremes are taken to be at an end of an axis.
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

    private static Fin<Problem> ProblemAt(ImmutableArray<double> point, Axis[] axes, PosedModel model)
    {
        var text = model.Text;
        foreach (var (axis, value) in axes.Zip(point))
        {
            text = text.With(axis.Name, value);
        }

        return text.ToProblem().Bind(WithWanted);

        // A range of indices may follow a parameter, but a table keeps its columns.
        Fin<Problem> WithWanted(Problem problem) =>
            model.Problem.Outputs.FirstOrDefault(wanted => problem.Outputs.All(output => output.Name != wanted.Name))
                is { } lost
                ? new InvalidInput(
                    $"there is no output '{lost.Name}' at this point; choose with --output those that all points have"
                )
                : problem with
                {
                    Outputs = problem.Outputs.RemoveAll(IsUnwanted),
                };

        bool IsUnwanted(Output output) => !model.Problem.Outputs.Any(wanted => wanted.Name == output.Name);
    }
}
