using System.Runtime.CompilerServices;

namespace McCub;

/// <summary>The elementary functions on rows of n vectors. A result may be written over its argument.</summary>
internal static unsafe class Functions<V>
    where V : unmanaged, ILanes<V>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // Pi in three parts. The first two have 32 bits, so their multiples are exact up to the largest angle.
    private const double PiHigh = 3.1415926534682512, PiMiddle = 1.2154201012607932e-10, PiLow = 4.044532497591901e-21;
    private const double LargestAngle = 1e6;

    // Below this the framework's exponential leaves its vector path, to give a value under 1e-307.
    private const double LeastExponent = -707;

    /// <summary>Both at once, by Taylor series on [-pi/2, pi/2], to an absolute error of a few roundings.</summary>
    [MethodImpl(Hot)]
    public static void SinCos(V* arguments, V* sin, V* cos, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            var x = arguments[j];
            if (!V.AllAtMost(V.Abs(x), LargestAngle))
            {
                SinCosByLane((double*)(arguments + j), (double*)(sin + j), (double*)(cos + j));
                continue;
            }

            var turns = V.Round(x * (1 / Math.PI));
            var r = V.MulAdd(turns, -PiLow, V.MulAdd(turns, -PiMiddle, V.MulAdd(turns, -PiHigh, x)));
            var sign = V.MulAdd(V.Abs(V.MulAdd(V.Round(turns * 0.5), -2, turns)), -2, 1);
            var q = r * r;
            var s = V.MulAdd(V.MulAdd(V.MulAdd(q, 1 / 51090942171709440000.0, -1 / 121645100408832000.0), q, 1 / 355687428096000.0), q, -1 / 1307674368000.0);
            var c = V.MulAdd(V.MulAdd(V.MulAdd(q, 1 / 2432902008176640000.0, -1 / 6402373705728000.0), q, 1 / 20922789888000.0), q, -1 / 87178291200.0);
            s = V.MulAdd(V.MulAdd(V.MulAdd(s, q, 1 / 6227020800.0), q, -1 / 39916800.0), q, 1 / 362880.0);
            c = V.MulAdd(V.MulAdd(V.MulAdd(c, q, 1 / 479001600.0), q, -1 / 3628800.0), q, 1 / 40320.0);
            s = V.MulAdd(V.MulAdd(V.MulAdd(s, q, -1 / 5040.0), q, 1 / 120.0), q, -1 / 6.0);
            c = V.MulAdd(V.MulAdd(V.MulAdd(c, q, -1 / 720.0), q, 1 / 24.0), q, -1 / 2.0);
            sin[j] = V.MulAdd(s, q, 1) * (r * sign);
            cos[j] = V.MulAdd(c, q, 1) * sign;
        }
    }

    [MethodImpl(Hot)]
    public static void Exp(V* x, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            result[j] = V.IfAtMost(x[j], LeastExponent, 0, V.Exp(V.Max(x[j], LeastExponent)));
        }
    }

    [MethodImpl(Hot)]
    public static void Log(V* x, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            result[j] = V.Log(x[j]);
        }
    }

    /// <summary>exp(x) - 1, which keeps sinh and tanh accurate near 0.</summary>
    [MethodImpl(Hot)]
    public static void ExpM1(V* arguments, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            var x = arguments[j];
            var series = V.MulAdd(V.MulAdd(V.MulAdd(x, 1 / 479001600.0, 1 / 39916800.0), x, 1 / 3628800.0), x, 1 / 362880.0);
            series = V.MulAdd(V.MulAdd(V.MulAdd(V.MulAdd(series, x, 1 / 40320.0), x, 1 / 5040.0), x, 1 / 720.0), x, 1 / 120.0);
            series = V.MulAdd(V.MulAdd(V.MulAdd(V.MulAdd(series, x, 1 / 24.0), x, 1 / 6.0), x, 0.5), x, 1);
            Exp(arguments + j, result + j, 1);
            result[j] = V.IfAtMost(V.Abs(x), 0.25, series * x, result[j] - 1);
        }
    }

    /// <summary>Three halvings of the angle, then the series.</summary>
    [MethodImpl(Hot)]
    public static void Atan(V* arguments, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            var x = V.Max(V.Min(arguments[j], 1e100), -1e100);
            for (var halving = 0; halving < 3; halving++)
            {
                x /= 1 + V.Sqrt(V.MulAdd(x, x, 1));
            }

            V series = 0, q = 0 - x * x;
            for (var k = 23; k > 0; k -= 2)
            {
                series = V.MulAdd(series, q, 8.0 / k);
            }

            result[j] = series * x;
        }
    }

    /// <summary>The normal distribution function to an absolute error near 1e-15, from its Fourier series by Clenshaw's recurrence.</summary>
    [MethodImpl(Hot)]
    public static void NormalCdf(V* arguments, V* result, int n)
    {
        var terms = NormalSeries.FromHighest;
        for (nint j = 0; j < n; j++)
        {
            V x = arguments[j], smooth = x;
            if (!V.AllAtMost(NormalSeries.Reach, V.Abs(x)))
            {
                V angle = V.Max(V.Min(x, NormalSeries.Reach), -NormalSeries.Reach) * NormalSeries.Frequency, cos, last = 0, before = 0;
                result[j] = angle;
                SinCos(result + j, result + j, &cos, 1);
                var twice = cos + cos;
                foreach (var term in terms)
                {
                    var next = V.MulAdd(twice, last, term - before);
                    before = last;
                    last = next;
                }

                smooth = V.MulAdd(last, result[j], V.MulAdd(angle, 0.5 / Math.PI, 0.5));
            }

            result[j] = V.IfAtMost(x, -NormalSeries.Reach, 0, V.IfAtMost(NormalSeries.Reach, x, 1, smooth));
        }
    }

    private static void SinCosByLane(double* x, double* sin, double* cos)
    {
        for (var i = 0; i < V.Count; i++)
        {
            (sin[i], cos[i]) = Math.SinCos(x[i]);
        }
    }
}

/// <summary>The sine series of the normal distribution function, on the range outside which it is 0 or 1 to rounding.</summary>
internal static class NormalSeries
{
    public const double Reach = 8.5, Frequency = Math.PI / Reach;

    public static readonly double[] FromHighest =
        [.. Enumerable.Range(1, 23).Reverse().Select(n => Math.Exp(-Math.Pow(n * Frequency, 2) / 2) / (n * Math.PI))];
}
