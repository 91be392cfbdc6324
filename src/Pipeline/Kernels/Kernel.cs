using System.Runtime.CompilerServices;

namespace McCub.Kernels;

/// <summary>Formulas as vector code that adds their values to rows of results.</summary>
internal sealed class Kernel
{
    /// <summary>The nodes in a block: enough to hide the cost of a call, few enough for the first cache.</summary>
    public const int Width = 128;

    private readonly double[] constants;

    private readonly PairSum? pairSum;

    private Kernel(ImmutableArray<Expr> uniforms, Routine routine)
    {
        Run = routine.Run;
        MemorySize = routine.MemorySize;
        Uniforms = uniforms;
        constants = [.. uniforms.Select(uniform => uniform.Value)];
    }

    private unsafe Kernel(PairSum sum)
        : this(sum.Uniforms, new Routine(sum.Run, sum.MemorySize)) => pairSum = sum;

    /// <summary>Whether it sums over pairs, and so must <see cref="Meet"/> its partners before it runs.</summary>
    public bool HasPairs => pairSum is not null;

    public BlockCode Run { get; }

    public int MemorySize { get; }

    /// <summary>The leaves that all nodes share, in the order in which the code reads their values.</summary>
    public ImmutableArray<Expr> Uniforms { get; }

    /// <summary>Machine code, for formulas that are evaluated many times a step.</summary>
    public static Kernel Compiled(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        ImmutableArray<Expr> noises
    ) =>
        Of(formulas, states, noises, tape =>
            RuntimeFeature.IsDynamicCodeCompiled && tape.Delegates.Count == 0 && Emitter.Fits(tape)
                ? Emitter.Compile(tape, Simd.IsWide)
                : Interpret(tape)
        );

    /// <summary>Vector code that is ready at once, for formulas that are evaluated once a step.</summary>
    public static Kernel Interpreted(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        params ImmutableArray<Expr> noises
    ) => Of(formulas, states, noises, Interpret);

    /// <summary>Tells the code in this memory over which nodes its pair means are, if it has any.</summary>
    public unsafe void Meet(double* memory, Partners partners) => pairSum?.Meet(memory, partners);

    /// <summary>Takes the kernel's memory from scratch, with the constants filled in.</summary>
    public unsafe double* Prepare(Scratch scratch)
    {
        var memory = scratch.Take(MemorySize);
        constants.CopyTo(new Span<double>(memory, constants.Length));
        return memory;
    }

    /// <summary>Copies a run of nodes into the rows of a block, and pads each row with its last value.</summary>
    public static unsafe void Load(Cloud cloud, int first, int count, double* rows, int stride = Width)
    {
        for (var k = 0; k < cloud.Dimension; k++)
        {
            var row = new Span<double>(rows + k * stride, Simd.Padded(count));
            cloud.Coordinate(k).Slice(first, count).CopyTo(row);
            row[count..].Fill(row[count - 1]);
        }
    }

    private static Kernel Of(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        ImmutableArray<Expr> noises,
        Func<Tape, Routine> load
    )
    {
        if (PairSum.ByDepth(formulas) is [_, ..] pairs)
        {
            return new(new PairSum(formulas, states, noises, pairs));
        }

        var tape = new Tape(formulas, states, noises);
        return new([.. tape.Uniforms], load(tape));
    }

    private static Routine Interpret(Tape tape) =>
        Simd.IsWide ? Interpreter<Wide>.Load(tape) : Interpreter<Narrow>.Load(tape);
}
