using McCub.Expressions;

namespace McCub;

/// <summary>The vocabulary of formulas. Open it with <c>using static McCub.Notation;</c>.</summary>
public static partial class Notation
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

    /// <summary>
    /// The one formula where the event holds, and else the other. What is not taken need have no value.
    /// </summary>
    public static Expr If(Condition condition, Expr yes, Expr no) =>
        condition.Indicator.IsConstant
            ? (condition.Indicator.IsZero ? no : yes)
            : condition.Indicator * yes + (!condition).Indicator * no;

    /// <summary>The variance at the current time.</summary>
    public static Expr Var(Expr x) => Cov(x, x);

    /// <summary>The standard deviation at the current time.</summary>
    public static Expr Sd(Expr x) => Sqrt(Var(x));

    /// <summary>The covariance at the current time.</summary>
    public static Expr Cov(Expr x, Expr y) => E(x == y ? Pow(x - E(x), 2) : (x - E(x)) * (y - E(y)));

    /// <summary>The correlation at the current time. It is 0 while either is not random.</summary>
    public static Expr Corr(Expr x, Expr y) => Cov(x, y) * Algebra.Root(Var(x), -0.5) * Algebra.Root(Var(y), -0.5);

    /// <summary>The integral along the member's path, from the start to the current time.</summary>
    public static Expr Integral(Expr f) => f.HasState ? Nodes.Unary(Op.Integral, f) : E(Nodes.Unary(Op.Integral, f));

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
