using System.Buffers;
using System.Runtime.InteropServices;

namespace McCub;

/// <summary>Pooled, pinned memory for the life of one kernel call, handed out in aligned pieces. It is not cleared.</summary>
internal sealed unsafe class Scratch : IDisposable
{
    private const int Alignment = Simd.Padding * sizeof(double);
    private readonly double[] array;
    private readonly double* end;
    private PinnedGCHandle<double[]> pin;
    private double* next;

    /// <summary>Reserves room for pieces whose padded lengths add up to this many doubles.</summary>
    public Scratch(int doubles)
    {
        array = ArrayPool<double>.Shared.Rent(doubles + Simd.Padding);
        pin = new(array);
        next = (double*)(((nint)pin.GetAddressOfArrayData() + Alignment - 1) & ~(nint)(Alignment - 1));
        end = next + doubles;
    }

    public double* Take(int doubles)
    {
        var piece = next;
        next += Simd.Padded(doubles);
        return next <= end ? piece : throw new InvalidOperationException("More scratch was taken than reserved.");
    }

    public void Dispose()
    {
        pin.Dispose();
        ArrayPool<double>.Shared.Return(array);
    }
}
