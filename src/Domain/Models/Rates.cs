using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Models;

/// <summary>
/// How fast a model moves, as formulas. The rate of a Jacobian J is its largest sqrt |J(i,j) J(j,i)|, which no scaling
/// changes.
/// </summary>
internal static class Rates
{
    // More would take quadratic time.
    private const int MostMeans = 32;
    private const int MostJumps = 32;

    /// <summary>The fastest rate of a member, that of the layer at a jump in its drift included.</summary>
    public static Expr FastestRate(this Model model) =>
        Largest([
            model.SmoothRate(),
            Pow(Algebra.Sum(model.BlurredJumps().Take(MostJumps).Select(model.Steepness)), 2),
        ]);

    /// <summary>
    /// The rate of a member's drift, or the squared one of a noise. At the edge of a root that is infinite, and tells
    /// nothing.
    /// </summary>
    public static Expr SmoothRate(this Model model)
    {
        var noises = model.HasNoisyEdge() ? [] : model.Diffusion;
        var ofNoises = noises.Select(field => SquaredRate(Jacobian(field, model.States)));
        return Largest([Sqrt(SquaredRate(Jacobian(model.WrittenDrift, model.States))), .. ofNoises]);
    }

    /// <summary>The fastest rate at which the means act on themselves.</summary>
    public static Expr FeedbackRate(this Model model)
    {
        var means = model.Means.Length <= MostMeans ? model.Means : [];
        Expr[] speeds = [.. means.SelectMany(mean => model.Generator(mean.Left).DefaultIfEmpty(0))];
        var columns = Jacobian(speeds, means).Select(column => column.Select(E).ToImmutableArray());
        return Sqrt(SquaredRate([.. columns]));
    }

    /// <summary>L f, whose expectation is the speed of E[f], if no delegate hides it.</summary>
    public static Expr[] Generator(this Model model, Expr f)
    {
        var speeds = model
            .Drift(Calculus.Stratonovich)
            .Match<Expr[]>(drift => [model.Along(drift, f) + model.Spreading(f)], _ => []);
        return Derivatives.AreKnown(speeds) ? speeds : [];
    }

    /// <summary>The noises' part of L f, in Stratonovich's form.</summary>
    public static Expr Spreading(this Model model, Expr f) =>
        0.5 * Algebra.Sum(model.Diffusion.Select(v => model.Along(v, model.Along(v, f))));

    /// <summary>The speed of a formula of the time, of means, and of states on which no noise acts.</summary>
    public static Expr Speed(this Model model, Expr g) => Derivatives.Along([g], leaf => leaf.Op switch
            {
                Op.State => model.WrittenDrift[model.States.IndexOf(leaf)],
                Op.Mean => E(Algebra.Sum(model.Generator(leaf.Left))),
                _ => leaf == Time ? 1 : 0,
            })[0];

    /// <summary>The sum over noises of (Vi g)^2.</summary>
    public static Expr VarianceRate(this Model model, Expr g) =>
        Algebra.Sum(model.Diffusion.Select(field => Pow(model.Along(field, g), 2)));

    /// <summary>
    /// A jump in the drift over the noise. After one over its square, both have moved a member as far. It does not
    /// count where both sides carry the member the same way.
    /// </summary>
    private static Expr Steepness(this Model model, Expr jump)
    {
        ImmutableArray<Expr> gap = [.. model.WrittenDrift.Select(b => With(b, 1) - With(b, 0))];
        var speed = model.Along(gap, jump.Left);
        return Indicator(SpeedOn(0) * SpeedOn(1) <= 0) * Abs(speed) * Algebra.Root(model.VarianceRate(jump.Left), -0.5);

        Expr SpeedOn(Expr side) => SameThreshold.Mixed(model.Along(model.WrittenDrift, jump.Left), jump.Left, side);

        Expr With(Expr b, Expr value) => Graph.Substitute(b, node => node == jump ? value : null);
    }

    private static Expr Along(this Model model, ImmutableArray<Expr> field, Expr g) =>
        Derivatives.Along([g], model.States, field)[0];

    private static ImmutableArray<Expr>[] Jacobian(IReadOnlyList<Expr> field, ImmutableArray<Expr> variables) =>
        [.. variables.Select(x => Derivatives.Along(field, leaf => leaf == x ? 1 : 0))];

    private static Expr SquaredRate(ImmutableArray<Expr>[] columns) =>
        Largest(
            from j in Enumerable.Range(0, columns.Length)
            from i in Enumerable.Range(0, j + 1)
            select Abs(columns[j][i] * columns[i][j])
        );

    private static Expr Largest(IEnumerable<Expr> rates) =>
        rates.Where(rate => !rate.IsZero && Derivatives.AreKnown([rate])).DefaultIfEmpty(0).Aggregate(Max);
}
