using McCub.Expressions;
using McCub.Laws;

namespace McCub.Text;

/// <summary>The laws that one initial value names. Each call is a draw of its own.</summary>
/// <param name="mistakes">Where their faults go.</param>
/// <param name="state">The state whose value it is, if it is that of one.</param>
internal sealed class LawCalls(Mistakes mistakes, Expr? state)
{
    private const int MostCalls = 1000;

    private readonly List<Family> draws = [];

    public static ImmutableDictionary<string, Range> Arities { get; } =
        new Dictionary<string, Range>
        {
            ["normal"] = 2..2,
            ["uniform"] = 2..2,
            ["lognormal"] = 2..2,
            ["gamma"] = 2..2,
            ["beta"] = 2..2,
            ["exponential"] = 1..1,
            ["vonmises"] = 2..2,
            ["mixture"] = 2..,
            ["law"] = 3..3,
        }.ToImmutableDictionary();

    /// <summary>The law of a finished formula, unless it has a mistake.</summary>
    public Law? Of(Token start, Expr formula)
    {
        var family = formula.HasUnknown ? null : Derived.Of(formula, [.. draws]);
        return family is null || IsRefused(start, family.Faults.FirstOrDefault()) ? null : new(family);
    }

    /// <summary>A formula with the law of a call, or <see cref="Scope.Unknown"/> after a mistake.</summary>
    public Expr Draw(Token name, Expr[] given) =>
        given.Any(argument => argument.HasUnknown) || IsRefused(name, Fault(name.Text, given))
            ? Scope.Unknown
            : (name.Text, given) switch
            {
                ("mixture", _) => Drawn(
                    name,
                    Law.Mixture(given.Chunk(2).Select(part => (part[0].Value, LawOf(part[1]))))
                ),
                ("law", [var f, var low, var high]) => Drawn(name, Law.ProportionalTo(f, low.Value, high.Value)),
                _ when given.All(parameter => parameter.IsConstant) => Drawn(
                    name,
                    Fixed(name.Text, given[0].Value, given[^1].Value)
                ),
                _ => Scaled(name, given[0], given[^1]),
            };

    private static Law Fixed(string family, double a, double b) =>
        family switch
        {
            "normal" => Law.Normal(a, b),
            "uniform" => Law.Uniform(a, b),
            "lognormal" => Law.LogNormal(a, b),
            "gamma" => Law.Gamma(a, b),
            "beta" => Law.Beta(a, b),
            "exponential" => Law.Exponential(a),
            _ => Law.VonMises(a, b),
        };

    private static string Usage(string family) =>
        family switch
        {
            "normal" => "normal(mean, sd)",
            "uniform" => "uniform(low, high)",
            "lognormal" => "lognormal(mu, sigma)",
            "gamma" => "gamma(shape, scale)",
            "beta" => "beta(a, b)",
            "exponential" => "exponential(rate)",
            "vonmises" => "vonmises(mean, kappa)",
            "mixture" => "mixture(w1, law1, w2, law2, ...)",
            _ => "law(density, low, high)",
        };

    /// <summary>A law whose place or scale depends on other draws or states.</summary>
    private Expr Scaled(Token name, Expr a, Expr b)
    {
        return name.Text switch
        {
            "normal" => a + Spread(b),
            "lognormal" => Expr.Exp(a + Spread(b)),
            "uniform" => a + (b - a) * Drawn(name, Law.Uniform(0, 1)),
            "gamma" => b * Drawn(name, Law.Gamma(a.Value, 1)),
            "exponential" => Drawn(name, Law.Exponential(1)) / a,
            _ => a + Drawn(name, Law.VonMises(0, b.Value)),
        };

        Expr Spread(Expr deviation) =>
            deviation.IsConstant
                ? Drawn(name, Law.Normal(0, deviation.Value))
                : deviation * Drawn(name, Law.Normal(0, 1));
    }

    private string? Fault(string family, Expr[] given) =>
        (family, given) switch
        {
            _ when draws.Count >= MostCalls => $"an initial value may name at most {MostCalls} laws",
            ("mixture", _) when given.Length % 2 == 1 || given.Chunk(2).Any(part => !part[0].IsConstant) =>
                $"a mixture takes a number before each law, as in {Usage(family)}",
            ("law", [_, { IsConstant: false }, _] or [_, _, { IsConstant: false }]) =>
                "the ends of a law must be numbers",
            ("law", [var f, ..]) when Graph.Order([f]).Exists(node => node.Op == Op.State && node != state) =>
                "the density of a law must be a formula of its own state alone",

            _ when !Array.TrueForAll(Shapes(family, given), shape => shape.IsConstant) =>
                $"the shape of {Usage(family)} must be a number",
            _ => null,
        };

    private static Expr[] Shapes(string family, Expr[] given) =>
        (family, given) switch
        {
            ("beta", _) => given,
            ("gamma", [var shape, _]) => [shape],
            ("vonmises", [_, var kappa]) => [kappa],
            _ => [],
        };

    private Law LawOf(Expr formula) => new(Derived.Of(formula, [.. draws]));

    private Expr Drawn(Token name, Law law)
    {
        if (law.Family.Faults.FirstOrDefault() is { } fault)
        {
            IsRefused(name, $"{fault}; it is written {Usage(name.Text)}");
            return Scope.Unknown;
        }

        draws.Add(law.Family);
        return Derived.Draw(draws.Count - 1);
    }

    private bool IsRefused(Token at, string? fault)
    {
        if (fault is not null)
        {
            mistakes.AddOfValue(at.Place, fault);
        }

        return fault is not null;
    }
}
