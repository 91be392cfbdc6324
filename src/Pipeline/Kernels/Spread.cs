using System.Numerics;
using System.Runtime.CompilerServices;

namespace McCub;

/// <summary>The mean and standard deviation of one coordinate of a cloud.</summary>
internal sealed record Spread(double Centre, double Deviation)
{
    public static Spread[] Of(Cloud cloud)
    {
        var spreads = new Spread[cloud.Dimension];
        for (var k = 0; k < spreads.Length; k++)
        {
            // Measuring from a point of the cloud makes the deviation of a constant exactly 0.
            var x = cloud.Coordinate(k);
            var centre = x[0] + Moments(x, cloud.Weights.AsSpan(), x[0]).First;
            var (shift, second) = Moments(x, cloud.Weights.AsSpan(), centre);
            spreads[k] = new(centre + shift, Math.Sqrt(Math.Clamp(second - shift * shift, 0, double.MaxValue)));
        }

        return spreads;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double First, double Second) Moments(ReadOnlySpan<double> x, ReadOnlySpan<double> w, double origin)
    {
        Vector<double> masses = default, firsts = default, seconds = default;
        var i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            var (weight, offset) = (new Vector<double>(w[i..]), new Vector<double>(x[i..]) - new Vector<double>(origin));
            (masses, firsts, seconds) = (masses + weight, firsts + weight * offset, seconds + weight * offset * offset);
        }

        var (mass, first, second) = (Vector.Sum(masses), Vector.Sum(firsts), Vector.Sum(seconds));
        for (; i < x.Length; i++)
        {
            var offset = x[i] - origin;
            (mass, first, second) = (mass + w[i], first + w[i] * offset, second + w[i] * offset * offset);
        }

        return (first / mass, second / mass);
    }
}
