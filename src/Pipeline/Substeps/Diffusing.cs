using System.Collections.Concurrent;
using LanguageExt;
using McCub.Flows;
using McCub.Kernels;
using McCub.Laws;
using McCub.Splittings;
using static System.FormattableString;

namespace McCub.Substeps;

/// <summary>One noise alone, while the time stands still: each node goes to the Gauss points of its law.</summary>
internal sealed class Diffusing(Model model, Noise noise)
{
    private const int MostIterations = 60;

    private static readonly double[] NoTime = [0];
    private static readonly ConcurrentDictionary<int, Bundle[]> NormalBundles = new();

    private readonly Field field = Field.Along(model, noise.Direction);
    private readonly MeasuredMeans means = new(model, noise.Formulas);
    private readonly Kernel variance = Kernel.Interpreted(noise.Variance, model.States);
    private readonly bool hasPairs = noise.Formulas.Any(formula => formula.HasPair);
    private readonly bool feelsEdge = noise.FeelsEdge(model.States);

    public Fin<Frontier> Move(Frontier frontier, double duration, int points, StepOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(frontier.Nodes.Dimension, model.States.Length, nameof(frontier));
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        var start = feelsEdge ? frontier with { Ledger = frontier.Ledger.FeelingEdges() } : frontier;
        var under = WithPoints(points);
        return hasPairs
            ? Midway.Move(WithPoints(Math.Max(2, (points + 1) / 2)), under, means, start, duration, options)
            : means
                .On(start, options.Workers)
                .Bind(before => means.IsEmpty ? under(start, before, duration) : Settled(before));

        FrozenSubstep WithPoints(int count) =>
            (from, frozen, span) =>
            {
                var interval = new Interval(from.Time, from.Time + span);
                return noise.HasEdge
                    ? AlongOwnRules(from, frozen, interval, count, options)
                    : field.Move(
                        from,
                        (mean, _) => frozen[mean],
                        interval,
                        NormalBundles.GetOrAdd(count, Normal),
                        options
                    );
            };

        // Means that are frozen at the average of their values before and after keep the substep symmetric.
        Fin<Frontier> Settled(double[] before)
        {
            var search = new FixedPoint(before, options.OdeTolerance);
            for (var i = 0; i < MostIterations; i++)
            {
                var moved = under(start, search.Guess, duration);
                var after = moved.Bind(next => means.On(next, options.Workers));
                if (after.Match(values => search.Accepts(Average(before, values)), _ => true))
                {
                    return after.Bind(_ => moved);
                }
            }

            var cause = Invariant($"the means in a noise do not settle within one step at t = {start.Time:G6}");
            return new NumericalFailure($"{cause}; use more steps", start.Time);
        }
    }

    private static double[] Average(double[] a, double[] b) => [.. a.Select((x, i) => x / 2 + b[i] / 2)];

    private static Bundle[] Normal(int points)
    {
        var rule = GaussRules.Normal(points);
        return [.. rule.Points.Select((z, j) => new Bundle(rule.Weights[j], NoTime, (_, row) => row.Fill(z)))];
    }

    private Fin<Frontier> AlongOwnRules(
        Frontier start,
        double[] frozen,
        Interval interval,
        int points,
        StepOptions options
    )
    {
        var known = new Dictionary<Expr, double> { [Notation.Time] = start.Time };
        for (var a = 0; a < frozen.Length; a++)
        {
            known[model.Means[a]] = frozen[a];
        }

        var partners = start.Partners ?? start.Nodes;
        var variances = new NodeValues(variance, noise.Variance.Length, known, start.Nodes) { Partners = partners };
        var polynomials = variances.ToArrays(options.Workers);
        var branches = EdgeBranches.Of(start.Nodes, polynomials, interval.Length, points, options.Workers);
        Bundle[] together = [new(Weight: 1, NoTime, branches.Fill)];
        return field
            .Move(
                start with
                {
                    Nodes = branches.Copies,
                    Partners = partners,
                },
                (mean, _) => frozen[mean],
                interval,
                together,
                options
            )
            .Map(moved => moved.ChangedTo(moved.Nodes.WithoutEmptyPoints()));
    }
}
