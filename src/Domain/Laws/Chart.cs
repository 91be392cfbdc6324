using McCub.Expressions;

namespace McCub.Laws;

/// <summary>
/// A law in a coordinate s that covers the whole line, and in which its density is smooth at the ends.
/// </summary>
/// <param name="Place">The value at s, which rises with it.</param>
/// <param name="Density">A multiple of the density of s.</param>
internal sealed record Chart(Func<double, double> Place, Func<double, double> Density)
{
    // Nearer to an end than this share of it, the place has too few digits. The density goes on as a power.
    private const double Resolved = 1e-7;

    // No law is looked at further out, nor nearer to an end at 0.
    private const double Farthest = 1e60;

    // Beyond this, a formula without a value is taken to have overflowed on its way to 0.
    private const double Far = 100;

    /// <summary>A bound on the density between two coordinates, or 0 if none is known.</summary>
    public Func<double, double, double> Bound { get; private init; } = (_, _) => 0;

    public static Chart OfFormula(Expr density, double low, double high)
    {
        var nodes = Graph.Surface([density]);
        var (first, last) = (-Reach(low, high), Reach(high, low));
        return new(Place, Density) { Bound = Bound };

        double Place(double s) =>
            (double.IsFinite(low), double.IsFinite(high)) switch
            {
                (true, true) when s < 0 => low + (high - low) * Scalar.Apply(Op.Sigmoid, s),
                (true, true) => high - (high - low) * Scalar.Apply(Op.Sigmoid, -s),
                (true, false) => low + Math.Exp(s),
                (false, true) => high - Math.Exp(-s),
                _ => Math.Sinh(s),
            };

        double Slope(double s) =>
            (double.IsFinite(low), double.IsFinite(high)) switch
            {
                (true, true) => (high - low) * Scalar.Apply(Op.Sigmoid, s) * Scalar.Apply(Op.Sigmoid, -s),
                (true, false) => Math.Exp(s),
                (false, true) => Math.Exp(-s),
                _ => Math.Cosh(s),
            };

        double Density(double s) =>
            s < first ? Beyond(low, first, inwards: 1, first - s)
            : s > last ? Beyond(high, last, inwards: -1, s - last)
            : Within(s);

        double Within(double s)
        {
            var x = Place(s);
            var value = Scalar.ValuesInOrder(nodes, _ => x)[density];
            return double.IsNaN(value) && double.IsInfinity(high - low) && Math.Abs(x) > Far ? 0 : value * Slope(s);
        }

        double Beyond(double end, double edge, int inwards, double distance) =>
            double.IsFinite(end) && Within(edge) is > 0 and var atEdge && Within(edge + inwards) is > 0 and var inside
                ? atEdge * Math.Pow(atEdge / inside, distance)
                : 0;

        double Bound(double from, double to) =>
            from < first || to > last
                ? 0
                : Enclosure.InOrder(nodes, _ => new(Place(from), Place(to)))[density].High
                    * Math.Max(Slope(from), Slope(to));
    }

    private static double Reach(double end, double other)
    {
        var unit = double.IsFinite(other) ? Math.Abs(other - end) : 1;
        var nearest = Math.Max(Resolved * Math.Min(Math.Abs(end) / unit, 1e3), 1 / Farthest);
        return double.IsFinite(end) ? -Math.Log(nearest) : Math.Log(Farthest);
    }
}
