using McCub.Expressions;

namespace McCub;

/// <summary>The vocabulary of formulas. Open it with <c>using static McCub.Notation;</c>.</summary>
public static class Notation
{
    /// <summary>The time t.</summary>
    public static Expr Time { get; } = Nodes.Leaf(Op.Time, "t");

    /// <summary>The state of this name.</summary>
    public static Expr State(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Nodes.Leaf(Op.State, name);
    }

    /// <summary>
    /// The expectation under the law at the current time. Expectations may nest. It averages over any free copy too.
    /// </summary>
    public static Expr E(Expr x) => Algebra.Mean(x);

    /// <summary>The probability of an event at the current time.</summary>
    public static Expr P(Condition condition) => E(condition.Indicator);

    /// <summary>A state of an independent copy of the member: the x' of <see cref="EPrime"/>.</summary>
    public static Expr Prime(Expr state) =>
        state.Op == Op.State
            ? Algebra.CopyOf(state)
            : throw new ArgumentException($"'{state}' is not a state.", nameof(state));

    /// <summary>
    /// E'[k(x, x')]: the average of a kernel over the copy, for each member. A kernel that separates gives plain means.
    /// </summary>
    public static Expr EPrime(Expr kernel) => Separation.OverCopy(kernel);

    /// <summary>P'[...]: the probability of an event over the copy, for each member.</summary>
    public static Expr PPrime(Condition condition) => EPrime(condition.Indicator);

    /// <summary>For outputs: the density of a formula of the states at a place.</summary>
    public static Expr Density(Expr of, Expr at) => E(Nodes.Binary(Op.Spike, of, at));

    /// <summary>For outputs: the value below which a formula of the states lies with this probability.</summary>
    public static Expr Quantile(Expr of, double level) => E(Nodes.Binary(Op.Rank, of, level));

    /// <summary>1 where the event holds, else 0.</summary>
    public static Expr Indicator(Condition condition) => condition.Indicator;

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

    /// <summary>The inverse tangent.</summary>
    public static Expr Atan(Expr x) => Expr.Atan(x);

    /// <summary>The exponential.</summary>
    public static Expr Exp(Expr x) => Expr.Exp(x);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr x) => Expr.Log(x);

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr x) => Expr.Sinh(x);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr x) => Expr.Cosh(x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x) => Expr.Tanh(x);

    /// <summary>The absolute value.</summary>
    public static Expr Abs(Expr x) => Expr.Abs(x);

    /// <summary>The smaller of two.</summary>
    public static Expr Min(Expr a, Expr b) => Algebra.Extreme(Op.Min, a, b);

    /// <summary>The larger of two.</summary>
    public static Expr Max(Expr a, Expr b) => Algebra.Extreme(Op.Max, a, b);

    /// <summary>
    /// A plain delegate applied to formulas, such as states, <see cref="Time"/> and expectations.
    /// It has no derivatives, so it goes with the Lagrange method.
    /// </summary>
    public static Expr Call(Coefficient function, params Expr[] arguments)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Algebra.Call(function, [.. arguments]);
    }

    /// <summary>
    /// Gives a state its initial value or law; <see cref="Equation.Follows"/> then gives its dynamics.
    /// </summary>
    public static Equation From(this Expr state, Law initial) =>
        state.Op == Op.State
            ? new Equation(state, initial, 0, [])
            : throw new ArgumentException($"'{state}' is not a state.", nameof(state));
}
