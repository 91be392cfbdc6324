using McCub.Expressions;
using static System.FormattableString;

namespace McCub.Laws;

/// <summary>One of several laws, each taken in proportion to its weight.</summary>
internal sealed record Mixture((double Weight, Source Law)[] Parts) : Source
{
    private const double Rounding = 1e-16;

    public override string Text =>
        $"mixture({string.Join(", ", Parts.Select(part => Invariant($"{part.Weight}, {part.Law.Text}")))})";

    public override IEnumerable<string> Faults =>
        Unless(
                Total > 0 && Parts.All(part => part.Weight >= 0),
                "needs weights that are not negative, nor all 0",
                Total
            )
            .Concat(Parts.SelectMany(part => part.Law.Faults));

    public override double Mean => Parts.Sum(part => part.Weight / Total * part.Law.Mean);

    public override Enclosure Range =>
        new(Parts.Min(part => part.Law.Range.Low), Parts.Max(part => part.Law.Range.High));

    public override bool HasHeavyTail => Parts.Any(part => part.Law.HasHeavyTail);

    private double Total => Parts.Sum(part => part.Weight);

    /// <summary>Where a part needs other states or several draws, a further draw picks one of their formulas.</summary>
    public static Family Of((double Weight, Family Law)[] all)
    {
        var parts = Array.FindAll(all, part => part.Weight != 0);
        if (Array.TrueForAll(parts, part => part.Law is Source))
        {
            return new Mixture([.. parts.Select(part => (part.Weight, (Source)part.Law))]);
        }

        var picker = new Mixture([.. parts.Select((part, k) => (part.Weight, (Source)new Point(k)))]);
        var pick = Derived.Draw(parts.Length);
        var terms = parts.Select((_, k) => (Expr.Abs(pick - k) < 0.5).Indicator * Derived.Draw(k));
        return Derived.Of(Algebra.Sum(terms), [.. parts.Select(part => part.Law), picker]);
    }

    /// <summary>Each part has all the points, so that it gains with every one more.</summary>
    public override Rule Quadrature(int points) =>
        Rule.Mixed([.. Parts.Select(part => (part.Weight, part.Law.Quadrature(points)))]);

    public override double RuleSize(int points) => Parts.Sum(part => part.Law.RuleSize(points));

    /// <summary>The parts share the levels, and the outermost ones keep their tails.</summary>
    public override double Quantile(double u, double z)
    {
        var (k, rest) = (0, u * Total);
        while (k + 1 < Parts.Length && rest >= Parts[k].Weight)
        {
            rest -= Parts[k++].Weight;
        }

        var level = rest / Parts[k].Weight;
        var isFarOut = Math.Min(u, 1 - u) < Rounding;
        var inner = Math.Clamp(level, Rounding, 1 - Rounding);
        return isFarOut
            ? Parts.Select(part => part.Law.Quantile(u, z)).MaxBy(value => value * z)
            : Parts[k].Law.Quantile(inner, MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, inner));
    }

    public bool Equals(Mixture? other) => other is not null && Parts.SequenceEqual(other.Parts);

    public override int GetHashCode() => Parts.Length;
}
