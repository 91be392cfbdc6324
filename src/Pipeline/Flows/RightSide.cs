using McCub.Kernels;

namespace McCub.Flows;

/// <summary>Where a right side is taken, and the factors of its drift and of its noise.</summary>
internal readonly record struct Instant(double Time, double Dt, double Dw);

/// <summary>The right side of the ODE of one block of nodes.</summary>
internal unsafe interface IRightSide
{
    /// <summary>Adds the field at some states to the target. Both have a row for each state.</summary>
    void Add(double* at, double* increments, Instant instant, double* target, int count);
}

/// <summary>A right side whose means are given as functions of time, so that no node depends on another.</summary>
internal sealed unsafe class GivenMeansSide : IRightSide, IDisposable
{
    private readonly StepInput input;
    private readonly double* memory;
    private readonly PinnedCloud? partners;

    public GivenMeansSide(StepInput input, Scratch scratch)
    {
        this.input = input;
        memory = input.Field.Kernel.Prepare(scratch);
        partners = PinnedCloud.For(input.Field.Kernel, memory, input.Partners);
    }

    public static int ScratchSize(StepInput input) => input.Field.Kernel.MemorySize;

    public void Add(double* at, double* increments, Instant instant, double* target, int count)
    {
        input.Field.Set(memory, input.Means, instant);
        input.Field.Kernel.Run(at, increments, memory, target, count);
    }

    public void Dispose() => partners?.Dispose();
}
