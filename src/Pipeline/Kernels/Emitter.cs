using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace McCub;

/// <summary>Compiles a tape to one vector loop over the block, with all that does not vary hoisted before it.</summary>
internal sealed class Emitter
{
    private const int MostCached = 256;
    private const short States = 1, Noises = 2, Uniforms = 3, Results = 4, Count = 5;
    private static readonly ConcurrentDictionary<string, BlockCode> Cache = new();

    private readonly ILGenerator il;
    private readonly Type vector, intrinsics, functions;
    private readonly LocalBuilder[] values;

    // Functions work through these three, so that no other value has its address taken and leaves the registers.
    private readonly LocalBuilder argument, first, second, offset;

    private Emitter(ILGenerator il, Tape tape, bool wide)
    {
        this.il = il;
        (vector, intrinsics, functions) = wide
            ? (typeof(Vector512<double>), typeof(Vector512), typeof(Functions<Wide>))
            : (typeof(Vector<double>), typeof(Vector), typeof(Functions<Narrow>));
        values = [.. tape.Instructions.Select(_ => il.DeclareLocal(vector))];
        (argument, first, second, offset) = (il.DeclareLocal(vector), il.DeclareLocal(vector), il.DeclareLocal(vector), il.DeclareLocal(typeof(nint)));
    }

    public static BlockCode Compile(Tape tape, bool wide)
    {
        if (Cache.Count >= MostCached)
        {
            Cache.Clear();
        }

        var shape = string.Join(';', tape.Instructions.Select(i => $"{(int)i.Code} {i.Index} {string.Join(' ', i.Operands)}"));
        return Cache.GetOrAdd($"{wide} {string.Join(' ', tape.Results)};{shape}", _ =>
        {
            var pointer = typeof(double*);
            var method = new DynamicMethod("Field", null, [typeof(object), pointer, pointer, pointer, pointer, typeof(int)], typeof(Emitter).Module, skipVisibility: true);
            new Emitter(method.GetILGenerator(), tape, wide).Loop(tape, wide ? Wide.Count : Narrow.Count);
            return method.CreateDelegate<BlockCode>(Cache);
        });
    }

    private void Loop(Tape tape, int lanes)
    {
        var (live, top) = (tape.Live(), il.DefineLabel());
        Assign(varying: false);
        il.MarkLabel(top);
        Assign(varying: true);
        for (var k = 0; k < tape.Results.Length; k++)
        {
            Address(Results, k);
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldobj, vector);
            il.Emit(OpCodes.Ldloc, values[tape.Results[k]]);
            Intrinsic("Add", 2);
            il.Emit(OpCodes.Stobj, vector);
        }

        // offset += one vector; repeat while offset < count doubles.
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldc_I4, lanes * sizeof(double));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, offset);
        il.Emit(OpCodes.Ldarg, Count);
        il.Emit(OpCodes.Ldc_I4, sizeof(double));
        il.Emit(OpCodes.Mul);
        il.Emit(OpCodes.Blt, top);
        il.Emit(OpCodes.Ret);

        void Assign(bool varying)
        {
            foreach (var i in Enumerable.Range(0, live.Length).Where(i => live[i] && tape.Instructions[i].Varies == varying))
            {
                Push(tape.Instructions[i]);
                il.Emit(OpCodes.Stloc, values[i]);
            }
        }
    }

    private void Push(Instruction instruction)
    {
        var (code, operands, index, _) = instruction;
        switch (code)
        {
            case Code.State or Code.Noise:
                Address(code == Code.State ? States : Noises, index);
                il.Emit(OpCodes.Ldobj, vector);
                break;
            case Code.Uniform:
                il.Emit(OpCodes.Ldarg, Uniforms);
                il.Emit(OpCodes.Ldc_I4, index * sizeof(double));
                il.Emit(OpCodes.Add);
                il.Emit(OpCodes.Ldind_R8);
                Intrinsic("Create", 1);
                break;
            case Code.Gate:
                il.Emit(OpCodes.Ldloc, values[operands[1]]);
                il.Emit(OpCodes.Ldloc, values[operands[0]]);
                il.Emit(OpCodes.Ldc_R8, 0.0);
                Intrinsic("Create", 1);
                Intrinsic("LessThanOrEqual", 2);
                Intrinsic("AndNot", 2);
                break;
            case Code.Cos:
                il.Emit(OpCodes.Ldloc, second);
                break;
            case Code.Sin or Code.Exp or Code.ExpM1 or Code.Log or Code.Atan or Code.NormalCdf:
                Function(code, values[operands[0]]);
                break;
            default:
                Array.ForEach(operands, operand => il.Emit(OpCodes.Ldloc, values[operand]));
                Intrinsic(code == Code.MulAdd ? "MultiplyAddEstimate" : code == Code.Sqrt && intrinsics == typeof(Vector) ? "SquareRoot" : code.ToString(), operands.Length);
                break;
        }
    }

    private void Function(Code code, LocalBuilder x)
    {
        il.Emit(OpCodes.Ldloc, x);
        il.Emit(OpCodes.Stloc, argument);
        foreach (var local in code == Code.Sin ? new[] { argument, first, second } : [argument, first])
        {
            il.Emit(OpCodes.Ldloca, local);
            il.Emit(OpCodes.Conv_U);
        }

        il.Emit(OpCodes.Call, functions.GetMethod(code == Code.Sin ? "SinCos" : code.ToString())!);
        il.Emit(OpCodes.Ldloc, first);
    }

    private void Address(short rows, int row)
    {
        il.Emit(OpCodes.Ldarg, rows);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Ldc_I4, row * Kernel.Width * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    /// <summary>Calls the overload of a framework vector method that takes our vectors, or for Create a double.</summary>
    private void Intrinsic(string name, int arity)
    {
        var parameter = name == "Create" ? typeof(double) : vector;
        il.Emit(OpCodes.Call, intrinsics.GetMember(name).Cast<MethodInfo>()
            .Where(method => method.GetParameters().Length == arity)
            .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(double)) : method)
            .First(method => method.ReturnType == vector && method.GetParameters().All(p => p.ParameterType == parameter)));
    }
}
