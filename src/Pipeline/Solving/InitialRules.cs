using System.Collections.Concurrent;

namespace McCub.Solving;

/// <summary>
/// How finely runs take the initial law. Its rules together have several times the budget, and are then recombined; the
/// full tree cannot afford that. A large sample is reduced like one more rule, once for all runs of a budget.
/// </summary>
internal sealed class InitialRules(Model model, NodeUse use, StepOptions options)
{
    private const double TimesBudget = 8;
    private const int MostNodes = 1 << 22;

    // A run reduces a sample of no more points by itself.
    private const int SmallSample = 1 << 15;

    private readonly ConcurrentDictionary<int, Lazy<Cloud>> reduced = new();
    private readonly Cloud? sample = model.Initial.Sample?.Points;

    private int Draws => model.Initial.Draws.Length;

    /// <summary>The size of the rule for each draw.</summary>
    public int Points(int nodes)
    {
        var total = Math.Min(MostNodes, (use == NodeUse.None ? 1 : TimesBudget) * nodes) + 0.5;
        var even = Math.Pow(total, 1.0 / Math.Max(1, Draws + (sample?.Dimension ?? 0)));
        return Math.Max(2, (int)even);
    }

    /// <summary>How many nodes the first frontier has at most.</summary>
    public double Nodes(int points) => model.Initial.Nodes(points, SampleSize(points));

    /// <summary>The first frontier of the model, or of one with other coefficients.</summary>
    public Frontier Start(Model stepped, int points) =>
        stepped.Initial == model.Initial && SampleSize(points) is var size && size < sample?.Count
            ? Frontier.Start(
                stepped,
                points,
                reduced.GetOrAdd(size, _ => new(() => sample!.Recombine(size, options: options))).Value
            )
            : Frontier.Start(stepped, points);

    private int SampleSize(int points) =>
        sample is null ? 1
        : use != NodeUse.Budget || model.Initial.Nodes(points, sample.Count) <= SmallSample ? sample.Count
        : (int)Math.Min(sample.Count, Math.Pow(points, sample.Dimension));
}
