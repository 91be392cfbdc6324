using Xunit.Abstractions;

namespace McCub.Acceptance.Accuracy;

/// <summary>Whole solves against true values. Each folder's references.json says where its values come from.</summary>
public class KnownValues(ITestOutputHelper log)
{
    [Theory]
    [InlineData("examples")]
    [InlineData("Accuracy/hard")]
    [InlineData("Accuracy/unseen")]
    public void Every_model_reaches_each_tolerance_with_an_error_that_holds(string folder)
    {
        List<Comparison> all = [];
        foreach (var reference in Reference.ReadAll(folder))
        {
            foreach (var tolerance in reference.Tolerances)
            {
                var solution = reference.Solve(tolerance);
                log.WriteLine($"{reference.Name} at {tolerance}: {string.Join(", ", reference.Compare(solution))}");
                Assert.True(reference.IsWithin(solution, tolerance), $"{reference.Name} missed {tolerance}");
                all.AddRange(reference.Compare(solution));
            }
        }

        Assert.True(Honesty.Of(all).Holds, Honesty.Of(all).ToString());
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1000)]
    public void Errors_that_are_too_small_or_far_too_large_break_the_promise(double reported) =>
        Assert.False(Honesty.Of([new("x", True: 1, reported, Uncertainty: 0)]).Holds);
}
