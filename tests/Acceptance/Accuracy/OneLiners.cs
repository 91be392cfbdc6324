namespace McCub.Acceptance.Accuracy;

/// <summary>Models that are short enough to stand in a test's arguments.</summary>
internal static class OneLiners
{
    public static Solution Solve(string initial, string equations, string output, double tolerance = 1e-4) =>
        Parse(initial, equations, output)
            .Solve(new() { AbsoluteTolerance = tolerance, RelativeTolerance = tolerance })
            .ThrowIfFail();

    /// <summary>A model with a horizon of 1, whose lines are parted by bars.</summary>
    public static Problem Parse(string initial, string equations, string output)
    {
        var text = $"horizon = 1|calculus = 'ito'|[initial]|{initial}|[equations]|{equations}|[outputs]|o = '{output}'";
        return new ModelText(text.Replace('|', '\n')).ToProblem().ThrowIfFail();
    }

    public static void AssertConvergesTo(string truth, Solution solution)
    {
        Assert.Equal(Outcome.Converged, solution.Outcome);
        AssertCovers(truth, solution);
    }

    public static void AssertCovers(string truth, Solution solution) =>
        Assert.Equal(
            Formula.Parse(truth).ThrowIfFail().Value,
            solution.Outputs[0].Value,
            solution.Outputs[0].Error!.Value
        );
}
