using System.Buffers;

namespace McCub.Kernels;

/// <summary>A cloud that stays where it is in memory, so that kernels can have it as their partners.</summary>
internal sealed unsafe class PinnedCloud(Cloud cloud) : IDisposable
{
    private MemoryHandle coordinates = cloud.Coordinates.AsMemory().Pin();
    private MemoryHandle weights = cloud.Weights.AsMemory().Pin();

    public Partners Partners =>
        new((double*)coordinates.Pointer, cloud.Count, (double*)weights.Pointer, cloud.Count, cloud.Mass);

    /// <summary>The cloud pinned and given to a kernel, unless that has no pair means.</summary>
    public static PinnedCloud? For(Kernel kernel, double* memory, Cloud cloud)
    {
        var pinned = kernel.HasPairs ? new PinnedCloud(cloud) : null;
        kernel.Meet(memory, pinned?.Partners ?? default);
        return pinned;
    }

    public void Dispose()
    {
        coordinates.Dispose();
        weights.Dispose();
    }
}
