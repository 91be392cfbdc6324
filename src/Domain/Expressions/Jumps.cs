namespace McCub.Expressions;

/// <summary>Functions with jumps, written so that each is an indicator, which can be smoothed like any other.</summary>
internal static class Jumps
{
    /// <summary>Only the nearest jump is a switch. Both of its sides go on smoothly halfway to the next.</summary>
    public static Expr Floor(Expr x)
    {
        var nearest = Algebra.Apply(Op.Round, x);
        return nearest - 1 + (x >= nearest).Indicator;
    }

    /// <summary>
    /// In each half plane the angle is measured from the middle, so that it goes on smoothly into the other. The angle
    /// of two means is left whole: it mostly stands in a sine, where a switch would cost a scheme its order for
    /// nothing.
    /// </summary>
    public static Expr Angle(Expr y, Expr x) =>
        x.HasState || y.HasState
            ? (y >= 0).Indicator * (Math.PI / 2 - Algebra.Apply(Op.Atan2, x, y))
                + (1 - (y >= 0).Indicator) * (Algebra.Apply(Op.Atan2, x, -y) - Math.PI / 2)
            : Algebra.Apply(Op.Atan2, y, x);
}
