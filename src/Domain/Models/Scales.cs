using static McCub.Notation;

namespace McCub.Models;

/// <summary>Squared scales of a function of the states, as formulas.</summary>
internal static class Scales
{
    // The mean square of a normal law is at most 3.6 times its geometric one, so only a heavy tail passes this.
    private const double HeavyTail = 8;

    // Keeps the logarithm finite at an atom.
    private const double Floor = 1e-14;

    /// <summary>The variance, but never less than its rounding.</summary>
    public static Expr Variance(Expr g) => Var(g) + Pow(1e-14 * E(g), 2);

    /// <summary>The variance, or less if that is due to a tail, and most members are far nearer to g = 0.</summary>
    public static Expr OfBulk(Expr g) => Min(Variance(g), HeavyTail * Exp(E(Log(g * g + Floor * Variance(g)))));
}
