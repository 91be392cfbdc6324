using System.Runtime.CompilerServices;

namespace McCub.Kernels;

/// <summary>Formulas as vector code that adds their values to rows of results.</summary>
internal sealed class Kernel
{
    /// <summary>The nodes in a block: enough to hide the cost of a call, few enough for the first cache.</summary>
    public const int Width = 128;

    private readonly double[] constants;

    private Kernel(Tape tape, Routine routine)
    {
        Run = routine.Run;
        MemorySize = routine.MemorySize;
        Uniforms = [.. tape.Uniforms];
        constants = [.. tape.Uniforms.Select(uniform => uniform.Value)];
    }

    public BlockCode Run { get; }

    public int MemorySize { get; }

    /// <summary>The leaves that all nodes share, in the order in which the code reads their values.</summary>
    public ImmutableArray<Expr> Uniforms { get; }

    /// <summary>Machine code, for formulas that are evaluated many times a step.</summary>
    public static Kernel Compiled(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        ImmutableArray<Expr> noises
    )
    {
        var tape = new Tape(formulas, states, noises);
        var compiles = RuntimeFeature.IsDynamicCodeCompiled && tape.Delegates.Count == 0 && Emitter.Fits(tape);
        return new(tape, compiles ? Emitter.Compile(tape, Simd.IsWide) : Interpret(tape));
    }

    /// <summary>Vector code that is ready at once, for formulas that are evaluated once a step.</summary>
    public static Kernel Interpreted(
        IReadOnlyList<Expr> formulas,
        ImmutableArray<Expr> states,
        params ImmutableArray<Expr> noises
    )
    {
        var tape = new Tape(formulas, states, noises);
        return new(tape, Interpret(tape));
    }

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

    private static Routine Interpret(Tape tape) =>
        Simd.IsWide ? Interpreter<Wide>.Load(tape) : Interpreter<Narrow>.Load(tape);
}
