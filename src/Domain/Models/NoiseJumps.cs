using McCub.Expressions;

namespace McCub.Models;

/// <summary>
/// Where a noise carries members across a jump in its own coefficient, the two calculi differ by a local time, which no
/// drift can stand for. An indicator that only guards a coefficient, as in [x > 0]*sqrt(x), is no such jump.
/// </summary>
internal static class NoiseJumps
{
    private const int NewtonSteps = 8;

    // A coefficient is continuous if it changes this much less over a far shorter distance from the switch.
    private const double Near = 1e-3;
    private const double Nearer = 1e-11;
    private const double Shrinking = 0.5;

    public static bool HasJumpingNoise(this Model model) =>
        model.Diffusion.Any(field =>
            Crossed(model, field).Any(jump => jump.HasCopy || !IsContinuous(model, field, jump.Left))
        );

    /// <summary>
    /// The indicators beyond which a noise is off, and at which it has died already. No member feels them.
    /// </summary>
    public static IEnumerable<Expr> Guards(this Model model, ImmutableArray<Expr> field) =>
        field.All(v => v.IsZero || v.IsGated)
            ? Crossed(model, field).Where(jump => !jump.HasCopy && IsContinuous(model, field, jump.Left))
            : [];

    private static IEnumerable<Expr> Crossed(Model model, ImmutableArray<Expr> field) =>
        Graph
            .Surface(field)
            .Where(node => node.IsJump && !Derivatives.Along([node.Left], model.States, field)[0].IsZero);

    /// <summary>It is tried at one point of g = 0, which is found from near the start.</summary>
    private static bool IsContinuous(Model model, ImmutableArray<Expr> field, Expr g)
    {
        Expr[] gradient = [.. model.States.Select(x => Derivatives.Partial(g, x))];
        double[] start = [.. model.States.Select((_, k) => model.Initial.Mean(k) + 1 / (k + Math.PI))];
        var point = Enumerable.Range(0, NewtonSteps).Aggregate(start, (place, _) => Toward(place, 0));
        var crosses = At(g, Toward(point, Nearer)) > 0 && At(g, Toward(point, -Nearer)) < 0;
        return crosses && field.All(v => Gap(v, Nearer) <= Shrinking * Gap(v, Near));

        double Gap(Expr v, double level) => Math.Abs(At(v, Toward(point, level)) - At(v, Toward(point, -level)));

        double[] Toward(double[] place, double level)
        {
            var slopes = Array.ConvertAll(gradient, slope => At(slope, place));
            var distance = (level * (1 + place.Max(Math.Abs)) - At(g, place)) / slopes.Sum(slope => slope * slope);
            return [.. place.Zip(slopes, (x, slope) => x + distance * slope)];
        }

        // Means are those of a population at the start.
        double At(Expr f, double[] place) => Scalar.Evaluate(f, leaf => leaf.Op switch
                {
                    Op.State => place[model.States.IndexOf(leaf)],
                    Op.Copy => At(Algebra.Original(leaf), start),
                    Op.Mean => At(leaf.Left, start),
                    _ => 1,
                });
    }
}
