namespace McCub.Cli.Options;

/// <summary>A model at the ends of a sweep's axes, where whatever follows them is taken to have its extremes.</summary>
internal static class GridEnds
{
    /// <summary>Those of one axis that have no mistake.</summary>
    public static IEnumerable<PosedModel> Of(ModelText text, Axis axis) =>
        from value in new[] { axis.Values.Min(), axis.Values.Max() }
        let set = text.With(axis.Name, value)
        from problem in set.ToProblem().Match<Problem[]>(sound => [sound], _ => [])
        select new PosedModel(set, problem);

    /// <summary>The problem with each axis that changes the number of outputs at the end that scores least.</summary>
    public static Problem ByOutputs(ModelText text, Problem problem, Axis[] axes, Func<int, int> score)
    {
        return axes.Aggregate(new PosedModel(text, problem), AtBestEnd).Problem;

        PosedModel AtBestEnd(PosedModel model, Axis axis)
        {
            var best = Of(model.Text, axis).MinBy(end => score(end.Problem.Outputs.Length)) ?? model;
            return best.Problem.Outputs.Length == model.Problem.Outputs.Length ? model : best;
        }
    }
}
