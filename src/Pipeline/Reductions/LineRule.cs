using System.Runtime.CompilerServices;
using McCub.Kernels;

namespace McCub.Reductions;

/// <summary>
/// The Gauss rule of a patch that varies in one coordinate. It keeps the same moments as Caratheodory's theorem with
/// half the points, which lie between the patch's own.
/// Lanczos's recurrence gives the Jacobi matrix, and its eigenvalues the points.
/// </summary>
internal static class LineRule
{
    // A polynomial this small on the patch shows that it has no more distinct points.
    private const double Vanishing = 1e-13;

    // Points are found to the precision of the farthest. So one is dropped that is this many widths out, and faint.
    private const double Farthest = 1e7;
    private const double Faint = 1e-24;

    public static int Points(int degree) => degree / 2 + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Replace<V>(Patch<V> patch, int axis, int degree)
        where V : unmanaged, ILanes<V>
    {
        if (patch.Count <= Points(degree))
        {
            return;
        }

        Span<double> points = stackalloc double[Points(degree)];
        Span<double> links = stackalloc double[points.Length];
        Span<double> weights = stackalloc double[points.Length];
        var count = JacobiMatrix(patch, axis, diagonal: points, links);
        weights[0] = 1;
        Tridiagonal.Diagonalise(points[..count], links, weights);

        // Rounding must not carry a point past the patch's ends, where a root or a logarithm may have its edge.
        var (least, most) = Ends<V>(patch.Row(axis));
        var kept = 0;
        for (var i = 0; i < count; i++)
        {
            var weight = patch.Mass * weights[i] * weights[i];
            if (weight > 0 && !(Math.Abs(points[i]) > Farthest && weight < Faint * patch.Mass))
            {
                points[kept] = Math.Clamp(patch.Centre[axis] + patch.Widths[axis] * points[i], least, most);
                weights[kept] = weight;
                kept++;
            }
        }

        patch.Replace(axis, points[..kept], weights[..kept]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Least, double Most) Ends<V>(Span<double> row)
        where V : unmanaged, ILanes<V>
    {
        V least = row[0];
        V most = row[0];
        foreach (var x in row.Vectors<V>())
        {
            least = V.Min(least, x);
            most = V.Max(most, x);
        }

        return (-V.Largest(0 - least), V.Largest(most));
    }

    /// <summary>Writes the Jacobi matrix of the centred, scaled patch, and returns its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int JacobiMatrix<V>(Patch<V> patch, int axis, Span<double> diagonal, Span<double> links)
        where V : unmanaged, ILanes<V>
    {
        var length = Simd.Padded(patch.Count);
        using var scratch = new Scratch(3 * length);
        var z = (V*)scratch.Take(length);
        var previous = (V*)scratch.Take(length);
        var current = (V*)scratch.Take(length);
        var x = patch.Row(axis).Vectors<V>();
        var w = patch.Weights.Vectors<V>();
        V centre = patch.Centre[axis];
        V scale = patch.Widths[axis] > 0 ? 1 / patch.Widths[axis] : 0;
        V mass = patch.Mass;

        // The vectors hold each orthonormal polynomial times the root of the weights, so no entry exceeds 1.
        for (var j = 0; j < x.Length; j++)
        {
            z[j] = (x[j] - centre) * scale;
            previous[j] = 0;
            current[j] = V.Sqrt(w[j] / mass);
        }

        // link(k) p(k+1) = (z - diagonal(k)) p(k) - link(k-1) p(k-1), built in the place of p(k-1).
        var link = 0.0;
        for (var k = 0; ; k++)
        {
            V products = 0;
            for (var j = 0; j < x.Length; j++)
            {
                previous[j] = V.MulAdd(previous[j], -link, z[j] * current[j]);
                products = V.MulAdd(previous[j], current[j], products);
            }

            diagonal[k] = V.Sum(products);
            V mean = diagonal[k];
            V square = 0;
            for (var j = 0; j < x.Length; j++)
            {
                previous[j] -= mean * current[j];
                square = V.MulAdd(previous[j], previous[j], square);
            }

            link = Math.Sqrt(V.Sum(square));
            if (k + 1 == diagonal.Length || !(link > Vanishing))
            {
                return k + 1;
            }

            links[k] = link;
            V reciprocal = 1 / link;
            for (var j = 0; j < x.Length; j++)
            {
                var next = previous[j] * reciprocal;
                previous[j] = current[j];
                current[j] = next;
            }
        }
    }
}
