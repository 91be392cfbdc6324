using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Models;

/// <summary>
/// The arguments of a model's periodic terms. A phase that the drift turns is a clock, with or without noise, and what
/// is periodic in it is a forcing that no Jacobian need show.
/// </summary>
internal static class Phases
{
    // More would take quadratic time.
    private const int MostPhases = 32;

    // None is a multiple of a usual period.
    private static readonly double[] Turns = [.. Enumerable.Range(2, 8).Select(n => Math.Log(n))];

    private const double Rounding = 1e-10;

    /// <summary>
    /// The fastest rate at which the members' phases turn. A turn that they all share does not count if no
    /// coefficient feels it, as in Kuramoto's model.
    /// </summary>
    public static Expr TurningRate(this Model model)
    {
        var phases = Of(model);
        Expr[] angles = [.. model.States.Intersect(Graph.Surface(phases))];
        var shared = angles is [var first, ..] && model.IgnoresTurnOf(angles) ? E(DriftOf(first)) : 0;
        var speeds = Derivatives.Along(phases, Speed).Where(speed => Derivatives.AreKnown([speed]));
        return speeds.Select(speed => E(Abs(speed))).DefaultIfEmpty(0).Aggregate(Max);

        Expr DriftOf(Expr state) => model.WrittenDrift[model.States.IndexOf(state)];

        Expr Speed(Expr leaf) =>
            leaf.Op == Op.State ? DriftOf(leaf) - shared
            : leaf == Time ? 1
            : 0;
    }

    /// <summary>For each phase that a noise moves, the rate at which its variance grows.</summary>
    public static IEnumerable<Expr> DiffusionRates(Model model) =>
        from phase in Of(model)
        where phase is { HasState: true, HasPair: false }
        let rate = model.VarianceRate(phase)
        where !rate.IsZero && Derivatives.AreKnown([rate])
        select E(rate);

    private static Expr[] Of(Model model)
    {
        var all = Graph.Order(model.Coefficients).SelectMany(PhaseOf).Distinct();
        return [.. all.Where(phase => phase is { IsOfTimeAlone: false, HasCopy: false }).Take(MostPhases)];
    }

    private static Expr[] PhaseOf(Expr node) =>
        node.IsWave ? [node.Left]
        : node.Op == Op.Round ? [Math.Tau * node.Left]
        : [];

    /// <summary>
    /// Whether the coefficients stay the same when these states all grow alike. It is tried on a member at an arbitrary
    /// point, in a population at another. Such trials could miss the window between two switches.
    /// </summary>
    private static bool IgnoresTurnOf(this Model model, Expr[] angles)
    {
        var before = ValuesAfter(turn: 0);
        return !model.IsRough() && Turns.Select(ValuesAfter).All(IsAsBefore);

        bool IsAsBefore(Dictionary<Expr, double> after) =>
            model.Coefficients.All(c => Math.Abs(before[c] - after[c]) <= Rounding * Math.Abs(before[c]));

        Dictionary<Expr, double> ValuesAfter(double turn)
        {
            return Scalar.Values(model.Coefficients, leaf => leaf.Op == Op.State ? Place(leaf, 0) : OfOthers(leaf));

            double Place(Expr state, int point) =>
                Math.Sqrt(0.1 + point + model.States.IndexOf(state)) + (angles.Contains(state) ? turn : 0);

            double OfOthers(Expr leaf) =>
                leaf.Op switch
                {
                    Op.State or Op.Copy => Place(Algebra.Original(leaf), 1),
                    Op.Mean => Scalar.Evaluate(leaf.Left, OfOthers),
                    _ => 1 / Math.E,
                };
        }
    }
}
