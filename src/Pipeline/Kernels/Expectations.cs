using LanguageExt;
using McCub.Expressions;
using static System.FormattableString;

namespace McCub.Kernels;

/// <summary>Evaluates formulas of expectations on a frontier: one pass over the nodes for each depth.</summary>
internal sealed class Expectations
{
    private readonly ImmutableArray<Expr> formulas;
    private readonly ImmutableArray<Expr> states;
    private readonly List<MeanLevel> levels;

    public Expectations(IEnumerable<Expr> formulas, ImmutableArray<Expr> states, bool compiled = false)
    {
        this.formulas = [.. formulas];
        this.states = states;
        levels = MeanLevel.Of(this.formulas, states, compiled);
    }

    /// <summary>The value of each formula, which need not be finite.</summary>
    public double[] Evaluate(Frontier frontier, Workers workers)
    {
        var known = TimeAndMeans(frontier, workers);
        var values = formulas.All(known.ContainsKey) ? known : Scalar.Values(formulas, leaf => known[leaf]);
        return [.. formulas.Select(formula => values[formula])];
    }

    /// <summary>
    /// The value of each formula, or why the first of the leading ones, a model's means, is not finite.
    /// </summary>
    public Fin<double[]> EvaluateMeans(int count, Frontier frontier, Workers workers)
    {
        var values = Evaluate(frontier, workers);
        var undefined = Array.FindIndex(values, 0, count, value => !double.IsFinite(value));
        return undefined < 0
            ? values
            : Explain($"the mean {Printer.Brief(formulas[undefined])}", formulas[undefined], frontier);
    }

    /// <summary>The values at every node of a kernel's formulas, whose expectations must be among these.</summary>
    public double[][] AtNodes(Kernel kernel, int formulaCount, Frontier frontier, Workers workers)
    {
        return ValuesOn(frontier, kernel, formulaCount, TimeAndMeans(frontier, workers)).ToArrays(workers);
    }

    /// <summary>Why a formula is not finite: the innermost expectation at fault, and a node where it is.</summary>
    public NumericalFailure Explain(string subject, Expr formula, Frontier frontier)
    {
        var nodes = NodesOf(frontier);
        var known = TimeAndMeans(frontier, Workers.One);
        var faulty = Graph.Order([formula]).FindAll(node => Graph.IsMean(node) && !double.IsFinite(known[node]));
        var cause = faulty.Count == 0 ? "" : $": {WhyNotFinite(faulty[0], nodes, known)}";
        var message = Invariant($"{subject} is not finite at t = {frontier.Time:G6}{cause}");
        return new NumericalFailure(message, frontier.Time);
    }

    /// <summary>A point as "x = 1, v = 2", for messages.</summary>
    public static string Describe(ImmutableArray<Expr> states, IEnumerable<double> point) =>
        string.Join(", ", states.Zip(point, (state, value) => Invariant($"{state} = {value:G6}")));

    /// <summary>The law under which every expectation is taken.</summary>
    private static Cloud NodesOf(Frontier frontier) => frontier.Nodes.Normalised();

    private static NodeValues ValuesOn(
        Frontier frontier,
        Kernel kernel,
        int formulas,
        Dictionary<Expr, double> known
    ) => new(kernel, formulas, known, NodesOf(frontier)) { Partners = frontier.Partners };

    /// <summary>The values of the time and of every expectation in the formulas.</summary>
    public Dictionary<Expr, double> TimeAndMeans(Frontier frontier, Workers workers)
    {
        var known = new Dictionary<Expr, double> { [Notation.Time] = frontier.Time };
        foreach (var level in levels)
        {
            if (level.OfLaw is { } law)
            {
                var values = ValuesOn(frontier, law.Kernel, law.Formulas.Length, known);
                law.Evaluate(values.ToArrays(workers), values.Nodes.Weights, known);
            }

            var (means, kernel) = level;
            var sums = WeightedSums.Of(ValuesOn(frontier, kernel, means.Count, known), workers);
            for (var a = 0; a < sums.Length; a++)
            {
                known[means[a]] = sums[a];
            }
        }

        return known;
    }

    private string WhyNotFinite(Expr mean, Cloud nodes, Dictionary<Expr, double> known)
    {
        if (mean.Left.IsOfLaw)
        {
            return $"{Printer.Brief(mean)} is taken of what has no finite value at some node";
        }

        var negligibleLast = Enumerable
            .Range(0, nodes.Count)
            .OrderBy(i => nodes.Weights[i] < Precision.NegligibleWeight);
        foreach (var node in negligibleLast)
        {
            if (!double.IsFinite(Scalar.Evaluate(mean.Left, leaf => LeafAt(node, leaf))))
            {
                return $"{Printer.Brief(mean.Left)} has no finite value at {Describe(states, nodes.Point(node))}";
            }
        }

        return $"{Printer.Brief(mean)} overflows";

        double LeafAt(int node, Expr leaf) =>
            leaf.HasState ? nodes.Coordinate(states.IndexOf(Algebra.Original(leaf)))[node] : known[leaf];
    }
}
