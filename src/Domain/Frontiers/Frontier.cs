using McCub.Frontiers;
using static System.FormattableString;

namespace McCub;

/// <summary>
/// The leaves of the cubature tree at one time, with the means stored on the way: all that the next step needs.
/// A copy made by <c>with</c> counts as another law, so the next step measures its means anew.
/// </summary>
public sealed record Frontier
{
    /// <summary>How many stored means are kept, so that memory does not grow with the number of steps.</summary>
    internal const int HistoryLength = 16;

    private const int MostInitialNodes = 1 << 24;

    private Frontier(double time, Cloud nodes)
    {
        Time = time;
        Nodes = nodes;
    }

    /// <summary>The time.</summary>
    public double Time
    {
        get;
        init
        {
            field = value;
            Past = Past.Until(value);
        }
    }

    /// <summary>The nodes and their weights, which approximate the law at this time.</summary>
    public Cloud Nodes
    {
        get;
        init
        {
            field = value;
            Partners = null;
            Past = Past with { IsOfThisLaw = false };
            Ledger = Ledger with { PeakNodes = Math.Max(Ledger.PeakNodes, value.Count) };
        }
    }

    /// <summary>
    /// The last 16 stored means, oldest first. Branching stores them before any reduction. When a change of the law
    /// makes a mean jump, its earlier values move with it, so that they show what the model's own dynamics do.
    /// </summary>
    public ImmutableArray<StoredMeans> History => Past.IsOutdatedAt(Time) ? Past.Stored[..^1] : Past.Stored;

    /// <summary>What the run has given up so far.</summary>
    public Ledger Ledger { get; internal init; } = new();

    internal MeanHistory Past { get; init; } = MeanHistory.Empty;

    /// <summary>Where the copies of pair means are, if not at the nodes. Other nodes put an end to it.</summary>
    internal Cloud? Partners { get; init; }

    /// <summary>Whether the nodes are random draws, each of which may follow a single path.</summary>
    internal bool IsSample { get; init; }

    /// <summary>The frontier at time 0. Random initial laws become a product of Gauss rules.</summary>
    /// <param name="model">The model.</param>
    /// <param name="points">The size of the rule for each random state.</param>
    public static Frontier Start(Model model, int points = 24)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        return Start(model, points, model.Initial.Sample?.Points);
    }

    /// <summary>A frontier with no past.</summary>
    public static Frontier At(double time, Cloud nodes) => new(time, nodes);

    /// <summary>This frontier with other nodes for the same law, as a reduction gives. Stored means stand.</summary>
    public Frontier ReducedTo(Cloud nodes) => ReducedTo(nodes, budget: nodes.Count);

    /// <summary>This frontier with another law, as after a jump. The next step measures the means anew.</summary>
    public Frontier ChangedTo(Cloud nodes) => this with { Nodes = nodes };

    /// <summary>Whether the times, the nodes, the stored means and the ledgers are equal.</summary>
    public bool Equals(Frontier? other) =>
        other is not null
        && Time.Equals(other.Time)
        && Nodes.Equals(other.Nodes)
        && History.SequenceEqual(other.History)
        && Ledger.Equals(other.Ledger);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, Nodes);

    /// <summary>The time and the size.</summary>
    public override string ToString() => Invariant($"Frontier at t = {Time}: {Nodes.Size}");

    internal static double InitialNodes(Model model, int points) =>
        model.Initial.Nodes(points, model.Initial.Sample?.Points.Count ?? 1);

    /// <summary>The frontier at time 0, with other points in the place of the model's sample.</summary>
    internal static Frontier Start(Model model, int points, Cloud? sample)
    {
        var nodes = model.Initial.Nodes(points, sample?.Count ?? 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            nodes,
            Math.Max(MostInitialNodes, sample?.Count ?? 0),
            nameof(points)
        );
        return At(0, model.Initial.Quadrature(points, sample));
    }

    internal Frontier ReducedTo(Cloud nodes, int budget)
    {
        var largest = nodes.Count < Nodes.Count ? Math.Max(budget, Ledger.LargestBudget) : Ledger.LargestBudget;
        var reduced = ChangedTo(nodes);
        return reduced with { Past = Past, Ledger = reduced.Ledger with { LargestBudget = largest } };
    }

    /// <summary>Whether the last stored means are the model's, under the law as it is now.</summary>
    internal bool HasCurrentMeans(Model model) => Past.IsCurrent(model.Means, Time);

    /// <summary>This frontier with the values of the model's means under its law stored.</summary>
    internal Frontier Storing(Model model, ImmutableArray<double> values) =>
        this with
        {
            Past = Past.Add(model.Means, new StoredMeans(Time, values)),
        };
}
