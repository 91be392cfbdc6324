using System.Runtime.CompilerServices;
using static McCub.Kernels.Polynomial;

namespace McCub.Kernels;

/// <summary>The elementary functions on rows of n vectors. A result may be written over its argument.</summary>
internal static unsafe class Functions<V>
    where V : unmanaged, ILanes<V>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // Pi in two parts. The first has 32 bits, so its multiples are exact up to the largest angle.
    private const double PiHigh = 3.1415926534682512;
    private const double PiLow = 1.2154201013012384e-10;
    private const double LargestAngle = 1e6;

    // Adding this rounds to a whole number, whose parity is then the lowest bit.
    private const double Shifter = 3L << 51;

    // Log 2 in two parts, like pi.
    private const double Log2High = 0.6931471803691238;
    private const double Log2Low = 1.9082149292705877e-10;
    private const double ExponentOfHalf = 1022;

    // An exponential is under 1e-307 below the one, and infinite at the other.
    private const double LeastExponent = -707;
    private const double MostExponent = 710;

    /// <summary>Both at once, by Chebyshev fits in r^2 on [-pi/2, pi/2], to within a few roundings of 1.</summary>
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

            // x = r + k pi, and an odd k changes both signs.
            var rounded = V.MulAdd(x, 1 / Math.PI, Shifter);
            var k = rounded - Shifter;
            var r = V.MulAdd(k, -PiLow, V.MulAdd(k, -PiHigh, x));
            var q = r * r;

            // sin r = r + r^3 s(q) and cos r = 1 + q c(q).
            V s = 2.7314446665270123e-15;
            V c = 4.627675794706541e-14;
            s = Horner(q, s, -7.643970288741763e-13, 1.605897731221174e-10, -2.505210761699229e-08);
            c = Horner(q, c, -1.1464689870456916e-11, 2.087663086694493e-09, -2.7557317767313153e-07);
            s = Horner(q, s, 2.7557319219163205e-06, -0.00019841269841254974, 0.008333333333333316, -1 / 6.0);
            c = Horner(q, c, 2.4801587292446156e-05, -0.0013888888888860709, 0.04166666666666634, -0.5);
            sin[j] = V.NegateIfOdd(V.MulAdd(s, q * r, r), rounded);
            cos[j] = V.NegateIfOdd(V.MulAdd(c, q, 1), rounded);
        }
    }

    /// <summary>The framework's exponential is a call for each vector, which costs more than its arithmetic.</summary>
    [MethodImpl(Hot)]
    public static void Exp(V* x, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            // x = r + k log 2. The power is 2^(k - 1), so that the largest k has one too.
            var a = V.Min(x[j], MostExponent);
            var key = V.MulAdd(a, 1 / Log2High, Shifter + ExponentOfHalf);
            var k = key - (Shifter + ExponentOfHalf);
            var r = V.MulAdd(k, -Log2Low, V.MulAdd(k, -Log2High, a));
            var twice = Horner<V>(r, 2 / 6227020800.0, 2 / 479001600.0, 2 / 39916800.0, 2 / 3628800.0, 2 / 362880.0);
            twice = Horner(r, twice, 2 / 40320.0, 2 / 5040.0, 2 / 720.0, 2 / 120.0);
            twice = Horner(r, twice, 2 / 24.0, 2 / 6.0, 1, 2, 2);
            result[j] = V.IfAtMost(a, LeastExponent, 0, twice * V.FromExponent(key));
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
            var series = Horner(x, 1 / 479001600.0, 1 / 39916800.0, 1 / 3628800.0, 1 / 362880.0);
            series = Horner(x, series, 1 / 40320.0, 1 / 5040.0, 1 / 720.0, 1 / 120.0);
            series = Horner(x, series, 1 / 24.0, 1 / 6.0, 0.5, 1);
            Exp(arguments + j, result + j, 1);
            result[j] = V.IfAtMost(V.Abs(x), 0.25, series * x, result[j] - 1);
        }
    }

    /// <summary>Kahan's formula, in which the rounding of 1 + x cancels.</summary>
    [MethodImpl(Hot)]
    public static void Log1P(V* arguments, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            var x = V.Min(arguments[j], double.MaxValue);
            var kept = 1 + x - 1;
            result[j] = V.IfAtMost(V.Abs(kept), 0, x, V.Log(1 + arguments[j]) * (x / kept));
        }
    }

    /// <summary>Its series near 0, and else its complement's.</summary>
    [MethodImpl(Hot)]
    public static void Erf(V* arguments, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            var x = arguments[j];
            V series = 0;
            foreach (var term in ErrorSeries.NearZero)
            {
                series = V.MulAdd(series, x * x, term);
            }

            Erfc(arguments + j, result + j, 1);
            result[j] = V.IfAtMost(V.Abs(x), ErrorSeries.Radius, series * x, 1 - result[j]);
        }
    }

    /// <summary>By Clenshaw's recurrence for the factor beside exp(-x^2).</summary>
    [MethodImpl(Hot)]
    public static void Erfc(V* arguments, V* result, int n)
    {
        for (nint j = 0; j < n; j++)
        {
            var x = arguments[j];
            var size = V.Min(V.Abs(x), ErrorSeries.Farthest);
            var t = (size - ErrorSeries.Middle) / (size + ErrorSeries.Middle);
            var (sum, previous) = ((V)0, (V)0);
            foreach (var term in ErrorSeries.Scaled)
            {
                (sum, previous) = (V.MulAdd(t + t, sum, term - previous), sum);
            }

            result[j] = 0 - size * size;
            Exp(result + j, result + j, 1);
            var tail = result[j] * (sum - t * previous) / (1 + size + size);
            result[j] = V.IfAtMost(0, x, tail, 2 - tail);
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

            V series = 0;
            var q = 0 - x * x;
            for (var k = 23; k > 0; k -= 2)
            {
                series = V.MulAdd(series, q, 8.0 / k);
            }

            result[j] = series * x;
        }
    }

    /// <summary>The normal distribution function to an absolute error near 1e-15, from its Fourier series.</summary>
    [MethodImpl(Hot)]
    public static void NormalCdf(V* arguments, V* result, int n)
    {
        var sin = stackalloc V[2];
        var cos = stackalloc V[2];

        // Clenshaw's recurrence is one long chain, so two vectors, x and y, go through it side by side.
        for (nint j = 0; j < n; j += 2)
        {
            var k = Math.Min(j + 1, n - 1);
            var x = arguments[j];
            var y = arguments[k];
            var angleX = Angle(x);
            var angleY = Angle(y);
            V sumX = 0;
            V sumY = 0;
            if (!V.AllAtMost(NormalSeries.Range, V.Min(V.Abs(x), V.Abs(y))))
            {
                sin[0] = angleX;
                sin[1] = angleY;
                SinCos(sin, sin, cos, 2);
                var twiceCosX = cos[0] + cos[0];
                var twiceCosY = cos[1] + cos[1];
                V previousX = 0;
                V previousY = 0;
                foreach (var term in NormalSeries.FromHighest)
                {
                    var nextX = V.MulAdd(twiceCosX, sumX, term - previousX);
                    var nextY = V.MulAdd(twiceCosY, sumY, term - previousY);
                    previousX = sumX;
                    previousY = sumY;
                    sumX = nextX;
                    sumY = nextY;
                }
            }

            result[j] = Saturated(x, V.MulAdd(sumX, sin[0], V.MulAdd(angleX, 0.5 / Math.PI, 0.5)));
            result[k] = Saturated(y, V.MulAdd(sumY, sin[1], V.MulAdd(angleY, 0.5 / Math.PI, 0.5)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Angle(V x) => V.Max(V.Min(x, NormalSeries.Range), -NormalSeries.Range) * NormalSeries.Frequency;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Saturated(V x, V series) =>
        V.IfAtMost(x, -NormalSeries.Range, 0, V.IfAtMost(NormalSeries.Range, x, 1, series));

    private static void SinCosByLane(double* x, double* sin, double* cos)
    {
        for (var i = 0; i < V.Count; i++)
        {
            (sin[i], cos[i]) = Math.SinCos(x[i]);
        }
    }
}
