namespace McCub.Text;

/// <summary>Well-known functions and features that McCub does not have. None of these names is a misspelling.</summary>
internal static class Lacking
{
    public const string Delays = "McCub has no delays, so a state takes no time in brackets";
    public const string Derivatives = "a prime marks a copy's state, and no derivative; write the derivative out";
    public const string Conditioning =
        "McCub has no conditional means; for a condition that is an event A, write E[f*[A]]/P[A]";

    private const string Jumps = "McCub has no jumps, only Brownian noises";
    private const string Walls = "McCub has no reflecting or absorbing walls; a steep drift can stand in for one";

    public static string? Function(string name) =>
        name.ToLowerInvariant() switch
        {
            "cot" => Instead("1/tan(x)"),
            "sec" => Instead("1/cos(x)"),
            "csc" or "cosec" => Instead("1/sin(x)"),
            "coth" => Instead("1/tanh(x)"),
            "sech" => Instead("1/cosh(x)"),
            "csch" => Instead("1/sinh(x)"),
            "sinc" => Instead("if(abs(x) > 0, sin(x)/x, 1)"),
            "cbrt" => Instead("sign(x)*abs(x)^(1/3)"),
            "log2" => Instead("log(x)/log(2)"),
            "exp2" => Instead("2^x"),
            "logit" => Instead("log(x/(1 - x))"),
            "expit" or "logistic" => Instead("sigmoid(x)"),
            "ceil" or "ceiling" => Instead("-floor(-x)"),
            "round" => Instead("floor(x + 0.5)"),
            "relu" or "pos" => Instead("max(x, 0)"),
            "clip" or "clamp" => Instead("min(max(x, low), high)"),
            "hypot" or "norm" => Instead("sqrt(x^2 + y^2)"),
            "heaviside" or "step" or "indicator" or "ind" => Instead("[x > 0]"),
            "where" or "ifelse" or "piecewise" => Instead("if(x > 0, a, b)"),
            "normpdf" => Instead("exp(-x^2/2)/sqrt(2*pi)"),
            "median" => Instead("quantile(x, 0.5)"),
            "variance" => Instead("Var[x]"),
            "int" or "integrate" => Instead("integral(f), which runs from the start to t"),
            "gauss" or "gaussian" or "randn" => Instead("normal(mean, sd), under [initial]"),
            "cauchy"
            or "lorentzian"
            or "student"
            or "laplace"
            or "weibull"
            or "pareto"
            or "truncnorm"
            or "triangular" => Instead("its density in law(density, low, high), under [initial]"),
            "bernoulli" or "binomial" or "discrete" or "choice" => Instead("mixture(0.3, 1, 0.7, 0), under [initial]"),
            "lgamma"
            or "digamma"
            or "erfi"
            or "erfcx"
            or "erfinv"
            or "norminv"
            or "besseli"
            or "besselj"
            or "lambertw"
            or "zeta" => "McCub does not have this special function",
            "delta" or "dirac" => "McCub has no delta function; in an output, write density(x, a)",
            "sup" or "inf" or "cummax" or "hitting" => "McCub has no running extremes or hitting times",
            _ => Feature(name),
        };

    /// <summary>Of a word that may be a function, a section or a domain.</summary>
    public static string? Feature(string word) =>
        word.ToLowerInvariant() switch
        {
            "poisson" or "jump" or "jumps" or "levy" or "reset" or "resets" or "events" => Jumps,
            "delay" or "delays" or "lag" or "history" => "McCub has no delays",
            "reflect"
            or "reflecting"
            or "absorb"
            or "absorbing"
            or "wall"
            or "walls"
            or "boundary"
            or "boundaries"
            or "interval" => Walls,
            _ => null,
        };

    public static string? Differential(string name) =>
        name switch
        {
            ['d', 'N' or 'J', ..] => Jumps,
            ['d', 'L' or 'K', ..] when name.Length <= 4 => $"{Jumps}, and no walls or local times",
            _ => null,
        };

    private static string Instead(string formula) => $"McCub lacks it, so write {formula}";
}
