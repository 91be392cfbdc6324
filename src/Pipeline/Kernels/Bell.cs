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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weigh(Span<double> row, Span<double> weights)
    {
        for (var i = 0; i < row.Length; i++)
        {
            row[i] *= weights[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Span<double> a, Span<double> b) =>
        Simd.IsWide ? Dot(a.Vectors<Wide>(), b.Vectors<Wide>()) : Dot(a.Vectors<Narrow>(), b.Vectors<Narrow>());

    /// <summary>Four sums, so that none waits for the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe double Dot<V>(Span<V> left, Span<V> right)
        where V : unmanaged, ILanes<V>
    {
        var (s0, s1, s2, s3) = ((V)0, (V)0, (V)0, (V)0);
        fixed (
            V* a = left,
                b = right
        )
        {
            nint j = 0;
            for (; j + 4 <= left.Length; j += 4)
            {
                s0 = V.MulAdd(a[j], b[j], s0);
                s1 = V.MulAdd(a[j + 1], b[j + 1], s1);
                s2 = V.MulAdd(a[j + 2], b[j + 2], s2);
                s3 = V.MulAdd(a[j + 3], b[j + 3], s3);
            }

            for (; j < left.Length; j++)
            {
                s0 = V.MulAdd(a[j], b[j], s0);
            }
        }

        return V.Sum(s0 + s1 + s2 + s3);
    }
}
