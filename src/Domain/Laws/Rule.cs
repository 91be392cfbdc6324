namespace McCub.Laws;

/// <summary>A quadrature rule on the line, with positive weights that sum to 1.</summary>
internal sealed record Rule(double[] Points, double[] Weights)
{
    public double Mean => Points.Zip(Weights, (point, weight) => point * weight).Sum();

    /// <summary>The rule for the image of its law.</summary>
    public Rule Map(Converter<double, double> f) => this with { Points = Array.ConvertAll(Points, f) };

    /// <summary>The rule for a mixture.</summary>
    public static Rule Mixed((double Weight, Rule Rule)[] parts)
    {
        var total = parts.Sum(part => part.Weight);
        return new(
            [.. parts.SelectMany(part => part.Rule.Points)],
            [.. parts.SelectMany(part => part.Rule.Weights.Select(weight => weight * part.Weight / total))]
        );
    }
}
