using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Models;

/// <summary>
/// Turns integrals along the path into further states, and into ones that are not random where it can.
/// </summary>
internal sealed class Integrals
{
    public const string OfCopy =
        "an integral follows the member's own path, so it cannot have a primed state outside E'[...]";

    private static readonly Expr Hole = State("(integral)");

    private readonly Dictionary<Expr, Expr> drifts;
    private readonly List<Equation> added = [];

    private Integrals(IEnumerable<(Expr State, Expr Drift)> known) =>
        drifts = known.DistinctBy(pair => pair.State).ToDictionary();

    /// <summary>The equations without integrals, and then one for each of those.</summary>
    public static ImmutableArray<Equation> AsStates(ImmutableArray<Equation> equations)
    {
        if (!OccurIn(equations.SelectMany(equation => equation.Noise.Add(equation.Drift))))
        {
            return equations;
        }

        var integrals = new Integrals(equations.Select(equation => (equation.State, equation.Drift)));
        Equation[] plain =
        [
            .. equations.Select(each =>
                each.Follows(integrals.Without(each.Drift), [.. each.Noise.Select(integrals.Without)])
            ),
        ];
        return [.. plain, .. integrals.added];
    }

    /// <summary>The problem with a last state for each integral that only its outputs have.</summary>
    public static Problem AsStates(Problem problem)
    {
        if (!OccurIn(problem.Outputs.Select(output => output.Formula)))
        {
            return problem;
        }

        var integrals = new Integrals(problem.Model.States.Zip(problem.Model.WrittenDrift));
        ImmutableArray<Output> outputs =
        [
            .. problem.Outputs.Select(output => output with { Formula = integrals.Without(output.Formula) }),
        ];
        return problem with { Model = problem.Model.With([.. integrals.added]), Outputs = outputs };
    }

    public static bool OccurIn(IEnumerable<Expr> formulas) => Graph.Order(formulas).Exists(IsIntegral);

    private static bool IsIntegral(Expr node) => node.Op == Op.Integral;

    /// <summary>E[a + b integral(f)] is E[a] + b integral(E[f]), if b is not random.</summary>
    private static Expr Exchanged(Expr mean)
    {
        var outermost = Graph.Order([mean.Left], node => IsIntegral(node) || Graph.IsMean(node));
        var (rest, drawnOut) = (mean.Left, Expr.Zero);
        foreach (var integral in outermost.Where(node => IsIntegral(node) && node.Left.HasState && !node.HasCopy))
        {
            var holed = Graph.Substitute(rest, node => node == integral ? Hole : null);
            var slope = Derivatives.Partial(holed, Hole);
            var isSmooth = !Graph
                .Surface([holed])
                .Exists(node => node.MayBeRough && Graph.Surface([node]).Contains(Hole));
            if (!slope.HasState && isSmooth && Derivatives.AreKnown([slope]))
            {
                rest = Graph.Substitute(holed, node => node == Hole ? Expr.Zero : null);
                drawnOut += slope * Integral(E(integral.Left));
            }
        }

        return E(rest) + drawnOut;
    }

    private Expr Without(Expr formula)
    {
        var exchanged = Graph.Everywhere(formula, node =>
            Graph.IsMean(node) && !node.Left.IsOfLaw ? Exchanged(node) : node
        );
        return Graph.Everywhere(exchanged, node => IsIntegral(node) && !node.HasCopy ? StateOf(node) : node);
    }

    /// <summary>Two delegates print alike, so a name may be taken.</summary>
    private Expr StateOf(Expr integral)
    {
        var names = Enumerable
            .InfiniteSequence(0, 1)
            .Select(primes => Printer.Brief(integral) + new string('\'', primes));
        var state = names.Select(State).First(x => drifts.GetValueOrDefault(x, integral.Left) == integral.Left);
        if (drifts.TryAdd(state, integral.Left))
        {
            added.Add(state.From(0).Follows(integral.Left));
        }

        return state;
    }
}
