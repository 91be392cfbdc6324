using System.Numerics;
using System.Runtime.CompilerServices;

namespace McCub.Kernels;

/// <summary>The portable register: four lanes with AVX2, two on Arm.</summary>
internal readonly unsafe struct Narrow(Vector<double> lanes) : ILanes<Narrow>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector<double> v = lanes;

    public static int Count => Vector<double>.Count;

    public static Narrow Indices => new(Vector<double>.Indices);

    [MethodImpl(Inline)]
    public static implicit operator Narrow(double value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static Narrow operator +(Narrow a, Narrow b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Narrow operator -(Narrow a, Narrow b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Narrow operator *(Narrow a, Narrow b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Narrow operator /(Narrow a, Narrow b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Narrow MulAdd(Narrow a, Narrow b, Narrow c) => new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Narrow Min(Narrow a, Narrow b) => new(Vector.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Narrow Max(Narrow a, Narrow b) => new(Vector.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Narrow MaxOfNumbers(Narrow a, Narrow b) => new(Vector.MaxNative(a.v, b.v));

    [MethodImpl(Inline)]
    public static Narrow Abs(Narrow a) => new(Vector.Abs(a.v));

    [MethodImpl(Inline)]
    public static Narrow Sqrt(Narrow a) => new(Vector.SquareRoot(a.v));

    [MethodImpl(Inline)]
    public static Narrow NegateIfOdd(Narrow a, Narrow key) =>
        new(a.v ^ Vector.AsVectorDouble(Vector.AsVectorInt64(key.v) << 63));

    [MethodImpl(Inline)]
    public static Narrow FromExponent(Narrow key) => new(Vector.AsVectorDouble(Vector.AsVectorInt64(key.v) << 52));

    [MethodImpl(Inline)]
    public static Narrow Log(Narrow a) => new(Vector.Log(a.v));

    [MethodImpl(Inline)]
    public static bool AllAtMost(Narrow a, Narrow b) => Vector.LessThanOrEqualAll(a.v, b.v);

    [MethodImpl(Inline)]
    public static int FirstEqual(Narrow a, Narrow b) => Vector.IndexOfWhereAllBitsSet(Vector.Equals(a.v, b.v));

    [MethodImpl(Inline)]
    public static double Sum(Narrow a) => Vector.Sum(a.v);

    [MethodImpl(Inline)]
    public static Narrow IfAtMost(Narrow a, Narrow b, Narrow then, Narrow otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThanOrEqual(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static double Largest(Narrow a)
    {
        var largest = a.v[0];
        for (var i = 1; i < Count; i++)
        {
            largest = double.MaxNative(largest, a.v[i]);
        }

        return largest;
    }

    [MethodImpl(Inline)]
    public static int Pack(Narrow values, Narrow keys, double* target)
    {
        var count = 0;
        for (var i = 0; i < Count; i++)
        {
            target[count] = values.v[i];
            count += keys.v[i] > 0 ? 1 : 0;
        }

        return count;
    }
}
