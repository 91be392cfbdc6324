using System.Runtime.CompilerServices;

namespace McCub.Kernels;

/// <summary>Runs a tape one instruction at a time, each as a vector loop over the block.</summary>
internal sealed unsafe class Interpreter<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Tape tape;
    private readonly Operation[] operations;
    private readonly Place[] places;

    private Interpreter(Tape tape, Schedule schedule)
    {
        this.tape = tape;
        operations = schedule.Operations;
        places = schedule.Places;
    }

    public static Routine Load(Tape tape)
    {
        var schedule = new Schedule(tape);
        return new(new Interpreter<V>(tape, schedule).Run, schedule.MemorySize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(double* states, double* noises, double* memory, double* results, int count)
    {
        foreach (ref readonly var operation in operations.AsSpan())
        {
            var instruction = operation.Instruction;
            var n = instruction.Varies ? count / V.Count : 1;
            var r = (V*)(memory + operation.Result.Offset);
            var a = (V*)(memory + operation.A.Offset);
            var b = (V*)(memory + operation.B.Offset);
            var c = (V*)(memory + operation.C.Offset);
            nint maskA = operation.A.Mask;
            nint maskB = operation.B.Mask;
            nint maskC = operation.C.Mask;
            switch (instruction.Code)
            {
                case Code.State:
                    new Span<V>(states + instruction.Index * Kernel.Width, n).CopyTo(new(r, n));
                    break;
                case Code.Noise:
                    new Span<V>(noises + instruction.Index * Kernel.Width, n).CopyTo(new(r, n));
                    break;
                case Code.Uniform:
                    *r = memory[instruction.Index];
                    break;
                case Code.Add:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = a[j & maskA] + b[j & maskB];
                    }
                    break;
                case Code.Multiply:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = a[j & maskA] * b[j & maskB];
                    }
                    break;
                case Code.MulAdd:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = V.MulAdd(a[j & maskA], b[j & maskB], c[j & maskC]);
                    }
                    break;
                case Code.Divide:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = a[j & maskA] / b[j & maskB];
                    }
                    break;
                case Code.Sqrt:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = V.Sqrt(a[j]);
                    }
                    break;
                case Code.Abs:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = V.Abs(a[j]);
                    }
                    break;
                case Code.Min:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = V.Min(a[j & maskA], b[j & maskB]);
                    }
                    break;
                case Code.Max:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = V.Max(a[j & maskA], b[j & maskB]);
                    }
                    break;
                case Code.Gate:
                    for (nint j = 0; j < n; j++)
                    {
                        r[j] = V.IfAtMost(a[j & maskA], 0, 0, b[j & maskB]);
                    }
                    break;
                case Code.Sin:
                    Functions<V>.SinCos(a, r, b, n);
                    break;
                case Code.Exp:
                    Functions<V>.Exp(a, r, n);
                    break;
                case Code.ExpM1:
                    Functions<V>.ExpM1(a, r, n);
                    break;
                case Code.Log:
                    Functions<V>.Log(a, r, n);
                    break;
                case Code.Log1P:
                    Functions<V>.Log1P(a, r, n);
                    break;
                case Code.Erf:
                    Functions<V>.Erf(a, r, n);
                    break;
                case Code.Erfc:
                    Functions<V>.Erfc(a, r, n);
                    break;
                case Code.Atan:
                    Functions<V>.Atan(a, r, n);
                    break;
                case Code.NormalCdf:
                    Functions<V>.NormalCdf(a, r, n);
                    break;
                case Code.Call:
                    CallDelegate(instruction, memory, (double*)r, n * V.Count);
                    break;
            }
        }

        AddResults(memory, results, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddResults(double* memory, double* results, int count)
    {
        for (var k = 0; k < tape.Results.Length; k++)
        {
            var place = places[tape.Results[k]];
            var row = (V*)(results + k * Kernel.Width);
            var value = (V*)(memory + place.Offset);
            for (nint j = 0; j < count / V.Count; j++)
            {
                row[j] += value[j & place.Mask];
            }
        }
    }

    private void CallDelegate(Instruction call, double* memory, double* result, int lanes)
    {
        var function = tape.Delegates[call.Index];
        var arguments = new double[call.Operands.Length];
        for (var lane = 0; lane < lanes; lane++)
        {
            for (var k = 0; k < arguments.Length; k++)
            {
                var place = places[call.Operands[k]];
                arguments[k] = memory[place.Offset + (lane & place.Mask)];
            }

            result[lane] = function(arguments);
        }
    }
}
