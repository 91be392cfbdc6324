namespace McCub.Acceptance.Accuracy;

/// <summary>Models on which all runs can agree and be wrong, and models from public reports.</summary>
public class FieldModels
{
    private static readonly IReadOnlyList<Reference> All = Reference.ReadAll("Accuracy/field");

    // It uses all the time that it is given, so only the benchmark solves it.
    private static readonly string[] Slow = ["lorenz"];

    public static TheoryData<string> Names => [.. All.Select(reference => reference.Name).Except(Slow)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_is_solved_with_an_error_that_holds_or_says_that_it_is_not(string name)
    {
        var reference = Named(name);
        var solution = reference.Solve(reference.Tolerance);
        Assert.True(
            reference.IsMetBy(solution),
            $"{solution.Outcome}: {string.Join(", ", reference.Compare(solution))}"
        );
    }

    [Theory]
    [InlineData("uniform-kuramoto", "unstable state")]
    [InlineData("infinite-mean", "far tail dominates")]
    public void An_unknown_error_comes_with_its_cause(string name, string cause)
    {
        var solution = Named(name).Solve(1e-3);
        Assert.Equal(double.PositiveInfinity, solution.Outputs[0].Error);
        Assert.Contains(solution.Warnings, warning => warning.Contains(cause));
    }

    private static Reference Named(string name) => All.Single(reference => reference.Name == name);
}
