using LanguageExt;
using McCub.Expressions;
using McCub.Kernels;
using McCub.Models;
using McCub.Substeps;
using static System.FormattableString;
using static McCub.Notation;

namespace McCub.Solving;

/// <summary>
/// Reads outputs off a frontier, with any further formulas. The readings are the outputs, which must be
/// finite, then the further formulas, which need not be, then the weight on which an output's root is truncated.
/// </summary>
internal sealed class OutputReader
{
    // Differentiating by each of more expectations than this would take quadratic time.
    private const int MostSensitivities = 32;

    private readonly ImmutableArray<Output> outputs;
    private readonly Problem problem;
    private readonly Expectations expectations;

    public OutputReader(Problem problem, IEnumerable<Expr> further)
    {
        outputs = problem.Outputs;
        this.problem = problem;
        Expr[] formulas = [.. outputs.Select(output => output.Formula)];
        Expr[] readings = [.. formulas, .. further, Edges.WeightBeyond(Graph.Means(formulas))];
        Truncated = readings.Length - 1;
        expectations = new Expectations([.. readings, .. formulas.Select(NegativeRoots)], problem.Model.States);
    }

    /// <summary>Where the truncated weight stands among the readings.</summary>
    public int Truncated { get; }

    /// <summary>The size of an output's terms before they cancel, which multiplies its relative errors.</summary>
    public static Expr Magnitude(Expr formula) => Max(Abs(formula), Through(formula, mean => E(Abs(mean.Left))));

    /// <summary>
    /// How much an output changes, to first order and at most, if each of its plain means changes by this much, and
    /// each density or quantile by its own size.
    /// </summary>
    /// <param name="formula">The output.</param>
    /// <param name="change">The change of a plain mean.</param>
    /// <param name="peak">The size of a density, times the standard deviation of its formula.</param>
    public static Expr Through(Expr formula, Func<Expr, Expr> change, double peak = 1)
    {
        var means = Graph.Means([formula]);
        var hasDelegate = Graph.Surface([formula]).Exists(node => node.Op == Op.Call);
        var hasSlopes = means.Length <= MostSensitivities && !hasDelegate;
        return Algebra.Sum(
            means.Select(mean => Sensitivity(mean) * (mean.Left.IsOfLaw ? Size(mean.Left) : change(mean)))
        );

        Expr Size(Expr statistic) =>
            statistic.Op switch
            {
                Op.Rank => Sqrt(Scales.Variance(statistic.Left)),
                Op.Joint => Size(statistic.Left) * Size(statistic.Right),
                _ => peak * Algebra.Root(Scales.Variance(statistic.Left), -0.5),
            };

        Expr Sensitivity(Expr mean) => hasSlopes ? Abs(Derivatives.Partial(formula, mean)) : 1;
    }

    public Fin<double[]> Read(Frontier unwrapped, Workers workers)
    {
        var frontier = problem.Circles.IsEmpty ? unwrapped : OnCircles(unwrapped);
        var values = expectations.Evaluate(frontier, workers);
        for (var i = 0; i < outputs.Length; i++)
        {
            var subject = $"the output '{outputs[i].Name}'";
            if (!double.IsFinite(values[i]))
            {
                return expectations.Explain(subject, outputs[i].Formula, frontier);
            }

            if (values[Truncated + 1 + i] > 0)
            {
                var cause = Invariant($"{subject} takes a root of a negative number at t = {frontier.Time:G6}");
                return new NumericalFailure(cause, frontier.Time);
            }
        }

        return values;
    }

    private Frontier OnCircles(Frontier frontier) =>
        frontier with
        {
            Nodes = Wrapping.IntoRanges(frontier.Nodes, problem),
            Partners = frontier.Partners is { } partners ? Wrapping.IntoRanges(partners, problem) : null,
        };

    /// <summary>
    /// Counts the roots outside all expectations whose argument is negative by more than rounding. Truncation is for
    /// states only.
    /// </summary>
    private static Expr NegativeRoots(Expr formula)
    {
        var arguments = Graph.Surface([formula]).Where(node => node.Op == Op.Root).Select(root => root.Left);
        return Algebra.Sum(arguments.Select(argument => Indicator(argument < -1e-12 * Magnitude(argument))));
    }
}
