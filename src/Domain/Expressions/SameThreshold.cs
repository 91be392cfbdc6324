namespace McCub.Expressions;

/// <summary>Jumps that are written in different ways, but lie at the same place.</summary>
internal static class SameThreshold
{
    private const double Rounding = 1e-14;

    /// <summary>The formula with this share in place of [g > 0], however that is written.</summary>
    public static Expr Mixed(Expr formula, Expr g, Expr share) =>
        Graph.Everywhere(formula, node => (node.IsJump ? Sense(g, node.Left) : 0) switch
            {
                > 0 => share,
                < 0 => 1 - share,
                _ => node,
            });

    /// <summary>Positive if the other formula has the sign of g, negative if it has the opposite, and else 0.</summary>
    private static double Sense(Expr g, Expr other)
    {
        var (a, b) = (WithoutRoot(g), WithoutRoot(other));
        return b.MultipleOf(a)
            .FirstOrDefault(slope => Math.Abs(b.Constant - slope * a.Constant) <= Rounding * Math.Abs(b.Constant));
    }

    /// <summary>A form with the same sign. A threshold of a deviation becomes one of the variance.</summary>
    private static AffineForm WithoutRoot(Expr g)
    {
        var form = AffineForm.Of(g);
        return form.Terms.ToArray() is [({ Op: Op.Root, Value: > 0 } root, var factor)] && form.Constant / factor < 0
            ? AffineForm.Of(factor * (root.Left - Math.Pow(-form.Constant / factor, 1 / root.Value)))
            : form;
    }
}
