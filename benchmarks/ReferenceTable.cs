using McCub.Acceptance.Accuracy;

namespace McCub.Benchmarks;

/// <summary>The models of a folder at their own tolerances, each within a time limit.</summary>
internal static class ReferenceTable
{
    public static void Print(string folder, TimeSpan limit)
    {
        Console.WriteLine("| Model | Tolerance | Seconds | Outcome | True error | Reported | Meets its reference |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var reference in Reference.ReadAll(folder))
        {
            var solution = reference.Solve(reference.Tolerance, limit);
            var worst = reference.Compare(solution).MaxBy(output => output.Reported)!;
            var lead =
                $"{reference.Name} | {reference.Tolerance:0e0} | {solution.Elapsed.TotalSeconds:F2} | {solution.Outcome}";
            Console.WriteLine(
                $"| {lead} | {worst.True:0.0e0} | {worst.Reported:0.0e0} | {reference.IsMetBy(solution)} |"
            );
        }
    }
}
