using MathNet.Numerics.Distributions;
using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Properties.Generators;

/// <summary>An operation with a value for its constant.</summary>
internal sealed record TwinNode(TwinOperation Operation, double C);

/// <summary>
/// A function of operands u and v and a constant c, three times over: as text with the places {0}, {1} and {2}, as a
/// formula, and with <see cref="Math"/>. The operands of a leaf are x and y.
/// </summary>
internal sealed record TwinOperation(
    string Text,
    Func<Expr, Expr, double, Expr> Formula,
    Func<double, double, double, double> Value
)
{
    public static readonly TwinOperation[] Leaves =
    [
        new("x", (x, _, _) => x, (x, _, _) => x),
        new("y", (_, y, _) => y, (_, y, _) => y),
        new("({2} * x)", (x, _, c) => c * x, (x, _, c) => c * x),
        new("(y - {2})", (_, y, c) => y - c, (_, y, c) => y - c),
        new("{2}", (_, _, c) => c, (_, _, c) => c),
    ];

    private static readonly TwinOperation Sum = new("({0} + {1})", (u, v, _) => u + v, (u, v, _) => u + v);

    private static readonly TwinOperation Product = new("({0} * {1})", (u, v, _) => u * v, (u, v, _) => u * v);

    /// <summary>Sums and products are listed twice, to be drawn twice as often.</summary>
    public static readonly TwinOperation[] Smooth =
    [
        Sum,
        Sum,
        Product,
        Product,
        new("({0} - {2} * {1})", (u, v, c) => u - c * v, (u, v, c) => u - c * v),
        new("({0} / ({2} + {1}^2))", (u, v, c) => u / (c + v * v), (u, v, c) => u / (c + v * v)),
        new("(sin({0}) * cos({1}))", (u, v, _) => Sin(u) * Cos(v), (u, v, _) => Math.Sin(u) * Math.Cos(v)),
        new("cos({0})", (u, _, _) => Cos(u), (u, _, _) => Math.Cos(u)),
        new("tan(tanh({0}))", (u, _, _) => Tan(Tanh(u)), (u, _, _) => Math.Tan(Math.Tanh(u))),
        new("atan({0})", (u, _, _) => Atan(u), (u, _, _) => Math.Atan(u)),
        new("exp(-{0}^2)", (u, _, _) => Exp(-u * u), (u, _, _) => Math.Exp(-u * u)),
        new("log({2} + {0}^2)", (u, _, c) => Log(c + u * u), (u, _, c) => Math.Log(c + u * u)),
        new(
            "(sinh(sin({0})) - cosh(sin({1})))",
            (u, v, _) => Sinh(Sin(u)) - Cosh(Sin(v)),
            (u, v, _) => Math.Sinh(Math.Sin(u)) - Math.Cosh(Math.Sin(v))
        ),
        new(
            "(sin({0})^3 * {1} * sin({0}))",
            (u, v, _) => Pow(Sin(u), 3) * v * Sin(u),
            (u, v, _) => Math.Pow(Math.Sin(u), 4) * v
        ),
        new("(({2} + {0}^2)^-2)", (u, _, c) => Pow(c + u * u, -2), (u, _, c) => Math.Pow(c + u * u, -2)),
        new(
            "(sqrt({2} + {0}^2) * {1} * ({2} + {0}^2)^-{2})",
            (u, v, c) => Sqrt(c + u * u) * v * Pow(c + u * u, -c),
            (u, v, c) => v * Math.Pow(c + u * u, 0.5 - c)
        ),
        new(
            "((2 + sin({0}))^cos({1}))",
            (u, v, _) => Pow(2 + Sin(u), Cos(v)),
            (u, v, _) => Math.Pow(2 + Math.Sin(u), Math.Cos(v))
        ),
        new(
            "(asin(sin({0}) / 2) * acos(sin({1}) / 2))",
            (u, v, _) => Asin(Sin(u) / 2) * Acos(Sin(v) / 2),
            (u, v, _) => Math.Asin(Math.Sin(u) / 2) * Math.Acos(Math.Sin(v) / 2)
        ),
        new(
            "(asinh({0}) - acosh(2 + {1}^2))",
            (u, v, _) => Asinh(u) - Acosh(2 + v * v),
            (u, v, _) => Math.Asinh(u) - Math.Acosh(2 + v * v)
        ),
        new(
            "(atanh(sin({0}) / 2) + log1p({1}^2))",
            (u, v, _) => Atanh(Sin(u) / 2) + Log1P(v * v),
            (u, v, _) => Math.Atanh(Math.Sin(u) / 2) + Math.Log(1 + v * v)
        ),
        new(
            "(erf({0}) * normcdf({1}))",
            (u, v, _) => Erf(u) * NormCdf(v),
            (u, v, _) => (2 * Normal.CDF(0, Math.Sqrt(0.5), u) - 1) * Normal.CDF(0, 1, v)
        ),
        new(
            "(sigmoid({0}) * softplus(sin({1})))",
            (u, v, _) => Sigmoid(u) * Softplus(Sin(v)),
            (u, v, _) => (1 + Math.Tanh(u / 2)) / 2 * Math.Log(1 + Math.Exp(Math.Sin(v)))
        ),
        new(
            "(exprel(sin({0}) - 2) * expm1(sin({1})))",
            (u, v, _) => Exprel(Sin(u) - 2) * ExpM1(Sin(v)),
            (u, v, _) => (Math.Exp(Math.Sin(u) - 2) - 1) / (Math.Sin(u) - 2) * (Math.Exp(Math.Sin(v)) - 1)
        ),
        new(
            "atan2(2 + sin({0}), {1})",
            (u, v, _) => Algebra.Apply(Op.Atan2, 2 + Sin(u), v),
            (u, v, _) => Math.Atan2(2 + Math.Sin(u), v)
        ),
        new("Phi({0})", (u, _, _) => Algebra.Apply(Op.NormalCdf, u), (u, _, _) => Normal.CDF(0, 1, u)),
    ];

    public static readonly TwinOperation[] Kinked =
    [
        new("abs({0})", (u, _, _) => Abs(u), (u, _, _) => Math.Abs(u)),
        new("min({0}, {1})", (u, v, _) => Min(u, v), (u, v, _) => Math.Min(u, v)),
        new("max({0}, {1})", (u, v, _) => Max(u, v), (u, v, _) => Math.Max(u, v)),
        new("([{0} > {2} - 1] * {1})", (u, v, c) => Indicator(u > c - 1) * v, (u, v, c) => u > c - 1 ? v : 0),
        new("([{0} <= {2} - 1] * {1})", (u, v, c) => Indicator(u <= c - 1) * v, (u, v, c) => u <= c - 1 ? v : 0),
        new(
            "((sin({0}) / 2 + {1})^1.5)",
            (u, v, _) => Pow(Sin(u) / 2 + v, 1.5),
            (u, v, _) => Math.Pow(Math.Max(Math.Sin(u) / 2 + v, 0), 1.5)
        ),
    ];

    public bool IsBinary => Text.Contains("{1}", StringComparison.Ordinal);
}
