using System.Collections.Concurrent;
using System.Reflection.Emit;

namespace McCub.Kernels;

/// <summary>
/// Compiles a tape to vector loops over the block, with all that does not vary hoisted before them. A call inside a
/// loop would spill every register, so each elementary function runs on a whole row, between the loops.
/// </summary>
internal sealed class Emitter
{
    // Beyond either of these the JIT stops optimising, and its time grows faster than the code.
    private const int LongestTape = 800;
    private const int MostLocals = 2000;

    private const int MostCached = 256;
    private static readonly ConcurrentDictionary<string, Routine> Cache = new();

    private readonly VectorWriter writer;
    private readonly Tape tape;

    /// <summary>The row of each function's values in the kernel's memory, behind the uniforms.</summary>
    private readonly Dictionary<int, BlockAddress> functionRows = [];
    private readonly int memorySize;

    private Emitter(VectorWriter writer, Tape tape)
    {
        this.writer = writer;
        this.tape = tape;
        memorySize = Simd.Padded(tape.Uniforms.Count);
        for (var i = 0; i < tape.Instructions.Count; i++)
        {
            if (Pass.IsFunction(tape.Instructions[i]))
            {
                functionRows[i] = new(BlockArgument.Memory, memorySize);
                memorySize += Kernel.Width;
            }
        }
    }

    /// <summary>
    /// Whether a tape's code is small enough to compile. Each loop computes anew what it shares with others, so a
    /// short tape can need as many locals as its depth times its length, and they all take room on the stack.
    /// </summary>
    public static bool Fits(Tape tape) =>
        tape.Instructions.Count <= LongestTape && Pass.Of(tape).Sum(pass => pass.Locals.Count) < MostLocals;

    public static Routine Compile(Tape tape, bool wide)
    {
        if (Cache.Count >= MostCached)
        {
            Cache.Clear();
        }

        return Cache.GetOrAdd($"{wide} {Shape(tape)}", _ => Emit(tape, wide));
    }

    /// <summary>All that the machine code depends on. The values of constants are no part of it.</summary>
    private static string Shape(Tape tape)
    {
        var instructions = tape.Instructions.Select(i => $"{(int)i.Code} {i.Index} {string.Join(' ', i.Operands)}");
        return $"{string.Join(' ', tape.Results)};{string.Join(';', instructions)}";
    }

    private static Routine Emit(Tape tape, bool wide)
    {
        // A delegate with a target is called faster than one without, so the method takes an object that it ignores.
        var pointer = typeof(double*);
        Type[] parameters = [typeof(object), pointer, pointer, pointer, pointer, typeof(int)];
        var method = new DynamicMethod("Field", typeof(void), parameters, typeof(Emitter).Module, skipVisibility: true);
        var emitter = new Emitter(new VectorWriter(method.GetILGenerator(), wide), tape);
        var passes = Pass.Of(tape);
        passes[..^1].ForEach(emitter.WriteFunctions);
        emitter.WriteResults(passes[^1]);
        return new(method.CreateDelegate<BlockCode>(target: Cache), emitter.memorySize);
    }

    private static BlockAddress Row(BlockArgument rows, int index) => new(rows, index * Kernel.Width);

    /// <summary>One loop finds the arguments of all the calls of a depth.</summary>
    private void WriteFunctions(Pass pass)
    {
        var computed = pass.Calls.FindAll(call => !Pass.TakesState(tape, call));
        WriteLoop(pass, (k, value) => writer.Store(functionRows[computed[k]], value));
        pass.Calls.ForEach(WriteCall);
    }

    private void WriteResults(Pass pass)
    {
        WriteLoop(pass, (k, value) => writer.AddTo(Row(BlockArgument.Results, k), value));
        writer.Return();
    }

    /// <summary>One loop that computes a pass's values, and hands over each with its place in their list.</summary>
    private void WriteLoop(Pass pass, Action<int, LocalBuilder> store)
    {
        var (values, needed, _) = pass;
        if (values.Count == 0)
        {
            return;
        }

        var locals = needed.ToDictionary(i => i, _ => writer.DeclareVector());
        writer.Loop(hoisted: () => AssignAll(varying: false), Body);

        void Body()
        {
            AssignAll(varying: true);
            for (var k = 0; k < values.Count; k++)
            {
                store(k, locals[values[k]]);
            }
        }

        void AssignAll(bool varying)
        {
            foreach (var value in needed.FindAll(i => tape.Instructions[i].Varies == varying))
            {
                WriteValue(value, locals);
                writer.Store(locals[value]);
            }
        }
    }

    private void WriteValue(int value, Dictionary<int, LocalBuilder> locals)
    {
        var instruction = tape.Instructions[value];
        if (Pass.IsFunction(instruction))
        {
            writer.Load(functionRows[value]);
            return;
        }

        var operands = instruction.Operands;
        switch (instruction.Code)
        {
            case Code.State:
                writer.Load(Row(BlockArgument.States, instruction.Index));
                break;
            case Code.Noise:
                writer.Load(Row(BlockArgument.Noises, instruction.Index));
                break;
            case Code.Uniform:
                writer.Broadcast(new(BlockArgument.Memory, instruction.Index));
                break;
            case Code.Gate:
                writer.Gate(locals[operands[0]], locals[operands[1]]);
                break;
            default:
                Array.ForEach(operands, operand => writer.Load(locals[operand]));
                writer.Apply(instruction.Code, operands.Length);
                break;
        }
    }

    /// <summary>A function reads a state where it stands, and any other argument from the row of its result.</summary>
    private void WriteCall(int call)
    {
        var instruction = tape.Instructions[call];
        var row = functionRows[call];
        var operand = tape.Instructions[Pass.ArgumentOf(tape, call)];
        var argument = Pass.TakesState(tape, call) ? Row(BlockArgument.States, operand.Index) : row;
        BlockAddress[] results = instruction.Code == Code.Sin ? [row, functionRows[call + 1]] : [row];
        writer.CallFunction(instruction.Code, argument, results, instruction.Varies);
    }
}
