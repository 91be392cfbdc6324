using System.Runtime.CompilerServices;
using McCub.Switches;

namespace McCub.Kernels;

/// <summary>The kernel that smooths a density, on rows that are padded to whole vectors.</summary>
internal static class Bell
{
    /// <summary>Beyond this many widths it is 0 in double precision.</summary>
    public const double Reach = 10;

    /// <summary>Its values around a place, or 0 if it has no length.</summary>
    public static void Fill(Span<double> places, double at, double length, Span<double> row)
    {
        if (length == 0)
        {
            row.Clear();
        }
        else if (Simd.IsWide)
        {
            Fill(places.Vectors<Wide>(), at, 1 / length, row.Vectors<Wide>());
        }
        else
        {
            Fill(places.Vectors<Narrow>(), at, 1 / length, row.Vectors<Narrow>());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Fill<V>(Span<V> x, double at, double scale, Span<V> row)
        where V : unmanaged, ILanes<V>
    {
        var c = StepProfile.KernelTerms;
        var (c0, c1, c2, c3, c4, c5) = (c[0], c[1], c[2], c[3], c[4], c[5]);
        fixed (V* result = row)
        {
            for (var j = 0; j < x.Length; j++)
            {
                var s = (x[j] - at) * scale;
                result[j] = s * s * -0.5;
            }

            Functions<V>.Exp(result, result, x.Length);
            for (var j = 0; j < x.Length; j++)
            {
                var s = (x[j] - at) * scale;
                var square = V.IfAtMost(s * s, Reach * Reach, s * s, 0);
                result[j] *= scale * Polynomial.Horner<V>(square, c5, c4, c3, c2, c1, c0);
            }
        }
    }

    /// <summary>The weighted sum of a row, or of its product with another that is not empty.</summary>
    public static double Dot(Span<double> w, Span<double> a, Span<double> b) =>
        Simd.IsWide
            ? Dot(w.Vectors<Wide>(), a.Vectors<Wide>(), b.Vectors<Wide>())
            : Dot(w.Vectors<Narrow>(), a.Vectors<Narrow>(), b.Vectors<Narrow>());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot<V>(Span<V> w, Span<V> a, Span<V> b)
        where V : unmanaged, ILanes<V>
    {
        V sum = 0;
        for (var j = 0; j < w.Length; j++)
        {
            sum = V.MulAdd(b.IsEmpty ? a[j] : a[j] * b[j], w[j], sum);
        }

        return V.Sum(sum);
    }
}
