using System.Diagnostics.CodeAnalysis;

namespace McCub.Expressions;

/// <summary>
/// The constructors of formulas, which simplify as they build. Each does a bounded amount of work, so
/// building time is proportional to size. A product carries its constant factor in front.
/// </summary>
internal static class Algebra
{
    private const int MostFactorsSearched = 8;

    public static Expr Sum(Expr a, Expr b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        var (p, x) = Split(a);
        var (q, y) = Split(b);
        return x == y ? Scale(p + q, x) : Nodes.Binary(Op.Add, a, b);
    }

    public static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Expr.Zero, Sum);

    public static Expr Product(Expr a, Expr b)
    {
        var (p, x) = Split(a);
        var (q, y) = Split(b);
        return Scale(p * q, ProductOfRemainders(x, y));
    }

    public static Expr Quotient(Expr a, Expr b)
    {
        if (a.IsConstant && b.IsConstant)
        {
            return a.Value / b.Value;
        }

        return a.IsZero || b.Is(1) ? a : Nodes.Binary(Op.Divide, a, b);
    }

    public static Expr Power(Expr x, Expr exponent) =>
        exponent switch
        {
            { IsConstant: false } => Expr.Exp(exponent * Expr.Log(x)),
            _ when x.IsConstant => Math.Pow(x.Value, exponent.Value),
            _ when !double.IsFinite(exponent.Value) => double.NaN,
            _ when double.IsInteger(exponent.Value) => WholePower(x, exponent.Value),
            _ => Root(x, exponent.Value),
        };

    public static Expr Root(Expr x, double exponent)
    {
        if (x.IsConstant)
        {
            return Scalar.Root(x.Value, exponent);
        }

        // A root of the states truncates by itself. Without the max(v, 0) that users guard it with, it has no kink.
        var isGuarded = x.Op == Op.Max && x.HasState && (x.Left.IsZero || x.Right.IsZero);
        return isGuarded ? Root(x.Left + x.Right, exponent) : Nodes.Unary(Op.Root, x, exponent);
    }

    /// <summary>The average over the member, and over the copy too if that is free.</summary>
    public static Expr Mean(Expr x) =>
        x.HasCopy ? Mean(Separation.OverCopy(x))
        : x.HasState ? Nodes.Unary(Op.Mean, x)
        : x;

    /// <summary>The average over the copy as a sum over pairs, whether or not the kernel separates.</summary>
    public static Expr Pair(Expr kernel) => kernel.HasCopy ? Nodes.Unary(Op.Pair, kernel) : kernel;

    public static Expr CopyOf(Expr state) => Nodes.Leaf(Op.Copy, state.Name);

    public static Expr Original(Expr copy) => Nodes.Leaf(Op.State, copy.Name);

    public static Expr Apply(Op function, Expr x) =>
        x.IsConstant ? Scalar.Apply(function, x.Value) : Nodes.Unary(function, x);

    public static Expr Apply(Op function, Expr a, Expr b) =>
        a.IsConstant && b.IsConstant ? Scalar.Apply(function, a.Value, b.Value) : Nodes.Binary(function, a, b);

    public static Expr Exprel(Expr x, double order) =>
        x.IsConstant ? Special.Exprel(x.Value, (int)order) : Nodes.Unary(Op.Exprel, x, order);

    public static Expr Extreme(Op op, Expr a, Expr b) => a == b ? a : Apply(op, a, b);

    public static Expr Call(Coefficient function, ImmutableArray<Expr> arguments) =>
        new(Op.Call, 0, "", arguments, function);

    /// <summary>The same operation on other arguments.</summary>
    public static Expr Rebuild(Expr node, ImmutableArray<Expr> arguments) =>
        node.Op switch
        {
            _ when node.Arguments.SequenceEqual(arguments) => node,
            Op.Mean => Mean(arguments[0]),
            Op.Pair => Pair(arguments[0]),
            Op.Add => Sum(arguments[0], arguments[1]),
            Op.Multiply => Product(arguments[0], arguments[1]),
            Op.Divide => Quotient(arguments[0], arguments[1]),
            Op.Power => Power(arguments[0], node.Value),
            Op.Root => Root(arguments[0], node.Value),
            Op.Min or Op.Max => Extreme(node.Op, arguments[0], arguments[1]),
            Op.Atan2 => Apply(node.Op, arguments[0], arguments[1]),
            Op.Exprel => Exprel(arguments[0], node.Value),
            Op.Integral => Nodes.Unary(node.Op, arguments[0]),
            Op.Call => Call(node.Function!, arguments),
            _ when node.IsOfLaw => Nodes.Binary(node.Op, arguments[0], arguments[1], node.Value),
            _ => Apply(node.Op, arguments[0]),
        };

    /// <summary>A formula as a constant times the rest. The rest of a constant is 1.</summary>
    public static (double Factor, Expr Remainder) Split(Expr x) =>
        x.Op switch
        {
            Op.Constant => (x.Value, Expr.One),
            Op.Multiply when x.Left.IsConstant => (x.Left.Value, x.Right),
            _ => (1, x),
        };

    private static Expr Scale(double factor, Expr x) =>
        factor switch
        {
            _ when x.IsConstant => factor * x.Value,
            0 => Expr.Zero,
            1 => x,
            _ => Nodes.Binary(Op.Multiply, factor, x),
        };

    private static Expr WholePower(Expr x, double exponent) =>
        exponent switch
        {
            0 => Expr.One,
            1 => x,
            > 0 when x.Op == Op.Root => Root(x.Left, x.Value * exponent),
            _ => Nodes.Unary(Op.Power, x, exponent),
        };

    private static Expr ProductOfRemainders(Expr x, Expr y)
    {
        // A constant remainder is 1.
        if (x.IsConstant || y.IsConstant)
        {
            return x.IsConstant ? y : x;
        }

        return TryMergePowers(x, y, out var product) ? product : Nodes.Binary(Op.Multiply, x, y);
    }

    /// <summary>
    /// The product with powers of one base merged, if it has any. This is what turns the sqrt(v) / sqrt(v) of an Ito
    /// correction into 1 where v is positive, and never into 0/0.
    /// </summary>
    private static bool TryMergePowers(Expr x, Expr y, [NotNullWhen(true)] out Expr? product)
    {
        product = null;
        List<Expr> factors = [];
        if (!TryListFactors(x, factors, MostFactorsSearched) || !TryListFactors(y, factors, MostFactorsSearched))
        {
            return false;
        }

        for (var i = 0; i < factors.Count; i++)
        {
            for (var j = i + 1; j < factors.Count; j++)
            {
                var (a, p) = AsPower(factors[i]);
                var (b, q) = AsPower(factors[j]);
                if (a == b && a.Op != Op.Multiply)
                {
                    var isTruncated = factors[i].Op == Op.Root || factors[j].Op == Op.Root;
                    factors[i] = isTruncated ? Root(a, p + q) : WholePower(a, p + q);
                    factors.RemoveAt(j);
                    product = factors.Aggregate(Product);
                    return true;
                }
            }
        }

        return false;
    }

    private static (Expr Base, double Exponent) AsPower(Expr x) =>
        x.Op == Op.Root || (x.Op == Op.Power && x.Value > 0) ? (x.Left, x.Value) : (x, 1);

    private static bool TryListFactors(Expr x, List<Expr> factors, int depth)
    {
        if (x.Op == Op.Multiply)
        {
            return depth > 0
                && TryListFactors(x.Left, factors, depth - 1)
                && TryListFactors(x.Right, factors, depth - 1);
        }

        factors.Add(x);
        return factors.Count <= MostFactorsSearched;
    }
}
