using McCub.Expressions;
using static System.FormattableString;

namespace McCub.Models;

/// <summary>What keeps equations from being a model, or a problem from being well posed.</summary>
/// <remarks>Faults are found as they are asked for, so taking the first costs no search for the others.</remarks>
internal static class ModelFaults
{
    public const string OnlyInOutputs = "a density or a quantile can stand only in an output";

    /// <summary>What is wrong with the arguments of a density or a quantile.</summary>
    public static IEnumerable<string> OfStatistic(Expr node) =>
        node.Op switch
        {
            Op.Spike when node.Right.HasState =>
            [
                "the place of a density must be a number, with no state outside E[...]",
            ],
            Op.Rank when node.Right is not { IsConstant: true, Value: > 0 and < 1 } =>
            [
                "the level of a quantile must be a number between 0 and 1, such as 0.95",
            ],
            _ => [],
        };

    public static IEnumerable<string> OfEquations(ImmutableArray<Equation> equations)
    {
        if (equations.IsEmpty)
        {
            yield return "a model needs at least one equation";
        }

        HashSet<Expr> states = [];
        foreach (var equation in equations)
        {
            if (!states.Add(equation.State))
            {
                yield return $"the state '{equation.State}' has two equations";
            }
        }

        foreach (var equation in equations)
        {
            foreach (var fault in equation.Initial.Family.Faults)
            {
                yield return $"the initial law of '{equation.State}': {fault}";
            }
        }

        foreach (
            var (_, fault) in InitialLaw.Faults([.. equations.Select(equation => (equation.State, equation.Initial))])
        )
        {
            yield return fault;
        }

        var coefficients = equations.SelectMany(equation => equation.Noise.Add(equation.Drift));
        if (Graph.Order(coefficients).Exists(node => node.IsOfLaw))
        {
            yield return OnlyInOutputs;
        }

        foreach (var fault in OfFormulas(coefficients, states))
        {
            yield return fault;
        }
    }

    public static IEnumerable<string> OfTimes(double start, double horizon) =>
        !double.IsFinite(start) ? [Invariant($"the start must be finite, not {start}")]
        : horizon > start ? []
        : start == 0 ? [Invariant($"the horizon must be positive, not {horizon}")]
        :
        [
            Invariant(
                $"the horizon, {horizon}, must be later than the start, {start}; it is the final time, not a duration"
            ),
        ];

    public static IEnumerable<string> OfProblem(Problem problem)
    {
        var (model, horizon, outputs) = problem;
        foreach (var fault in OfTimes(problem.Start, horizon))
        {
            yield return fault;
        }

        if (outputs.IsDefaultOrEmpty)
        {
            yield return "there is no output to compute";
            yield break;
        }

        foreach (var namesakes in outputs.GroupBy(output => output.Name).Where(group => group.Count() > 1))
        {
            yield return $"two outputs are named '{namesakes.Key}'";
        }

        foreach (var random in outputs.Where(output => output.Formula.HasState))
        {
            yield return $"the output '{random.Name}' has a state outside E[...], so it is random and not a number";
        }

        Expr[] formulas = [.. outputs.Select(output => output.Formula)];
        var ofCircles = problem.Circles.SelectMany(circle => circle.Faults(Integrals.AsStates(problem).Model));
        foreach (
            var fault in OfFormulas(formulas, [.. model.States])
                .Concat(Graph.Order(formulas).SelectMany(OfStatistic))
                .Concat(ofCircles)
        )
        {
            yield return fault;
        }
    }

    /// <summary>Why these formulas cannot be evaluated on these states.</summary>
    private static IEnumerable<string> OfFormulas(IEnumerable<Expr> formulas, HashSet<Expr> states)
    {
        foreach (var open in formulas.Where(formula => formula.HasCopy))
        {
            yield return $"{Printer.Brief(open)} has a primed state outside E'[...]";
        }

        foreach (var fault in Graph.Pairs(formulas).SelectMany(pair => Diagonal.Faults(pair.Left)))
        {
            yield return fault;
        }

        foreach (var node in Graph.Order(formulas))
        {
            if (node.Op is Op.State or Op.Copy && !states.Contains(Algebra.Original(node)))
            {
                yield return $"the state '{node.Name}' has no equation";
            }
            else if (node.IsConstant && !double.IsFinite(node.Value))
            {
                yield return "a constant is not finite; look for a division by 0, an overflow, "
                    + "or the root or logarithm of a negative number";
            }
            else if (node is { Op: Op.Integral, HasCopy: true })
            {
                yield return Integrals.OfCopy;
            }
            else if (node.MeanDepth > Model.MaxMeanDepth)
            {
                yield return $"expectations nest more than {Model.MaxMeanDepth} deep";
            }
        }
    }
}
