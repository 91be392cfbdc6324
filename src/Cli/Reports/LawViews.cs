using McCub.Cli.Shell;

namespace McCub.Cli.Reports;

/// <summary>What is shown of the law beside the outputs.</summary>
internal sealed record LawViews(DensityGrid[] Densities, MemberPaths? Paths)
{
    public static LawViews None { get; } = new([], null);

    public bool IsEmpty => Densities.Length == 0 && Paths is null;

    public IEnumerable<string> Warnings => Densities.SelectMany(density => density.Warnings);

    public int ExitCodeWith(Solution solution) =>
        Densities.Select(density => density.Outcome).Append(solution.Outcome).Max(ExitCode.Of);
}
