using McCub.Models;
using static McCub.Notation;

namespace McCub.Text;

/// <summary>A function of the notation.</summary>
/// <param name="Arity">How many arguments it takes, both ends included.</param>
/// <param name="Apply">Its formula.</param>
internal sealed record Function(Range Arity, Func<Expr[], Expr> Apply)
{
    /// <summary>Why it cannot take some arguments, if it cannot.</summary>
    public Func<Expr[], string?> Fault { get; init; } = _ => null;
}

/// <summary>The functions of the notation, by all their names.</summary>
internal static class Functions
{
    public static Function Power { get; } =
        Of(Pow) with
        {
            Fault = x =>
                x is [{ IsConstant: true, Value: <= 0 }, { IsConstant: false }]
                    ? "a power with a varying exponent needs a positive base"
                    : null,
        };

    public static Function PositivePart { get; } = Of(x => Max(x, 0));

    public static IReadOnlyDictionary<string, Function> Plain { get; } =
        Table(
            ("sin", Of(Sin)),
            ("cos", Of(Cos)),
            ("tan", Of(Tan)),
            ("asin arcsin", Of(Asin)),
            ("acos arccos", Of(Acos)),
            ("atan arctan", Of(Atan)),
            ("atan2 arctan2", Of(Atan2)),
            ("sinh", Of(Sinh)),
            ("cosh", Of(Cosh)),
            ("tanh", Of(Tanh)),
            ("asinh arcsinh arsinh", Of(Asinh)),
            ("acosh arccosh arcosh", Of(Acosh)),
            ("atanh arctanh artanh", Of(Atanh)),
            ("exp", Of(Exp)),
            ("expm1", Of(ExpM1)),
            ("exprel", Of(Exprel)),
            ("log ln", Of(Log)),
            ("log1p", Of(Log1P)),
            ("log10", Of(Log10)),
            ("sqrt", Of(Sqrt)),
            ("pow", Power),
            ("erf", Of(Erf)),
            ("erfc", Of(Erfc)),
            ("normcdf", Of(NormCdf)),
            ("sigmoid", Of(Sigmoid)),
            ("softplus", Of(Softplus)),
            ("abs", Of(Abs)),
            ("sign sgn", Of(Sign)),
            ("floor", Of(Floor)),
            ("mod", Of(Mod) with { Fault = x => x[1].IsZero ? Arithmetic.DivisionByZero : null }),
            ("min", new(2.., x => x.Aggregate(Min))),
            ("max", new(2.., x => x.Aggregate(Max))),
            ("integral", Of(Integral) with { Fault = x => x[0].HasCopy ? Integrals.OfCopy : null })
        );

    /// <summary>Those whose arguments stand under an expectation.</summary>
    public static IReadOnlyDictionary<string, Function> Statistics { get; } =
        Table(("mean", Of(E)), ("Var var", Of(Var)), ("sd std", Of(Sd)), ("Cov cov", Of(Cov)), ("Corr corr", Of(Corr)));

    public static Function Comparison(string sign) =>
        sign switch
        {
            "<" => Of((x, y) => Indicator(x < y)),
            "<=" => Of((x, y) => Indicator(x <= y)),
            ">" => Of((x, y) => Indicator(x > y)),
            ">=" => Of((x, y) => Indicator(x >= y)),
            _ => Of((x, y) => Indicator(sign == "==" ? x <= y & x >= y : x < y | x > y)) with
            {
                Fault = x =>
                    x.All(side => side.IsConstant || side.HasUnknown)
                        ? null
                        : $"'{sign}' compares only numbers, parameters and indices; compare what varies with <, <=, > or >=",
            },
        };

    private static Function Of(Func<Expr, Expr> f) => new(1..1, x => f(x[0]));

    private static Function Of(Func<Expr, Expr, Expr> f) => new(2..2, x => f(x[0], x[1]));

    private static Dictionary<string, Function> Table(params (string Names, Function Function)[] entries) =>
        entries.SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Function))).ToDictionary();
}
