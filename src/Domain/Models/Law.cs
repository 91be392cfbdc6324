using McCub.Models;
using static System.FormattableString;

namespace McCub;

/// <summary>The initial law of one state. A number converts to the law of that constant.</summary>
public sealed class Law : IEquatable<Law>
{
    private readonly Family family;

    // The ends of a uniform law, and else a location and a scale.
    private readonly double a;
    private readonly double b;

    private Law(Family family, double a, double b)
    {
        this.family = family;
        this.a = a;
        this.b = b;
    }

    private enum Family
    {
        Point,
        Normal,
        Uniform,
        LogNormal,
    }

    internal bool IsRandom => family == Family.Uniform ? a < b : b > 0;

    /// <summary>Whether its high moments lie far out in its tail.</summary>
    internal bool HasHeavyTail => family == Family.LogNormal;

    /// <summary>The ends of a random law's range.</summary>
    internal (double Low, double High) Range =>
        family == Family.Uniform ? (a, b) : (HasHeavyTail ? 0 : double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Why these parameters give no law, if they give none.</summary>
    internal IEnumerable<string> Faults =>
        family switch
        {
            _ when !double.IsFinite(a) || !double.IsFinite(b) => [$"{this} is not finite"],
            Family.Uniform when a > b => [$"{this} has its lower end above its upper end"],
            Family.Normal or Family.LogNormal when b < 0 => [$"{this} has a negative standard deviation"],
            Family.LogNormal when !double.IsFinite(Mean) => [$"{this} has a mean too large for a double"],
            _ => [],
        };

    internal double Mean =>
        family switch
        {
            Family.Uniform => a / 2 + b / 2,
            Family.LogNormal => Math.Exp(a + b * b / 2),
            _ => a,
        };

    /// <summary>The law of a constant.</summary>
    public static implicit operator Law(double value) => Point(value);

    /// <summary>Whether both have the same family and parameters.</summary>
    public static bool operator ==(Law? left, Law? right) => Equals(left, right);

    /// <summary>Whether they differ in family or parameters.</summary>
    public static bool operator !=(Law? left, Law? right) => !Equals(left, right);

    /// <summary>The law of a constant.</summary>
    public static Law Point(double value) => new(Family.Point, value, 0);

    /// <summary>The normal law with this mean and standard deviation.</summary>
    public static Law Normal(double mean, double deviation) => new(Family.Normal, mean, deviation);

    /// <summary>The uniform law on an interval.</summary>
    public static Law Uniform(double low, double high) => new(Family.Uniform, low, high);

    /// <summary>The law of exp(Z), for Z normal with mean mu and standard deviation sigma.</summary>
    public static Law LogNormal(double mu, double sigma) => new(Family.LogNormal, mu, sigma);

    /// <summary>Whether the other has the same family and parameters.</summary>
    public bool Equals(Law? other) =>
        other is not null && family == other.family && a.Equals(other.a) && b.Equals(other.b);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Law);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(family, a, b);

    /// <summary>The law as a model file would have it.</summary>
    public override string ToString() =>
        family == Family.Point ? Invariant($"{a}") : Invariant($"{family.ToString().ToLowerInvariant()}({a}, {b})");

    /// <summary>A positive quadrature rule with about this many points.</summary>
    internal Rule Quadrature(int points)
    {
        var standard = family switch
        {
            _ when !IsRandom => new Rule([0], [1]),
            Family.Uniform => GaussRules.Uniform(points),
            _ => GaussRules.Normal(points),
        };
        return standard with { Points = Array.ConvertAll(standard.Points, FromStandard) };
    }

    /// <summary>The value at a probability level u, given also the standard normal quantile z of that level.</summary>
    internal double Quantile(double u, double z) => FromStandard(family == Family.Uniform ? u : z);

    private double FromStandard(double x) =>
        family switch
        {
            Family.Uniform => a + (b - a) * x,
            Family.LogNormal => Math.Exp(a + b * x),
            _ => a + b * x,
        };
}
