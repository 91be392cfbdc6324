using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace McCub.Kernels;

/// <summary>
/// Moves the weights of ordered places onto Chebyshev points, cell by cell, so that sums of polynomials stay as they
/// are. The new weights are signed. A <see cref="Bell"/> half as long as a cell changes by 1e-12.
/// </summary>
internal static class Condensation
{
    private const int Points = 20;

    // Chebyshev's polynomials at the points, the lowest point first.
    private static readonly double[][] Polynomials =
    [
        .. Enumerable
            .Range(0, Points)
            .Select(j => Math.PI * (Points - j - 0.5) / Points)
            .Select(angle => Enumerable.Range(0, Points).Select(k => Math.Cos(k * angle)).ToArray()),
    ];

    /// <summary>The new places and weights, in order and padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Places, double[] Weights) Of((double[] Places, double[] Weights) nodes, double cell)
    {
        var (x, w) = nodes;
        var (places, weights) = (new double[x.Length], new double[x.Length]);
        var count = 0;
        for (var (first, end) = (0, 0); first < x.Length; first = end)
        {
            for (end = first + 1; end < x.Length && x[end] < x[first] + cell; end++) { }

            if (end - first > Points)
            {
                Condense(
                    x.AsSpan(first..end),
                    w.AsSpan(first..end),
                    cell / 2,
                    places.AsSpan(count),
                    weights.AsSpan(count)
                );
            }
            else
            {
                x.AsSpan(first..end).CopyTo(places.AsSpan(count));
                w.AsSpan(first..end).CopyTo(weights.AsSpan(count));
            }

            count += Math.Min(end - first, Points);
        }

        places.AsSpan(count).Fill(places[count - 1]);
        return (places[..Simd.Padded(count)], weights[..Simd.Padded(count)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Condense(
        Span<double> x,
        Span<double> w,
        double radius,
        Span<double> places,
        Span<double> weights
    )
    {
        var centre = x[0] + radius;
        Span<Narrow> sums = stackalloc Narrow[Points];
        for (var first = 0; first < x.Length; first += Narrow.Count)
        {
            var u = (Lanes(x[first..], centre) - centre) / radius;
            var current = Lanes(w[first..], 0);
            var previous = current * u;
            foreach (ref var sum in sums)
            {
                sum += current;
                (previous, current) = (current, 2 * u * current - previous);
            }
        }

        Span<double> moments = stackalloc double[Points];
        for (var k = 0; k < Points; k++)
        {
            moments[k] = Narrow.Sum(sums[k]);
        }

        for (var j = 0; j < Points; j++)
        {
            var sum = -moments[0] / 2;
            for (var k = 0; k < Points; k++)
            {
                sum += moments[k] * Polynomials[j][k];
            }

            places[j] = centre + radius * Polynomials[j][1];
            weights[j] = 2 * sum / Points;
        }
    }

    /// <summary>The first values as a vector, filled up if they are too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Narrow Lanes(Span<double> values, double filling)
    {
        Narrow lanes = filling;
        values[..Math.Min(Narrow.Count, values.Length)]
            .CopyTo(MemoryMarshal.Cast<Narrow, double>(new Span<Narrow>(ref lanes)));
        return lanes;
    }
}
