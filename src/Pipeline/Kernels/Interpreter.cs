using System.Runtime.CompilerServices;

namespace McCub;

/// <summary>Runs a tape one instruction at a time, each as a vector loop over the block.</summary>
internal sealed unsafe class Interpreter<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Tape tape;
    private readonly int[] order, offsets;
    private readonly int size;

    /// <summary>Gives each value a place in scratch memory, and reuses a row after its last reader.</summary>
    public Interpreter(Tape tape)
    {
        this.tape = tape;
        var live = tape.Live();
        order = [.. Enumerable.Range(0, live.Length).Where(i => live[i] || (i > 0 && live[i - 1] && tape.Instructions[i].Code == Code.Cos))];
        offsets = new int[live.Length];
        var lastUse = new int[live.Length];
        Array.ForEach(order, i => Array.ForEach(tape.Instructions[i].Operands, operand => lastUse[operand] = i));
        Array.ForEach(tape.Results, result => lastUse[result] = int.MaxValue);
        var free = new Stack<int>();
        foreach (var i in order)
        {
            var (_, operands, _, varies) = tape.Instructions[i];
            if (!varies || !free.TryPop(out offsets[i]))
            {
                offsets[i] = size;
                size += varies ? Kernel.Width : Simd.Padding;
            }

            foreach (var operand in operands.Distinct().Where(operand => lastUse[operand] == i && tape.Instructions[operand].Varies))
            {
                free.Push(offsets[operand]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* states, double* noises, double* uniforms, double* results, int count)
    {
        using var scratch = new Scratch(size);
        var memory = scratch.Take(size);
        foreach (var i in order)
        {
            var instruction = tape.Instructions[i];
            var (r, n, operands) = (offsets[i], instruction.Varies ? count / V.Count : 1, instruction.Operands);
            var result = (V*)(memory + r);
            if (instruction.Code == Code.Uniform)
            {
                *result = uniforms[instruction.Index];
            }
            else if (instruction.Code is Code.State or Code.Noise)
            {
                new Span<double>((instruction.Code == Code.State ? states : noises) + instruction.Index * Kernel.Width, count).CopyTo(new(result, count));
            }
            else if (instruction.Code == Code.Call)
            {
                Call(instruction, memory, (double*)result, n * V.Count);
            }
            else
            {
                var cosine = instruction.Code == Code.Sin ? (V*)(memory + offsets[i + 1]) : null;
                Apply(instruction.Code, Read(memory, operands[0]), Read(memory, operands[operands.Length / 2]), Read(memory, operands[^1]), result, cosine, n);
            }
        }

        for (var k = 0; k < tape.Results.Length; k++)
        {
            var row = (V*)(results + k * Kernel.Width);
            var value = Read(memory, tape.Results[k]);
            for (var j = 0; j < count / V.Count; j++)
            {
                row[j] += *value[j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(Code code, Operand a, Operand b, Operand c, V* r, V* cosine, int n)
    {
        var j = 0;
        switch (code)
        {
            case Code.Add: for (; j < n; j++) { r[j] = *a[j] + *b[j]; } break;
            case Code.Multiply: for (; j < n; j++) { r[j] = *a[j] * *b[j]; } break;
            case Code.MulAdd: for (; j < n; j++) { r[j] = V.MulAdd(*a[j], *b[j], *c[j]); } break;
            case Code.Divide: for (; j < n; j++) { r[j] = *a[j] / *b[j]; } break;
            case Code.Sqrt: for (; j < n; j++) { r[j] = V.Sqrt(*a[j]); } break;
            case Code.Abs: for (; j < n; j++) { r[j] = V.Abs(*a[j]); } break;
            case Code.Min: for (; j < n; j++) { r[j] = V.Min(*a[j], *b[j]); } break;
            case Code.Max: for (; j < n; j++) { r[j] = V.Max(*a[j], *b[j]); } break;
            case Code.Gate: for (; j < n; j++) { r[j] = V.IfAtMost(*a[j], 0, 0, *b[j]); } break;
            case Code.Sin: for (; j < n; j++) { Functions<V>.SinCos(a[j], r + j, cosine + j); } break;
            case Code.Exp: for (; j < n; j++) { Functions<V>.Exp(a[j], r + j); } break;
            case Code.ExpM1: for (; j < n; j++) { Functions<V>.ExpM1(a[j], r + j); } break;
            case Code.Log: for (; j < n; j++) { Functions<V>.Log(a[j], r + j); } break;
            case Code.Atan: for (; j < n; j++) { Functions<V>.Atan(a[j], r + j); } break;
            case Code.NormalCdf: for (; j < n; j++) { Functions<V>.NormalCdf(a[j], r + j); } break;
        }
    }

    private void Call(Instruction call, double* memory, double* result, int lanes)
    {
        var function = tape.Delegates[call.Index];
        var arguments = new double[call.Operands.Length];
        for (var lane = 0; lane < lanes; lane++)
        {
            for (var k = 0; k < arguments.Length; k++)
            {
                arguments[k] = *((double*)Read(memory, call.Operands[k])[lane / V.Count] + lane % V.Count);
            }

            result[lane] = function(arguments);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Operand Read(double* memory, int value) => new((V*)(memory + offsets[value]), tape.Instructions[value].Varies ? -1 : 0);

    /// <summary>A row, or with a mask of 0 one vector that stands for a whole row.</summary>
    private readonly struct Operand(V* start, nint mask)
    {
        public V* this[nint j] => start + (j & mask);
    }
}
