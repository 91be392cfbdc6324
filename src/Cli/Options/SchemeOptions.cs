using System.CommandLine;
using static McCub.Cli.OptionValues;

namespace McCub.Cli;

/// <summary>The options that fix parts of the scheme. The library checks their ranges and whether they go together.</summary>
internal sealed class SchemeOptions
{
    // Each list is in the order of its enumeration.
    private static readonly string[] Methods = ["lagrange", "taylor", "particles"];
    private static readonly string[] Spacings = ["uniform", "kusuoka", "modified-kusuoka"];
    private static readonly string[] Reductions = ["none", "recombine", "sample"];

    private readonly Option method = Valued("--method", "NAME", "The mean curve, lagrange or taylor; or Euler-Maruyama particles");
    private readonly Option order = Valued("--order", "K", "The mean curve's order: r for lagrange, q for taylor");
    private readonly Option degree = Valued("--degree", "3|5|7", "The degree of the cubature formula");
    private readonly Option partition = Valued("--partition", "NAME", "The time steps: uniform, kusuoka or modified-kusuoka");
    private readonly Option gamma = Valued("--gamma", "G", "The exponent of a Kusuoka partition");
    private readonly Option reduce = Valued("--reduce", "NAME", "How the frontier is kept small: none, recombine or sample");
    private readonly Option nodes = Valued("--nodes", "N", "The node budget, or the number of particles");
    private readonly Option seed = Valued("--seed", "N", "The seed of a random method [default: 0]");

    public SchemeOptions(Command command) =>
        Array.ForEach([Steps, method, order, degree, partition, gamma, reduce, nodes, seed], command.Add);

    public Option Steps { get; } = Valued("--steps", "N", "Run one scheme of N steps, with no extrapolation, smoothing or refinement");

    public static string? Name(Method? method) => method is null ? null : Methods[(int)method];

    public static string? Name(Spacing? spacing) => spacing is null ? null : Spacings[(int)spacing];

    public static string? Name(Reduction? reduction) => reduction is null ? null : Reductions[(int)reduction];

    public Scheme Read(OptionValues values) => new()
    {
        Steps = values.Count(Steps),
        Method = (Method?)values.Choice(method, Methods),
        Order = values.Count(order),
        Degree = values.Count(degree),
        Spacing = (Spacing?)values.Choice(partition, Spacings),
        Gamma = values.Number(gamma),
        Reduction = (Reduction?)values.Choice(reduce, Reductions),
        Nodes = values.Count(nodes),
        Seed = values.Whole(seed, long.MaxValue) ?? 0,
    };
}
