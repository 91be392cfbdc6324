using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LanguageExt;
using static System.FormattableString;

namespace McCub;

/// <summary>
/// A discrete positive measure: finitely many points with weights. As a law it is scaled to a total weight of 1.
/// </summary>
public sealed class Cloud : IEquatable<Cloud>
{
    // A total weight this close to 1 differs from it only by the rounding of a long run.
    private const double MassRounding = 1e-12;

    /// <summary>Takes ownership of the arrays, without a copy. Coordinates lie one after another.</summary>
    internal Cloud(double[] coordinates, double[] weights)
        : this(coordinates, ImmutableCollectionsMarshal.AsImmutableArray(weights), Total(weights)) { }

    private Cloud(double[] coordinates, ImmutableArray<double> weights, double mass)
    {
        Coordinates = ImmutableCollectionsMarshal.AsImmutableArray(coordinates);
        Weights = weights;
        Mass = mass;
        Dimension = coordinates.Length / weights.Length;
    }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension { get; }

    /// <summary>The number of points.</summary>
    public int Count => Weights.Length;

    /// <summary>The weights, all positive.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The total weight. After a step that removes weight, it is the share that survives.</summary>
    public double Mass { get; }

    internal ImmutableArray<double> Coordinates { get; }

    /// <summary>Whether the total weight is 1, but for rounding.</summary>
    internal bool IsNormalised => Math.Abs(Mass - 1) <= MassRounding;

    /// <summary>The size in words.</summary>
    internal string Size => Invariant($"{Counted(Count, "node")} in {Counted(Dimension, "dimension")}, mass {Mass:G6}");

    /// <summary>Whether the clouds have the same points and weights, in the same order.</summary>
    public static bool operator ==(Cloud? left, Cloud? right) => Equals(left, right);

    /// <summary>Whether the clouds differ.</summary>
    public static bool operator !=(Cloud? left, Cloud? right) => !Equals(left, right);

    /// <summary>The cloud of these points, each a list of coordinates. Points of weight 0 are left out.</summary>
    public static Fin<Cloud> From(IEnumerable<IEnumerable<double>> points, IEnumerable<double> weights)
    {
        double[][] x = [.. points.Select(point => point.ToArray())];
        double[] w = [.. weights];
        if (Faults(x, w).Take(1).ToArray() is [var fault])
        {
            return new InvalidInput(fault);
        }

        var coordinates = Enumerable.Range(0, x[0].Length).SelectMany(k => x.Select(point => point[k]));
        return new Cloud([.. coordinates], w).WithoutEmptyPoints();
    }

