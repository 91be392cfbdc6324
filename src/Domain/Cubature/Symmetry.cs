namespace McCub;

/// <summary>
/// A finite group of orthogonal maps of the noises. These keep the law of Brownian motion, so a formula made of whole
/// orbits has only the invariant identities left to meet.
/// </summary>
internal sealed class Symmetry
{
    private Symmetry(IEnumerable<Func<double[], double[]>> maps) => Maps = [.. maps];

    /// <summary>The group of x and -x.</summary>
    public static Symmetry Sign => new([x => x, x => Array.ConvertAll(x, xi => 0 - xi)]);

    /// <summary>The elements.</summary>
    public ImmutableArray<Func<double[], double[]>> Maps { get; }

    /// <summary>The rotations and reflections of a regular polygon in the plane.</summary>
    public static Symmetry Polygon(int sides) => new(Enumerable.Range(0, 2 * sides).Select(k => PlaneMap(2.0 * (k / 2) / sides, k % 2 == 0 ? 1 : -1)));

    /// <summary>The images of a path, each with the path's weight.</summary>
    public IEnumerable<CubaturePath> Orbit(CubaturePath path) =>
        Maps.Select(map => new CubaturePath(path.Weight, path.Segments.Select(segment => new Segment(segment.Duration, map([.. segment.Increments])))));

    private static Func<double[], double[]> PlaneMap(double halfTurns, int mirror)
    {
        var (sin, cos) = double.SinCosPi(halfTurns);
        return x => [cos * x[0] - sin * mirror * x[1], sin * x[0] + cos * mirror * x[1]];
    }
}
