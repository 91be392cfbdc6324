using McCub.Laws;

namespace McCub;

/// <summary>The initial law of one state. A number converts to the law of that constant.</summary>
public sealed class Law : IEquatable<Law>
{
    internal Law(Family family) => Family = family;

    internal Family Family { get; }

    /// <summary>The law of a constant.</summary>
    public static implicit operator Law(double value) => Point(value);

    /// <summary>Whether both have the same family and parameters.</summary>
    public static bool operator ==(Law? left, Law? right) => Equals(left, right);

    /// <summary>Whether they differ in family or parameters.</summary>
    public static bool operator !=(Law? left, Law? right) => !Equals(left, right);

    /// <summary>The law of a constant.</summary>
    public static Law Point(double value) => new(new Point(value));

    /// <summary>The normal law with this mean and standard deviation.</summary>
    public static Law Normal(double mean, double deviation) => new(new Normal(mean, deviation));

    /// <summary>The uniform law on an interval.</summary>
    public static Law Uniform(double low, double high) => new(new Uniform(low, high));

    /// <summary>The law of exp(Z), for Z normal with mean mu and standard deviation sigma.</summary>
    public static Law LogNormal(double mu, double sigma) => new(new LogNormal(mu, sigma));

    /// <summary>The gamma law, whose mean is the shape times the scale.</summary>
    public static Law Gamma(double shape, double scale) => new(new Gamma(shape, scale));

    /// <summary>The exponential law, whose mean is one over the rate.</summary>
    public static Law Exponential(double rate) => Gamma(1, 1 / rate);

    /// <summary>The beta law on the interval from 0 to 1.</summary>
    public static Law Beta(double a, double b) => new(new Beta(a, b));

    /// <summary>Von Mises's law of an angle, within half a turn of its mean.</summary>
    public static Law VonMises(double mean, double kappa) => new(new VonMises(mean, kappa));

    /// <summary>The law whose density is proportional to a formula of one state. An end may be infinite.</summary>
    public static Law ProportionalTo(Expr density, double low, double high) =>
        new(new Proportional(density, low, high));

    /// <summary>One of several laws, each taken in proportion to its weight.</summary>
    public static Law Mixture(params IEnumerable<(double Weight, Law Law)> parts) =>
        new(Laws.Mixture.Of([.. parts.Select(part => (part.Weight, part.Law.Family))]));

    /// <summary>
    /// The law of a formula of independent draws and of the other states' initial values:
    /// <c>Law.Of(z => 0.5 * x + z[0], Law.Normal(0, 1))</c>.
    /// </summary>
    public static Law Of(Func<ImmutableArray<Expr>, Expr> formula, params Law[] draws) =>
        new(Derived.Of(formula([.. draws.Select((_, k) => Derived.Draw(k))]), [.. draws.Select(law => law.Family)]));

    /// <summary>Whether the other has the same family and parameters.</summary>
    public bool Equals(Law? other) => other is not null && Family == other.Family;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Law);

    /// <inheritdoc/>
    public override int GetHashCode() => Family.GetHashCode();

    /// <summary>The law as a model file would have it.</summary>
    public override string ToString() => Family.Text;
}
