using System.Runtime.CompilerServices;
using McCub.Expressions;

namespace McCub.Kernels;

/// <summary>
/// The code of formulas with pair means. Each is first summed into a row behind the block's states, one partner after
/// another: the members fill the lanes and stay in the cache, and the partner is a uniform. So no sum depends on how
/// members are shared among threads.
/// </summary>
internal sealed unsafe class PairSum
{
    private const int Width = Kernel.Width;

    private static readonly Expr Share = Nodes.Leaf(Op.Copy, "(share)");

    private readonly int dimension;
    private readonly int rows;

    // The sums of each depth of nesting, and then the formulas themselves.
    private readonly Part[] parts;

    // In the memory: the uniforms, the partners, the rows, and each part's own.
    private readonly int partnersAt;
    private readonly int rowsAt;

    public PairSum(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        ImmutableArray<Expr> noises,
        List<List<Expr>> pairsByDepth
    )
    {
        List<Expr> pairs = [.. pairsByDepth.SelectMany(depth => depth)];
        ImmutableArray<Expr> known = [.. states, .. pairs.Select((_, i) => Notation.State($"(pair {i})"))];
        Kernel[] kernels =
        [
            .. pairsByDepth.Select(depth =>
                Kernel.Compiled([.. depth.Select(pair => Share * OfRows(pair.Left))], known, [])
            ),
            Kernel.Interpreted([.. formulas.Select(OfRows)], known, noises),
        ];
        Uniforms = [.. kernels.SelectMany(kernel => kernel.Uniforms).Where(leaf => leaf.Op != Op.Copy).Distinct()];
        (dimension, rows) = (states.Length, known.Length);
        partnersAt = Simd.Padded(Uniforms.Length);
        rowsAt = partnersAt + Simd.Padded(sizeof(Partners) / sizeof(double) + 1);
        MemorySize = rowsAt + rows * Width;
        parts = new Part[kernels.Length];
        for (var (i, row) = (0, dimension); i < kernels.Length; i++)
        {
            int[] copies = [.. states.Select(x => kernels[i].Uniforms.IndexOf(Algebra.CopyOf(x)))];
            int[] sources = [.. kernels[i].Uniforms.Select(leaf => Uniforms.IndexOf(leaf))];
            parts[i] = new(kernels[i], MemorySize, row, sources, copies);
            MemorySize += Simd.Padded(kernels[i].MemorySize);
            row += i < pairsByDepth.Count ? pairsByDepth[i].Count : 0;
        }

        Expr OfRows(Expr formula) =>
            Graph.Substitute(formula, node => node.Op == Op.Pair ? known[states.Length + pairs.IndexOf(node)] : null);
    }

    public ImmutableArray<Expr> Uniforms { get; }

    public int MemorySize { get; }

    /// <summary>The pair means outside all expectations, by how deeply others nest in them.</summary>
    public static List<List<Expr>> ByDepth(IReadOnlyList<Expr> formulas)
    {
        Dictionary<Expr, int> depths = [];
        var nodes = Graph.Order(formulas, node => !node.HasPair || Graph.IsMean(node));
        foreach (var node in nodes.Where(node => node.HasPair && !Graph.IsMean(node)))
        {
            depths[node] = node.Arguments.Max(depths.GetValueOrDefault) + (node.Op == Op.Pair ? 1 : 0);
        }

        var pairs = nodes.Where(node => node.Op == Op.Pair).GroupBy(pair => depths[pair]);
        return [.. pairs.OrderBy(depth => depth.Key).Select(depth => depth.ToList())];
    }

    public void Meet(double* memory, Partners partners) => *(Partners*)(memory + partnersAt) = partners;

    public void Run(double* states, double* noises, double* memory, double* results, int count)
    {
        var known = memory + rowsAt;
        new Span<double>(states, dimension * Width).CopyTo(new(known, dimension * Width));
        new Span<double>(known + dimension * Width, (rows - dimension) * Width).Clear();
        for (var i = 0; i < parts.Length - 1; i++)
        {
            Sum(parts[i], known, parts[i].Prepare(memory), *(Partners*)(memory + partnersAt), count);
        }

        parts[^1].Kernel.Run(known, noises, parts[^1].Prepare(memory), results, count);
    }

    /// <summary>A partner of negligible weight may have lost its way, and is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum(Part part, double* known, double* memory, Partners partners, int count)
    {
        var add = part.Kernel.Run;
        var share = memory + part.Kernel.Uniforms.IndexOf(Share);
        var copies = part.CopySlots;
        for (var j = 0; j < partners.Count; j++)
        {
            *share = partners.Share(j);
            for (var k = 0; k < copies.Length; k++)
            {
                if (copies[k] >= 0)
                {
                    memory[copies[k]] = partners.Coordinate(k, j);
                }
            }

            if (*share > 2 * Precision.NegligibleWeight)
            {
                add(known, noises: null, memory, known + part.FirstRow * Width, count);
            }
        }
    }

    /// <param name="Kernel">The code.</param>
    /// <param name="MemoryAt">Where its own memory starts.</param>
    /// <param name="FirstRow">The first row that it sums into.</param>
    /// <param name="Sources">For each of its uniforms, which of the whole code's that is, or -1.</param>
    /// <param name="CopySlots">For each state, which of its uniforms is the partner's, or -1.</param>
    private sealed record Part(Kernel Kernel, int MemoryAt, int FirstRow, int[] Sources, int[] CopySlots)
    {
        /// <summary>Its own memory, with the uniforms that the caller has set.</summary>
        public double* Prepare(double* memory)
        {
            for (var slot = 0; slot < Sources.Length; slot++)
            {
                memory[MemoryAt + slot] = Sources[slot] >= 0 ? memory[Sources[slot]] : 0;
            }

            return memory + MemoryAt;
        }
    }
}