    /// <summary>One coordinate of every point.</summary>
    public ReadOnlySpan<double> Coordinate(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Dimension, nameof(index));
        return Coordinates.AsSpan(index * Count, Count);
    }

    /// <summary>All coordinates of one point.</summary>
    public ImmutableArray<double> Point(int index) =>
        [.. Enumerable.Range(0, Dimension).Select(k => Coordinate(k)[index])];

    /// <inheritdoc cref="operator =="/>
    public bool Equals(Cloud? other) =>
        other is not null
        && Weights.AsSpan().SequenceEqual(other.Weights.AsSpan())
        && Coordinates.AsSpan().SequenceEqual(other.Coordinates.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Cloud);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, Weights[0], Coordinates[0], Coordinates[^1]);

    /// <summary>The size and the total weight.</summary>
    public override string ToString() => $"Cloud of {Size}";

    /// <summary>The law of independent points, one from each cloud. The first one's vary fastest.</summary>
    internal static Cloud Product(Cloud[] factors)
    {
        if (factors is [var only])
        {
            return only.WithoutEmptyPoints();
        }

        var count = factors.Aggregate(1, (size, factor) => checked(size * factor.Count));
        var coordinates = new double[count * factors.Sum(factor => factor.Dimension)];
        var weights = new double[count];
        Array.Fill(weights, 1);
        var (row, period) = (0, 1);
        foreach (var factor in factors)
        {
            for (var i = 0; i < count; i++)
            {
                var j = i / period % factor.Count;
                weights[i] *= factor.Weights[j];
                for (var k = 0; k < factor.Dimension; k++)
                {
                    coordinates[(row + k) * count + i] = factor.Coordinates[k * factor.Count + j];
                }
            }

            (row, period) = (row + factor.Dimension, period * factor.Count);
        }

        return new Cloud(coordinates, weights).WithoutEmptyPoints();
    }

    /// <summary>The weighted sum of one coordinate.</summary>
    internal double Mean(int index) => Enumerable.Range(0, Count).Sum(i => Weights[i] * Coordinates[index * Count + i]);

    /// <summary>The same weights on other points, whose array it takes over.</summary>
    internal Cloud MovedTo(double[] coordinates) => new(coordinates, Weights, Mass);

    /// <summary>These points and then the other's, each with its weight.</summary>
    internal Cloud Join(Cloud other) =>
        new(
            [.. Enumerable.Range(0, Dimension).SelectMany(k => (double[])[.. Coordinate(k), .. other.Coordinate(k)])],
            [.. Weights, .. other.Weights]
        );

    internal Cloud Slice(Range points)
    {
        var (first, count) = points.GetOffsetAndLength(Count);
        return Select([.. Enumerable.Range(first, count)], [.. Weights[points]]);
    }

    /// <summary>The law that the cloud stands for.</summary>
    internal Cloud Normalised() => IsNormalised ? this : WithMass(1);

    /// <summary>The same points, with the weights scaled to this total.</summary>
    internal Cloud WithMass(double mass)
    {
        double[] weights = [.. Weights.Select(weight => weight / Mass * mass)];
        return new Cloud(ImmutableCollectionsMarshal.AsArray(Coordinates)!, weights).WithoutEmptyPoints();
    }

    /// <summary>The cloud without its points of weight 0, of which it must have fewer than it has points.</summary>
    internal Cloud WithoutEmptyPoints()
    {
        if (!Weights.AsSpan().Contains(0))
        {
            return this;
        }

        int[] kept = [.. Enumerable.Range(0, Count).Where(i => Weights[i] > 0)];
        return Select(kept, Array.ConvertAll(kept, i => Weights[i]));
    }

    /// <summary>The points at these indices, with new weights.</summary>
    internal Cloud Select(int[] indices, double[] weights)
    {
        var coordinates = new double[indices.Length * Dimension];
        for (var k = 0; k < Dimension; k++)
        {
            var source = Coordinate(k);
            for (var i = 0; i < indices.Length; i++)
            {
                coordinates[k * indices.Length + i] = source[indices[i]];
            }
        }

        return new Cloud(coordinates, weights);
    }

    private static IEnumerable<string> Faults(double[][] points, double[] weights)
    {
        if (points.Length != weights.Length)
        {
            yield return $"there are {points.Length} points but {weights.Length} weights";
        }

        if (weights.Any(weight => weight < 0) || !double.IsFinite(weights.Sum()))
        {
            yield return "weights must be finite and not negative";
        }

        if (!weights.Any(weight => weight > 0))
        {
            yield return "a cloud needs a point of positive weight";
        }

        if (points.Any(point => point.Length == 0 || point.Length != points[0].Length))
        {
            yield return "all points need the same, positive number of coordinates";
        }

        if (!points.All(point => point.All(double.IsFinite)))
        {
            yield return "coordinates must be finite";
        }
    }

    private static string Counted(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The sum by halves, whose rounding hardly grows with the number of weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Total(ReadOnlySpan<double> weights)
    {
        const int LongestPlainSum = 1024;
        if (weights.Length > LongestPlainSum)
        {
            return Total(weights[..(weights.Length / 2)]) + Total(weights[(weights.Length / 2)..]);
        }

        var vectors = MemoryMarshal.Cast<double, Vector<double>>(weights);
        var lanes = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            lanes += vector;
        }

        var total = Vector.Sum(lanes);
        foreach (var weight in weights[(vectors.Length * Vector<double>.Count)..])
        {
            total += weight;
        }

        return total;
    }
}
