using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace McCub.Kernels;

/// <summary>Eight lanes of AVX-512.</summary>
internal readonly unsafe struct Wide(Vector512<double> lanes) : ILanes<Wide>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> v = lanes;

    public static int Count => Vector512<double>.Count;

    public static Wide Indices => new(Vector512<double>.Indices);

    [MethodImpl(Inline)]
    public static implicit operator Wide(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Wide operator +(Wide a, Wide b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Wide operator -(Wide a, Wide b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Wide operator *(Wide a, Wide b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Wide operator /(Wide a, Wide b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Wide MulAdd(Wide a, Wide b, Wide c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Wide Min(Wide a, Wide b) => new(Vector512.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Wide Max(Wide a, Wide b) => new(Vector512.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Wide MaxOfNumbers(Wide a, Wide b) => new(Vector512.MaxNative(a.v, b.v));

    [MethodImpl(Inline)]
    public static Wide Abs(Wide a) => new(Vector512.Abs(a.v));

    [MethodImpl(Inline)]
    public static Wide Sqrt(Wide a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Wide NegateIfOdd(Wide a, Wide key) => new(a.v ^ (key.v.AsInt64() << 63).AsDouble());

    [MethodImpl(Inline)]
    public static Wide FromExponent(Wide key) => new((key.v.AsInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Wide Log(Wide a) => new(Vector512.Log(a.v));

    [MethodImpl(Inline)]
    public static bool AllAtMost(Wide a, Wide b) => Vector512.LessThanOrEqualAll(a.v, b.v);

    [MethodImpl(Inline)]
    public static int FirstEqual(Wide a, Wide b) => Vector512.IndexOfWhereAllBitsSet(Vector512.Equals(a.v, b.v));

    [MethodImpl(Inline)]
    public static double Sum(Wide a) => Vector512.Sum(a.v);

    [MethodImpl(Inline)]
    public static Wide IfAtMost(Wide a, Wide b, Wide then, Wide otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static double Largest(Wide a)
    {
        var half = Vector256.MaxNative(a.v.GetLower(), a.v.GetUpper());
        var quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        return double.MaxNative(quarter[0], quarter[1]);
    }

    [MethodImpl(Inline)]
    public static int Pack(Wide values, Wide keys, double* target)
    {
        var kept = Vector512.GreaterThan(keys.v, Vector512<double>.Zero);
        Avx512F.Compress(Vector512<double>.Zero, kept, values.v).Store(target);
        return BitOperations.PopCount(kept.ExtractMostSignificantBits());
    }
}
