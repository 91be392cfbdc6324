using LanguageExt;

namespace McCub;

/// <summary>One part of a scheme, at any resolution. It is called from several threads.</summary>
public delegate T AtResolution<out T>(Resolution at);

/// <summary>A family of partitions from 0 to a horizon, such as <see cref="Partition.Uniform"/>.</summary>
public delegate Fin<Partition> Mesh(double horizon, int steps);

/// <summary>What a scheme does with <see cref="Resolution.Nodes"/>, which tells how to measure their error.</summary>
public enum NodeUse
{
    /// <summary>It reduces its frontier to that many. Runs with fewer show the error.</summary>
    Budget,

    /// <summary>Nothing: it keeps the full tree, or reduces it without error.</summary>
    None,

    /// <summary>It draws that many. Sixteen replicas show the error, each with the nodes that were asked for.</summary>
    Sample,

    /// <summary>It draws that many. Sixteen replicas show the error, and share the nodes that were asked for.</summary>
    Particles,
}

/// <summary>A scheme at any resolution, with the powers in its error: all that a solve to a tolerance needs.</summary>
/// <param name="Expansion">The powers of the step in the error. The runs are checked against them.</param>
/// <param name="Step">The step that is folded over the partition.</param>
public sealed record Recipe(Expansion Expansion, AtResolution<Step> Step)
{
    private static readonly Mesh Uniform = Partition.Uniform;

    /// <summary>The frontier at time 0; by default the quadrature of the initial law.</summary>
    public AtResolution<Frontier> Start { get; init; } = at => at.StartWith(at.Model, at.RulePoints);

    /// <summary>The partitions; by default uniform. A solve adds the output times to them.</summary>
    public Mesh Mesh { get; init; } = Uniform;

    /// <summary>What the scheme does with its nodes; by default it reduces to them.</summary>
    public NodeUse NodeUse { get; init; }

    /// <summary>The steps of the coarsest run of a solve to a tolerance, from 1 to 65,536.</summary>
    public int FewestSteps
    {
        get;
        init => field = Within(value, 1 << 16);
    } = 3;

    /// <summary>
    /// How many stored means a step reads: r for the Lagrange curve, and at most 12. With more than one, each run
    /// begins with <see cref="Means.SelfStart"/>.
    /// </summary>
    public int Lookback
    {
        get;
        init => field = Within(value, Means.MaxOrder);
    } = 1;

    /// <summary>The most children that a step gives a node, so that a run too large for memory is not begun.</summary>
    public int Branching
    {
        get;
        init => field = Within(value, int.MaxValue);
    } = 1;

    internal bool IsUniform => Mesh.Equals(Uniform);

    internal bool IsRandom => NodeUse is NodeUse.Sample or NodeUse.Particles;

    /// <summary>The declared powers and the use of nodes.</summary>
    public override string ToString() => $"Recipe with errors in {Expansion} (nodes: {NodeUse})";

    private static int Within(int value, int most)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most);
        return value;
    }
}
