using LanguageExt;
using McCub.Models;

namespace McCub.Workbench;

/// <summary>Where nearly all of a state's weight lies, at the output times taken together.</summary>
internal sealed record Extent(double Low, double High)
{
    // The weight that is left out on either side. A margin, as a share of the length, brings most of it back.
    private const double Tail = 0.002;
    private const double Margin = 0.12;

    public double Length => High - Low;

    /// <summary>From the first runs that can be compared, whatever their error.</summary>
    public static Fin<Extent[]> Of(Problem problem, Expr[] states, SolveOptions options)
    {
        var outputs = states.SelectMany(x =>
            new Output[]
            {
                new($"{x} low", Notation.Quantile(x, Tail)),
                new($"{x} high", Notation.Quantile(x, 1 - Tail)),
            }
        );
        var rough = options.Scheme.Steps is null
            ? options with
            {
                AbsoluteTolerance = 1e100,
                RelativeTolerance = 1e-2,
                Progress = null,
            }
            : options;
        return (problem with { Outputs = [.. outputs] })
            .Solve(rough)
            .Map(solution => solution.Series.Select(snapshot => snapshot.Outputs).Append(solution.Outputs).ToList())
            .Map<Extent[]>(rows =>
                [
                    .. states.Select(
                        (_, k) => Between(rows.Min(row => row[2 * k].Value), rows.Max(row => row[2 * k + 1].Value))
                    ),
                ]
            );
    }

    /// <summary>A whole circle, or else round places that stay half a spacing within any edge.</summary>
    public Axis Covering(Problem problem, Expr state, int points)
    {
        if (problem.CircleOf(state) is { } round)
        {
            return Axis.Between($"{state}", round.From, round.To, points);
        }

        var unit = Math.Pow(10, Math.Floor(Math.Log10(Length)) - 1);
        var (from, to) = (
            Math.Floor((Low - Margin * Length) / unit) * unit,
            Math.Ceiling((High + Margin * Length) / unit) * unit
        );
        var (edges, gap) = (Supports.Of(problem.Model, state), (to - from) / points / 2);
        from = edges.Low <= Low + gap ? Math.Max(from, edges.Low + gap) : from;
        to = edges.High >= High - gap ? Math.Min(to, edges.High - gap) : to;
        return Axis.Between($"{state}", from, to, points);
    }

    /// <summary>What is not random gets a range around its value.</summary>
    private static Extent Between(double low, double high) =>
        high - low > 1e-12 * Math.Abs(high)
            ? new(low, high)
            : new(low - Math.Max(Math.Abs(low), 1), high + Math.Max(Math.Abs(high), 1));
}
