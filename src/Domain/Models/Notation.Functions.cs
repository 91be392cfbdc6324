using McCub.Expressions;

namespace McCub;

public static partial class Notation
{
    /// <summary>A power. A fractional power of a state that is not positive gives 0.</summary>
    public static Expr Pow(Expr x, Expr exponent) => Expr.Pow(x, exponent);

    /// <summary>The square root. That of a negative state gives 0.</summary>
    public static Expr Sqrt(Expr x) => Expr.Sqrt(x);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr x) => Expr.Sin(x);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr x) => Expr.Cos(x);

    /// <summary>The tangent.</summary>
    public static Expr Tan(Expr x) => Expr.Tan(x);

    /// <summary>The inverse sine.</summary>
    public static Expr Asin(Expr x) => Expr.Asin(x);

    /// <summary>The inverse cosine.</summary>
    public static Expr Acos(Expr x) => Expr.Acos(x);

    /// <summary>The inverse tangent.</summary>
    public static Expr Atan(Expr x) => Expr.Atan(x);

    /// <summary>The exponential.</summary>
    public static Expr Exp(Expr x) => Expr.Exp(x);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr x) => Expr.Log(x);

    /// <summary>The logarithm to the base 10.</summary>
    public static Expr Log10(Expr x) => Expr.Log10(x);

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr x) => Expr.Sinh(x);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr x) => Expr.Cosh(x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x) => Expr.Tanh(x);

    /// <summary>The absolute value.</summary>
    public static Expr Abs(Expr x) => Expr.Abs(x);

    /// <summary>The largest whole number that is not above it.</summary>
    public static Expr Floor(Expr x) => Expr.Floor(x);

    /// <summary>The angle of the point (x, y), from -pi to pi.</summary>
    public static Expr Atan2(Expr y, Expr x) => Expr.Atan2(y, x);

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Expr Asinh(Expr x) => Algebra.Apply(Op.Asinh, x);

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Expr Acosh(Expr x) => Algebra.Apply(Op.Acosh, x);

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Expr Atanh(Expr x) => Algebra.Apply(Op.Atanh, x);

    /// <summary>The error function.</summary>
    public static Expr Erf(Expr x) => Algebra.Apply(Op.Erf, x);

    /// <summary>1 - erf(x), with all its digits far out.</summary>
    public static Expr Erfc(Expr x) => Algebra.Apply(Op.Erfc, x);

    /// <summary>exp(x) - 1, with all its digits near 0.</summary>
    public static Expr ExpM1(Expr x) => Algebra.Apply(Op.ExpM1, x);

    /// <summary>log(1 + x), with all its digits near 0.</summary>
    public static Expr Log1P(Expr x) => Algebra.Apply(Op.Log1P, x);

    /// <summary>1/(1 + exp(-x)).</summary>
    public static Expr Sigmoid(Expr x) => Algebra.Apply(Op.Sigmoid, x);

    /// <summary>log(1 + exp(x)), which does not overflow.</summary>
    public static Expr Softplus(Expr x) => Algebra.Apply(Op.Softplus, x);

    /// <summary>(exp(x) - 1)/x, which is 1 at 0.</summary>
    public static Expr Exprel(Expr x) => Algebra.Exprel(x, order: 0);

    /// <summary>The standard normal distribution function.</summary>
    public static Expr NormCdf(Expr x) => 0.5 * Erfc(-Math.Sqrt(0.5) * x);

    /// <summary>-1, 0 or 1.</summary>
    public static Expr Sign(Expr x) => Indicator(x > 0) - Indicator(x < 0);

    /// <summary>The remainder of a division, which has the sign of the divisor.</summary>
    public static Expr Mod(Expr x, Expr divisor) => x - divisor * Floor(x / divisor);

    /// <summary>The smaller of two.</summary>
    public static Expr Min(Expr a, Expr b) => Algebra.Extreme(Op.Min, a, b);

    /// <summary>The least of three or more.</summary>
    public static Expr Min(Expr a, Expr b, Expr c, params Expr[] more) => more.Aggregate(Min(Min(a, b), c), Min);

    /// <summary>The larger of two.</summary>
    public static Expr Max(Expr a, Expr b) => Algebra.Extreme(Op.Max, a, b);

    /// <summary>The largest of three or more.</summary>
    public static Expr Max(Expr a, Expr b, Expr c, params Expr[] more) => more.Aggregate(Max(Max(a, b), c), Max);
}
