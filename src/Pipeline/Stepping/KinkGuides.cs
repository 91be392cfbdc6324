using System.Collections.Concurrent;
using McCub.Expressions;
using McCub.Kernels;
using McCub.Models;

namespace McCub.Stepping;

/// <summary>
/// Steers recombination towards the outputs' kinks and jumps, each of which is a layer when seen from an earlier time.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="outputTimes">The times at which the outputs are read.</param>
/// <param name="layer">Where a kink's layer lies, and how wide it is.</param>
internal sealed class KinkGuides(Problem problem, ImmutableArray<double> outputTimes, KinkLayer layer)
{
    // More would share the patches so thinly that none gains.
    private const int MostGuides = 3;

    private readonly ConcurrentDictionary<double, Prepared> byOutputTime = new();
    private readonly Expr[] switching =
    [
        .. Graph
            .Order(problem.Outputs.Select(output => output.Formula))
            .SelectMany(SwitchingFunctions)
            .Select(g => Algebra.Split(g).Remainder)
            .Distinct(),
    ];

    /// <summary>Further coordinates to cut along, whatever the outputs.</summary>
    public ImmutableArray<Expr> Others { get; init; } = [];

    /// <summary>Whether an output has a kink or a jump.</summary>
    public bool HasKinks => switching.Length > 0;

    private Expr[] Guiding => switching.Length > MostGuides ? [] : switching;

    private int Count => Guiding.Length + Others.Length;

    /// <summary>Whether an output with a kink or a jump is read at the end of the interval.</summary>
    public bool EndsAtKink(Interval interval) => HasKinks && outputTimes.BinarySearch(interval.End) >= 0;

    /// <summary>When the outputs are next read, from the end of the interval on.</summary>
    public double NextOutput(Interval interval) =>
        outputTimes.FirstOrDefault(time => time >= interval.End, interval.End);

    /// <summary>Each guide's value at every node, during a step. One without a value everywhere is left out.</summary>
    public double[][] At(Frontier frontier, Interval interval, Workers workers)
    {
        if (Count == 0)
        {
            return [];
        }

        var (means, kernel) = byOutputTime.GetOrAdd(NextOutput(interval), Prepare);
        var guides = means.AtNodes(kernel, Count, frontier, workers);
        return Array.FindAll(guides, guide => Array.TrueForAll(guide, double.IsFinite));
    }

    private static Expr[] SwitchingFunctions(Expr node) =>
        node switch
        {
            { Op: Op.Spike } => [node.Left - node.Right],
            { Op: Op.Rank } => [node.Left - Algebra.Mean(node)],
            { IsSwitch: true, HasState: true, HasCopy: false } => [node.SwitchingFunction],
            _ => [],
        };

    private Prepared Prepare(double outputTime)
    {
        Expr[] exact = [.. Guiding.Select(g => layer(g, outputTime, isAlone: switching.Length == 1)), .. Others];
        // A guide is found on the finest clouds, where a sum over pairs would cost more than the step.
        Expr[] guides = [.. exact.Select(Structure.WithCopiesAtMean)];
        var states = problem.Model.States;
        return new(new Expectations(Graph.Means(guides), states), Kernel.Interpreted(guides, states));
    }

    private sealed record Prepared(Expectations Means, Kernel Kernel);
}
