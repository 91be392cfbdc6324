using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using McCub.Expressions;

namespace McCub;

// F#'s core operators find these members by name: sin x calls Sin, and x .> y calls op_DotGreater. F# converts no
// operand on the way, so each has an overload for a number.
[SuppressMessage("Naming", "CA1707", Justification = "F# fixes the names of its operators.")]
public sealed partial class Expr
{
    /// <summary>The constant 0, from which F#'s <c>List.sum</c> starts.</summary>
    public static Expr Zero => 0;

    /// <summary>The constant 1, from which F#'s <c>pown</c> starts.</summary>
    public static Expr One => 1;

    /// <summary>The quotient by a count, for F#'s <c>List.average</c>.</summary>
    public static Expr DivideByInt(Expr x, int count) => x / count;

    /// <summary>A power, <c>x ** y</c> in F#. A fractional power of a state that is not positive gives 0.</summary>
    public static Expr Pow(Expr x, Expr exponent) => Algebra.Power(x, exponent);

    /// <inheritdoc cref="Pow(Expr, Expr)"/>
    public static Expr Pow(Expr x, double exponent) => Algebra.Power(x, exponent);

    /// <summary>The square root, <c>sqrt x</c> in F#. That of a negative state gives 0.</summary>
    public static Expr Sqrt(Expr x) => Pow(x, 0.5);

    /// <summary>The sine, <c>sin x</c> in F#.</summary>
    public static Expr Sin(Expr x) => Algebra.Apply(Op.Sin, x);

    /// <summary>The cosine, <c>cos x</c> in F#.</summary>
    public static Expr Cos(Expr x) => Algebra.Apply(Op.Cos, x);

    /// <summary>The tangent, <c>tan x</c> in F#.</summary>
    public static Expr Tan(Expr x) => Algebra.Apply(Op.Tan, x);

    /// <summary>The inverse tangent, <c>atan x</c> in F#.</summary>
    public static Expr Atan(Expr x) => Algebra.Apply(Op.Atan, x);

    /// <summary>The inverse sine, <c>asin x</c> in F#.</summary>
    public static Expr Asin(Expr x) => Algebra.Apply(Op.Asin, x);

    /// <summary>The inverse cosine, <c>acos x</c> in F#.</summary>
    public static Expr Acos(Expr x) => Algebra.Apply(Op.Acos, x);

    /// <summary>The angle of the point (x, y), <c>atan2 y x</c> in F#.</summary>
    public static Expr Atan2(Expr y, Expr x) => Jumps.Angle(y, x);

    /// <summary>The logarithm to the base 10, <c>log10 x</c> in F#.</summary>
    public static Expr Log10(Expr x) => x.IsConstant ? Math.Log10(x.Value) : Log(x) * (1 / Math.Log(10));

    /// <summary>The largest whole number that is not above it, <c>floor x</c> in F#.</summary>
    public static Expr Floor(Expr x) => Jumps.Floor(x);

    /// <summary>The exponential, <c>exp x</c> in F#.</summary>
    public static Expr Exp(Expr x) => Algebra.Apply(Op.Exp, x);

    /// <summary>The natural logarithm, <c>log x</c> in F#.</summary>
    public static Expr Log(Expr x) => Algebra.Apply(Op.Log, x);

    /// <summary>The hyperbolic sine, <c>sinh x</c> in F#.</summary>
    public static Expr Sinh(Expr x) => Algebra.Apply(Op.Sinh, x);

    /// <summary>The hyperbolic cosine, <c>cosh x</c> in F#.</summary>
    public static Expr Cosh(Expr x) => Algebra.Apply(Op.Cosh, x);

    /// <summary>The hyperbolic tangent, <c>tanh x</c> in F#.</summary>
    public static Expr Tanh(Expr x) => Algebra.Apply(Op.Tanh, x);

    /// <summary>The absolute value, <c>abs x</c> in F#.</summary>
    public static Expr Abs(Expr x) => Algebra.Apply(Op.Abs, x);

    /// <summary>The event that the left side is greater, <c>left .&gt; right</c> in F#.</summary>
    [SpecialName]
    public static Condition op_DotGreater(Expr left, Expr right) => left > right;

    /// <inheritdoc cref="op_DotGreater(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotGreater(Expr left, double right) => left > right;

    /// <inheritdoc cref="op_DotGreater(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotGreater(double left, Expr right) => left > right;

    /// <summary>The event that the left side is less, <c>left .&lt; right</c> in F#.</summary>
    [SpecialName]
    public static Condition op_DotLess(Expr left, Expr right) => left < right;

    /// <inheritdoc cref="op_DotLess(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotLess(Expr left, double right) => left < right;

    /// <inheritdoc cref="op_DotLess(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotLess(double left, Expr right) => left < right;

    /// <summary>The event that the left side is greater or equal, <c>left .&gt;= right</c> in F#.</summary>
    [SpecialName]
    public static Condition op_DotGreaterEquals(Expr left, Expr right) => left >= right;

    /// <inheritdoc cref="op_DotGreaterEquals(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotGreaterEquals(Expr left, double right) => left >= right;

    /// <inheritdoc cref="op_DotGreaterEquals(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotGreaterEquals(double left, Expr right) => left >= right;

    /// <summary>The event that the left side is less or equal, <c>left .&lt;= right</c> in F#.</summary>
    [SpecialName]
    public static Condition op_DotLessEquals(Expr left, Expr right) => left <= right;

    /// <inheritdoc cref="op_DotLessEquals(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotLessEquals(Expr left, double right) => left <= right;

    /// <inheritdoc cref="op_DotLessEquals(Expr, Expr)"/>
    [SpecialName]
    public static Condition op_DotLessEquals(double left, Expr right) => left <= right;
}
