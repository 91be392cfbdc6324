namespace McCub.Kernels;

/// <summary>Takes one formula's values on a block of nodes. The row is padded, with nodes of weight 0.</summary>
internal delegate void RowReader(int formula, int firstNode, Span<double> values, ReadOnlySpan<double> weights);

/// <summary>The values of a kernel's formulas at the nodes of a cloud, computed as they are read.</summary>
/// <param name="kernel">The kernel.</param>
/// <param name="formulas">How many formulas it has.</param>
/// <param name="known">The values of the time and the expectations in them.</param>
/// <param name="nodes">The cloud.</param>
internal sealed class NodeValues(Kernel kernel, int formulas, Dictionary<Expr, double> known, Cloud nodes)
{
    private const int Width = Kernel.Width;

    // Chunks are the work of one thread at a time, and do not depend on the thread count.
    private readonly int chunkSize = kernel.HasPairs ? Width : 32 * Width;

    private readonly double[] uniforms =
    [
        .. kernel.Uniforms.Select(leaf => leaf.IsConstant ? leaf.Value : known[leaf]),
    ];

    public int Formulas => formulas;

    public Cloud Nodes => nodes;

    /// <summary>The nodes over which pair means are summed, if not these.</summary>
    public Cloud? Partners { get; init; }

    public int Chunks => (nodes.Count + chunkSize - 1) / chunkSize;

    /// <summary>For each formula, its value at every node.</summary>
    public double[][] ToArrays(Workers workers)
    {
        var arrays = new double[formulas][];
        for (var a = 0; a < formulas; a++)
        {
            arrays[a] = GC.AllocateUninitializedArray<double>(nodes.Count);
        }

        workers.For(Chunks, chunk => Read(chunk, Copy));
        return arrays;

        void Copy(int formula, int firstNode, Span<double> row, ReadOnlySpan<double> _)
        {
            var count = Math.Min(row.Length, nodes.Count - firstNode);
            row[..count].CopyTo(arrays[formula].AsSpan(firstNode));
        }
    }

    /// <summary>Runs the kernel on each block of a chunk in turn, and hands over every formula's row.</summary>
    public unsafe void Read(int chunk, RowReader read)
    {
        using var scratch = new Scratch((nodes.Dimension + formulas + 1) * Width + kernel.MemorySize);
        var memory = kernel.Prepare(scratch);
        uniforms.CopyTo(new Span<double>(memory, uniforms.Length));
        using var partners = PinnedCloud.For(kernel, memory, Partners ?? nodes);
        var states = scratch.Take(nodes.Dimension * Width);
        var values = scratch.Take(formulas * Width);
        var paddedWeights = new Span<double>(scratch.Take(Width), Width);

        var start = chunk * chunkSize;
        var end = Math.Min(start + chunkSize, nodes.Count);
        for (var first = start; first < end; first += Width)
        {
            var count = Math.Min(Width, end - first);
            Kernel.Load(nodes, first, count, states);
            var weights = nodes.Weights.AsSpan(first, count);
            if (count < Width)
            {
                paddedWeights.Clear();
                weights.CopyTo(paddedWeights);
                weights = paddedWeights;
            }

            new Span<double>(values, formulas * Width).Clear();
            kernel.Run(states, noises: null, memory, values, Simd.Padded(count));
            for (var a = 0; a < formulas; a++)
            {
                read(a, first, new Span<double>(values + a * Width, Simd.Padded(count)), weights);
            }
        }
    }
}
