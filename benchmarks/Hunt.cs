using MathNet.Numerics.Statistics;
using McCub.Acceptance.Accuracy.Families;

namespace McCub.Benchmarks;

/// <summary>Solves drawn cases, in search of an error that does not hold or a solve without an answer.</summary>
internal static class Hunt
{
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(3);

    /// <summary>Whether a family has this name.</summary>
    public static bool IsFamily(string name) => Catalogue.All.Any(family => family.Name == name);

    /// <summary>Solves a seed's first cases, of one family or of all. A case has the same number either way.</summary>
    public static void Print(int seed, int count, string? family = null)
    {
        var numbers = Enumerable
            .Range(0, int.MaxValue)
            .Where(number => family is null || Catalogue.FamilyOf(number).Name == family)
            .Take(count);
        Console.WriteLine("| Family | Case | Seconds | Method | True error / bound | Outcome | First warning |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        List<Finding> findings = [.. numbers.Select(number => SolveAndPrint(Catalogue.Draw(seed, number)))];

        Console.Write("\n| Family | Solves | Converged in time | Converged outside tolerance ");
        Console.WriteLine("| Off by over 3 errors | Bound exceeded | No answer | Median seconds |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var group in findings.GroupBy(finding => finding.Case.Family))
        {
            Console.WriteLine(Summary(group.Key, [.. group]));
        }

        Console.WriteLine(Summary("total", findings));
    }

    private static Finding SolveAndPrint(DrawnCase drawn)
    {
        var finding = Finding.Of(drawn, Finding.TimeLimit);
        if (finding.Elapsed > Slow || OutcomeOf(finding) is not null)
        {
            Console.WriteLine(Row(finding));
            Console.Out.Flush();
        }

        return finding;
    }

    /// <summary>The worst that can be said of a solve, apart from its time.</summary>
    private static string? OutcomeOf(Finding finding) =>
        finding switch
        {
            { ConvergedOutsideTolerance: true } => "outside tolerance",
            { HasAnswer: false } => "no answer",
            { IsCalledUnstable: true } => "unstable",
            { Converged: false } => "not converged",
            { ExceedsBound: true } => "bound exceeded",
            _ => null,
        };

    private static string Row(Finding finding)
    {
        var (method, remark) = finding.Result.Match(
            solution => ($"{solution.Scheme.Method}", solution.Warnings.FirstOrDefault("")),
            error => ("failed", error.Message)
        );
        var lead = $"{finding.Case.Family} | {finding.Case.Number} | {finding.Elapsed.TotalSeconds:F1} | {method}";
        return $"| {lead} | {finding.Use:G3} | {OutcomeOf(finding) ?? "slow"} | {remark.ReplaceLineEndings(" ")} |";
    }

    private static string Summary(string name, List<Finding> findings)
    {
        int[] counts =
        [
            findings.Count,
            findings.Count(finding => finding.ConvergedInTime),
            findings.Count(finding => finding.ConvergedOutsideTolerance),
            findings.Count(finding => finding.IsFarOff),
            findings.Count(finding => finding.ExceedsBound),
            findings.Count(finding => !finding.HasAnswer),
        ];
        var median = findings.Select(finding => finding.Elapsed.TotalSeconds).Median();
        return $"| {name} | {string.Join(" | ", counts)} | {median:F2} |";
    }
}
