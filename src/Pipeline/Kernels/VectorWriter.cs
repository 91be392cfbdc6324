using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace McCub.Kernels;

/// <summary>The arguments of a <see cref="BlockCode"/>, by their numbers behind the delegate's target.</summary>
internal enum BlockArgument : short
{
    States = 1,
    Noises,
    Memory,
    Results,
    Count,
}

/// <summary>Where some doubles start: this many behind one of the pointers that a block's code is given.</summary>
internal sealed record BlockAddress(BlockArgument Pointer, int Start);

/// <summary>Writes the IL of vector loops over a block. Operands and results are on the evaluation stack.</summary>
internal sealed class VectorWriter(ILGenerator il, bool wide)
{
    private readonly Type vector = wide ? typeof(Vector512<double>) : typeof(Vector<double>);

    // Their methods are found by name, so trimming must keep them.
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    private readonly Type intrinsics = wide ? typeof(Vector512) : typeof(Vector);

    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    private readonly Type functions = wide ? typeof(Functions<Wide>) : typeof(Functions<Narrow>);
    private readonly int lanes = wide ? Wide.Count : Narrow.Count;
    private readonly LocalBuilder byteOffset = il.DeclareLocal(typeof(nint));

    public LocalBuilder DeclareVector() => il.DeclareLocal(vector);

    public void Load(LocalBuilder local) => il.Emit(OpCodes.Ldloc, local);

    public void Store(LocalBuilder local) => il.Emit(OpCodes.Stloc, local);

    public void Return() => il.Emit(OpCodes.Ret);

    /// <summary>Repeats the body for each vector of the block, after what is hoisted out of it.</summary>
    public void Loop(Action hoisted, Action body)
    {
        var top = il.DefineLabel();
        il.Emit(OpCodes.Ldc_I4_0);
        Store(byteOffset);
        hoisted();
        il.MarkLabel(top);
        body();

        // offset += one vector; repeat while offset < count doubles.
        Load(byteOffset);
        il.Emit(OpCodes.Ldc_I4, lanes * sizeof(double));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Dup);
        Store(byteOffset);
        Load(BlockArgument.Count);
        il.Emit(OpCodes.Ldc_I4, sizeof(double));
        il.Emit(OpCodes.Mul);
        il.Emit(OpCodes.Blt, top);
    }

    /// <summary>The vector of a row that the loop has reached.</summary>
    public void Load(BlockAddress row)
    {
        LoadAddressInLoop(row);
        il.Emit(OpCodes.Ldobj, vector);
    }

    /// <summary>Stores a value in the vector of a row that the loop has reached.</summary>
    public void Store(BlockAddress row, LocalBuilder value)
    {
        LoadAddressInLoop(row);
        Load(value);
        il.Emit(OpCodes.Stobj, vector);
    }

    /// <summary>Adds a value to the vector of a row that the loop has reached.</summary>
    public void AddTo(BlockAddress row, LocalBuilder value)
    {
        LoadAddressInLoop(row);
        Load(value);
        Load(row);
        Apply(Code.Add, arity: 2);
        il.Emit(OpCodes.Stobj, vector);
    }

    /// <summary>One double in every lane.</summary>
    public void Broadcast(BlockAddress number)
    {
        LoadAddress(number);
        il.Emit(OpCodes.Ldind_R8);
        CallIntrinsic("Create", typeof(double), arity: 1);
    }

    /// <summary><c>a &lt;= 0 ? 0 : b</c>.</summary>
    public void Gate(LocalBuilder a, LocalBuilder b)
    {
        Load(b);
        Load(a);
        il.Emit(OpCodes.Ldc_R8, 0.0);
        CallIntrinsic("Create", typeof(double), arity: 1);
        CallIntrinsic("LessThanOrEqual", vector, arity: 2);
        CallIntrinsic("AndNot", vector, arity: 2);
    }

    /// <summary>An operation that the framework's vectors have.</summary>
    public void Apply(Code code, int arity)
    {
        var name = code switch
        {
            Code.MulAdd => "MultiplyAddEstimate",
            Code.Sqrt when !wide => "SquareRoot",
            _ => code.ToString(),
        };
        CallIntrinsic(name, vector, arity);
    }

    /// <summary>One of <see cref="Functions{V}"/> on whole rows, or on their first vectors if it is uniform.</summary>
    public void CallFunction(Code code, BlockAddress argument, BlockAddress[] results, bool varies)
    {
        LoadAddress(argument);
        Array.ForEach(results, LoadAddress);
        if (varies)
        {
            Load(BlockArgument.Count);
            il.Emit(OpCodes.Ldc_I4, lanes);
            il.Emit(OpCodes.Div_Un);
        }
        else
        {
            il.Emit(OpCodes.Ldc_I4_1);
        }

        var name = code == Code.Sin ? nameof(Functions<>.SinCos) : code.ToString();
        il.Emit(OpCodes.Call, functions.GetMethod(name)!);
    }

    private void Load(BlockArgument argument) => il.Emit(OpCodes.Ldarg, (short)argument);

    private void LoadAddress(BlockAddress address)
    {
        Load(address.Pointer);
        AdvanceBy(address.Start);
    }

    private void LoadAddressInLoop(BlockAddress row)
    {
        Load(row.Pointer);
        Load(byteOffset);
        il.Emit(OpCodes.Add);
        AdvanceBy(row.Start);
    }

    private void AdvanceBy(int doubles)
    {
        il.Emit(OpCodes.Ldc_I4, doubles * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    /// <summary>Calls the overload that returns a vector, and whose parameters all have the given type.</summary>
    private void CallIntrinsic(string name, Type parameter, int arity)
    {
        var overloads = intrinsics
            .GetMethods()
            .Where(method => method.Name == name && method.GetParameters().Length == arity)
            .Select(OnDoubles);
        il.Emit(OpCodes.Call, overloads.First(Fits));

        [UnconditionalSuppressMessage(
            "Trimming",
            "IL2060",
            Justification = "No operation on vectors asks anything of its element type."
        )]
        static MethodInfo OnDoubles(MethodInfo method) =>
            method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(double)) : method;

        bool Fits(MethodInfo method) =>
            method.ReturnType == vector && method.GetParameters().All(p => p.ParameterType == parameter);
    }
}
