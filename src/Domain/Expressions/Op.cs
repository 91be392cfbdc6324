namespace McCub.Expressions;

/// <summary>What a node of a formula does. Negation and subtraction are products with -1.</summary>
internal enum Op
{
    Constant,
    Time,
    State,

    /// <summary>The state of its name, of an independent copy of the member.</summary>
    Copy,

    /// <summary>The average of a kernel over the copy. It is a function of the member's own states.</summary>
    Pair,

    /// <summary>The expectation of its argument under the law at the current time.</summary>
    Mean,
    Add,
    Multiply,
    Divide,

    /// <summary>A whole power.</summary>
    Power,

    /// <summary>A power of a positive argument, and 0 elsewhere: full truncation.</summary>
    Root,
    Sin,
    Cos,
    Tan,
    Atan,
    Exp,
    Log,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    ExpM1,
    Log1P,
    Sigmoid,
    Softplus,

    /// <summary>(exp(x) - 1)/x, or its derivative of the order that is the node's value.</summary>
    Exprel,

    /// <summary>The angle of the point (right, left). Its jump is no switch.</summary>
    Atan2,

    /// <summary>
    /// The nearest whole number. It occurs only in a floor, where its jumps cancel, and so is no switch.
    /// </summary>
    Round,

    /// <summary>The normal distribution function, fast and with a small absolute error, for smoothing.</summary>
    NormalCdf,
    Abs,
    Min,
    Max,

    /// <summary>1 where the argument is above 0, else 0.</summary>
    Positive,

    /// <summary>1 where the argument is at least 0, else 0.</summary>
    NonNegative,

    /// <summary>
    /// Under a mean: the density of the left at the right, smoothed over a width in standard deviations.
    /// </summary>
    Spike,

    /// <summary>
    /// Under a mean: a flat density continued from the lowest nodes to the right, where both are logarithms.
    /// </summary>
    Fringe,

    /// <summary>Under a mean: the joint density of two spikes.</summary>
    Joint,

    /// <summary>Under a mean: the quantile of the left at the level on the right, smoothed likewise.</summary>
    Rank,

    /// <summary>The integral of its argument along the member's path. It becomes a state before any run.</summary>
    Integral,

    /// <summary>A user's delegate, which has values but no derivatives.</summary>
    Call,
}
