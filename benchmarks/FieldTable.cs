using McCub.Acceptance.Accuracy;

namespace McCub.Benchmarks;

/// <summary>The models from the field, each within the time that someone would wait.</summary>
internal static class FieldTable
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(20);

    public static void Print()
    {
        Console.WriteLine("| Model | Tolerance | Seconds | Outcome | True error | Reported | Meets its reference |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var reference in Reference.ReadAll("field"))
        {
            var solution = reference.Solve(reference.Tolerance, Limit);
            var worst = reference.Compare(solution).MaxBy(output => output.Reported)!;
            var lead =
                $"{reference.Name} | {reference.Tolerance:0e0} | {solution.Elapsed.TotalSeconds:F2} | {solution.Outcome}";
            Console.WriteLine(
                $"| {lead} | {worst.True:0.0e0} | {worst.Reported:0.0e0} | {reference.IsMetBy(solution)} |"
            );
        }
    }
}
