namespace McCub;

/// <summary>How a stochastic integral is read.</summary>
public enum Calculus
{
    /// <summary>The integrand is taken at the start of each increment.</summary>
    Ito,

    /// <summary>The integrand is taken at the middle, as in the paper.</summary>
    Stratonovich,
}

/// <summary>One state with its initial law and dynamics, as in <c>x.From(1).Follows(drift, noise)</c>.</summary>
public sealed class Equation
{
    internal Equation(Expr state, Law initial, Expr drift, ImmutableArray<Expr> noise) =>
        (State, Initial, Drift, Noise) = (state, initial, drift, noise);

    internal Expr State { get; }

    internal Law Initial { get; }

    internal Expr Drift { get; }

    internal ImmutableArray<Expr> Noise { get; }

    /// <summary>The equation dx = drift dt + noise[0] dW0 + noise[1] dW1 + ...</summary>
    /// <param name="drift">The coefficient of dt.</param>
    /// <param name="noise">The coefficients of the noises, which all equations share by position. Missing ones are 0.</param>
    public Equation Follows(Expr drift, params Expr[] noise) => new(State, Initial, drift, [.. noise]);
}

/// <summary>The correlation of two noises, which are counted from 0.</summary>
/// <param name="First">One noise.</param>
/// <param name="Second">The other.</param>
/// <param name="Value">Their correlation, in [-1, 1].</param>
public sealed record Correlation(int First, int Second, double Value);
