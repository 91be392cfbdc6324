using McCub.Expressions;

namespace McCub.Kernels;

/// <summary>Formulas as straight-line code. Constants are inputs, so models of one shape share machine code.</summary>
internal sealed partial class Tape
{
    private readonly Dictionary<Expr, int> values = [];
    private readonly Dictionary<Expr, int> sines = [];
    private readonly Dictionary<Expr, int> squareRoots = [];

    /// <summary>Lowers formulas in the given states and noise increments. Every other leaf is a uniform.</summary>
    public Tape(IReadOnlyList<Expr> formulas, ImmutableArray<Expr> states, ImmutableArray<Expr> noises)
    {
        foreach (var node in Graph.Surface(formulas))
        {
            if (!values.ContainsKey(node))
            {
                values[node] = node.Op == Op.State ? Input(node, states, noises) : Lower(node);
            }
        }

        Results = [.. formulas.Select(formula => values[formula])];
    }

    public List<Instruction> Instructions { get; } = [];

    /// <summary>The instruction that holds each formula's value.</summary>
    public int[] Results { get; }

    public List<Expr> Uniforms { get; } = [];

    public List<Coefficient> Delegates { get; } = [];

    /// <summary>
    /// The instructions that some values need, in order, down to the caller's leaves.
    /// A product that was fused into a sum is often not among them.
    /// </summary>
    public List<int> Needed(IEnumerable<int> values, Func<Instruction, bool> isLeaf)
    {
        var needed = new bool[Instructions.Count];
        foreach (var value in values)
        {
            needed[value] = true;
        }

        for (var i = needed.Length - 1; i >= 0; i--)
        {
            if (needed[i] && !isLeaf(Instructions[i]))
            {
                foreach (var operand in Instructions[i].Operands)
                {
                    needed[operand] = true;
                }
            }
        }

        return [.. Enumerable.Range(0, needed.Length).Where(i => needed[i])];
    }

    private int Input(Expr variable, ImmutableArray<Expr> states, ImmutableArray<Expr> noises)
    {
        if (states.Contains(variable))
        {
            return Append(new(Code.State, [], states.IndexOf(variable), Varies: true));
        }

        if (noises.Contains(variable))
        {
            return Append(new(Code.Noise, [], noises.IndexOf(variable), Varies: true));
        }

        return Uniform(variable);
    }

    private int Lower(Expr f)
    {
        if (f.Op is Op.Constant or Op.Time or Op.Copy or Op.Mean)
        {
            return Uniform(f);
        }

        int[] operands = [.. f.Arguments.Select(argument => values[argument])];
        if (f.Op == Op.Call)
        {
            Delegates.Add(f.Function!);
            return Append(new(Code.Call, operands, Delegates.Count - 1, operands.Any(Varies)));
        }

        var a = operands[0];
        var b = operands[^1];
        return f.Op switch
        {
            Op.Add => Add(a, b),
            Op.Multiply => f.Gates.Aggregate(Emit(Code.Multiply, a, b), Gated),
            Op.Divide => f.Gates.Aggregate(Emit(Code.Divide, a, b), Gated),
            Op.Power => Power(a, f.Value),
            Op.Root => Root(f.Left, f.Value),
            Op.Sin => Sine(f.Left),
            Op.Cos => Cosine(f.Left),
            Op.Tan => Emit(Code.Divide, Sine(f.Left), Cosine(f.Left)),
            Op.Atan => Emit(Code.Atan, a),
            Op.Exp => Emit(Code.Exp, a),
            Op.Log => Emit(Code.Log, a),
            Op.ExpM1 => Emit(Code.ExpM1, a),
            Op.Log1P => Emit(Code.Log1P, a),
            Op.Erf => Emit(Code.Erf, a),
            Op.Erfc => Emit(Code.Erfc, a),
            Op.NormalCdf => Emit(Code.NormalCdf, a),
            Op.Abs => Emit(Code.Abs, a),
            Op.Min => Emit(Code.Min, a, b),
            Op.Max => Emit(Code.Max, a, b),
            Op.Positive => Positive(a),
            Op.NonNegative => NonNegative(a),
            _ => Composed(f, a, b),
        };
    }

    /// <summary>A sum, fused with a product that varies if either term is one.</summary>
    private int Add(int a, int b)
    {
        if (IsVaryingProduct(b))
        {
            return Fuse(product: b, term: a);
        }

        return IsVaryingProduct(a) ? Fuse(product: a, term: b) : Emit(Code.Add, a, b);
    }

    private int Gated(int value, Expr gate) => Emit(Code.Gate, Emit(Code.Abs, values[gate]), value);

    private bool IsVaryingProduct(int value) => Instructions[value] is { Code: Code.Multiply, Varies: true };

    private int Fuse(int product, int term)
    {
        var factors = Instructions[product].Operands;
        return Emit(Code.MulAdd, factors[0], factors[1], term);
    }

    private int Subtract(int a, int b) => Add(a, Negate(b));

    private int Negate(int a) => Scale(-1, a);

    private int Scale(double factor, int a) => Emit(Code.Multiply, Uniform(factor), a);

    // Written with the argument in it, so that NaN stays NaN.
    private int Positive(int a) => Emit(Code.Gate, a, Emit(Code.Min, Emit(Code.Add, a, Uniform(1)), Uniform(1)));

    private int NonNegative(int a) => Subtract(Uniform(1), Positive(Negate(a)));

    private int Power(int a, double exponent)
    {
        if (exponent == 1)
        {
            return a;
        }

        if (exponent < 1)
        {
            return Emit(Code.Divide, Uniform(1), Power(a, -exponent));
        }

        var half = Power(a, Math.Floor(exponent / 2));
        var square = Emit(Code.Multiply, half, half);
        return exponent % 2 == 0 ? square : Emit(Code.Multiply, square, a);
    }

    private int Root(Expr x, double exponent) =>
        exponent == 0 ? Positive(values[x]) : Emit(Code.Gate, values[x], PowerOfPositive(x, exponent));

    private int PowerOfPositive(Expr x, double exponent)
    {
        if (double.IsInteger(exponent))
        {
            return Power(values[x], exponent);
        }

        if (double.IsInteger(2 * exponent))
        {
            return Power(SquareRoot(x), 2 * exponent);
        }

        return Emit(Code.Exp, Scale(exponent, Emit(Code.Log, values[x])));
    }

    private int SquareRoot(Expr x)
    {
        if (!squareRoots.TryGetValue(x, out var root))
        {
            root = Emit(Code.Sqrt, values[x]);
            squareRoots[x] = root;
        }

        return root;
    }

    private int Sine(Expr x)
    {
        if (!sines.TryGetValue(x, out var sine))
        {
            sine = Emit(Code.Sin, values[x]);
            sines[x] = sine;
            Emit(Code.Cos, sine);
        }

        return sine;
    }

    private int Cosine(Expr x) => Sine(x) + 1;

    private int Uniform(Expr leaf)
    {
        if (!values.TryGetValue(leaf, out var value))
        {
            Uniforms.Add(leaf);
            value = Append(new(Code.Uniform, [], Uniforms.Count - 1, Varies: false));
            values[leaf] = value;
        }

        return value;
    }

    private int Emit(Code code, params int[] operands) => Append(new(code, operands, 0, operands.Any(Varies)));

    private bool Varies(int value) => Instructions[value].Varies;

    private int Append(Instruction instruction)
    {
        Instructions.Add(instruction);
        return Instructions.Count - 1;
    }
}
