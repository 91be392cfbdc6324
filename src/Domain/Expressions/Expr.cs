using McCub.Expressions;

namespace McCub;

/// <summary>
/// A formula in states, time and expectations. Formulas are simplified as they are built and equal
/// ones are one object, so they compare by reference. <c>Notation</c> has the functions.
/// </summary>
public sealed partial class Expr
{
    /// <summary>The name of a time that stands for a value which a mistake in a text has left unknown.</summary>
    internal const string UnknownName = "?";

    private static long count;

    internal Expr(Op op, double value, string name, ImmutableArray<Expr> arguments, Coefficient? function = null)
    {
        Op = op;
        Value = value;
        Name = name;
        Arguments = arguments;
        Function = function;
        Id = Interlocked.Increment(ref count);
        HasOwnState = op is Op.State or Op.Pair or Op.Integral || IsOfLaw;
        HasCopy = op == Op.Copy;
        HasPair = op == Op.Pair;
        HasUnknown = op == Op.Time && name == UnknownName;
        foreach (var argument in arguments)
        {
            HasOwnState |= argument.HasOwnState && op != Op.Mean;
            HasCopy |= argument.HasCopy && op != Op.Pair;
            HasPair |= argument.HasPair;
            HasUnknown |= argument.HasUnknown;
            MeanDepth = Math.Max(MeanDepth, argument.MeanDepth + (op == Op.Mean ? 1 : 0));
        }

        IsGated = op switch
        {
            Op.Positive or Op.NonNegative => true,
            Op.Add => arguments.All(argument => argument.IsGated || argument.IsConstant),
            Op.Multiply => Left.IsGated || Right.IsGated,
            Op.Divide => Left.IsGated,
            Op.Power => value > 0 && Left.IsGated,
            _ => false,
        };
    }

    internal Op Op { get; }

    /// <summary>The value of a constant, the exponent of a power or root, an order, or a width of smoothing.</summary>
    internal double Value { get; }

    internal string Name { get; }

    internal ImmutableArray<Expr> Arguments { get; }

    /// <summary>The delegate of an <see cref="Op.Call"/>.</summary>
    internal Coefficient? Function { get; }

    internal long Id { get; }

    /// <summary>Whether a state occurs outside every expectation, so that the formula is random.</summary>
    internal bool HasState => HasOwnState || HasCopy;

    /// <summary>Whether it depends on the member itself.</summary>
    internal bool HasOwnState { get; }

    /// <summary>Whether it depends on the copy, and so is part of a kernel.</summary>
    internal bool HasCopy { get; }

    /// <summary>Whether a kernel that does not separate occurs anywhere, inside expectations too.</summary>
    internal bool HasPair { get; }

    internal bool HasUnknown { get; }

    /// <summary>How deeply expectations nest.</summary>
    internal int MeanDepth { get; }

    internal Expr Left => Arguments[0];

    internal Expr Right => Arguments[1];

    internal bool IsConstant => Op == Op.Constant;

    internal bool IsZero => Is(0);

    /// <summary>Whether it has no state and no expectation in it.</summary>
    internal bool IsOfTimeAlone => !HasState && MeanDepth == 0;

    /// <summary>Whether this node has a kink or a jump.</summary>
    internal bool IsSwitch => Op is Op.Abs or Op.Min or Op.Max || IsJump;

    /// <summary>Whether it can have a kink, a jump or an edge of which its values nearby give no sign.</summary>
    internal bool MayBeRough => IsSwitch || Op is Op.Root or Op.Call or Op.Round;

    /// <summary>
    /// Whether an indicator can switch it off. Then it is 0 times, or over, any value, even an overflow.
    /// </summary>
    internal bool IsGated { get; }

    /// <summary>The arguments that make this node 0 wherever they are 0, whatever the other one is.</summary>
    internal IEnumerable<Expr> Gates =>
        IsGated && Op is Op.Multiply or Op.Divide && !Left.IsConstant
            ? Arguments.Take(Op == Op.Divide ? 1 : 2).Where(argument => argument.IsGated)
            : [];

    /// <summary>The argument at whose zero this node has no finite limit, if it has one.</summary>
    internal Expr[] Poles =>
        Op switch
        {
            Op.Divide => [Right],
            Op.Power or Op.Root when Value < 0 => [Left],
            Op.Log => [Left],
            Op.Log1P => [1 + Left],
            Op.Atanh => [1 - Left * Left],
            _ => [],
        };

    /// <summary>Whether the mean of this node is a density or a quantile, and no weighted sum.</summary>
    internal bool IsOfLaw => Op is Op.Spike or Op.Fringe or Op.Joint or Op.Rank;

    internal bool IsExponential => Op is Op.Exp or Op.Sinh or Op.Cosh or Op.ExpM1 or Op.Exprel;

    internal bool IsWave => Op is Op.Sin or Op.Cos or Op.Tan;

    internal bool IsJump => Op is Op.Positive or Op.NonNegative;

    /// <summary>Whether it may have no finite value for some states.</summary>
    internal bool MayOverflow => HasState && (IsExponential || Poles.Any(g => g.HasState));

    /// <summary>For a switch, the formula at whose zero the kink or jump is.</summary>
    internal Expr SwitchingFunction => Arguments.Length == 2 ? Left - Right : Left;

    /// <summary>A constant.</summary>
    public static implicit operator Expr(double value) => Nodes.Constant(value);

    /// <summary>The sum.</summary>
    public static Expr operator +(Expr left, Expr right) => Algebra.Sum(left, right);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr left, Expr right) => Algebra.Sum(left, -right);

    /// <summary>The negation.</summary>
    public static Expr operator -(Expr operand) => Algebra.Product(-1, operand);

    /// <summary>The product.</summary>
    public static Expr operator *(Expr left, Expr right) => Algebra.Product(left, right);

    /// <summary>The quotient.</summary>
    public static Expr operator /(Expr left, Expr right) => Algebra.Quotient(left, right);

    /// <summary>The sum with a number, for languages that do not convert operands.</summary>
    public static Expr operator +(Expr left, double right) => left + (Expr)right;

    /// <inheritdoc cref="operator +(Expr, double)"/>
    public static Expr operator +(double left, Expr right) => (Expr)left + right;

    /// <summary>The difference with a number, for languages that do not convert operands.</summary>
    public static Expr operator -(Expr left, double right) => left - (Expr)right;

    /// <inheritdoc cref="operator -(Expr, double)"/>
    public static Expr operator -(double left, Expr right) => (Expr)left - right;

    /// <summary>The product with a number, for languages that do not convert operands.</summary>
    public static Expr operator *(Expr left, double right) => left * (Expr)right;

    /// <inheritdoc cref="operator *(Expr, double)"/>
    public static Expr operator *(double left, Expr right) => (Expr)left * right;

    /// <summary>The quotient with a number, for languages that do not convert operands.</summary>
    public static Expr operator /(Expr left, double right) => left / (Expr)right;

    /// <inheritdoc cref="operator /(Expr, double)"/>
    public static Expr operator /(double left, Expr right) => (Expr)left / right;

    /// <summary>The event that the left side is greater.</summary>
    public static Condition operator >(Expr left, Expr right) => new(Algebra.Apply(Op.Positive, left - right));

    /// <summary>The event that the left side is less.</summary>
    public static Condition operator <(Expr left, Expr right) => right > left;

    /// <summary>The event that the left side is greater or equal.</summary>
    public static Condition operator >=(Expr left, Expr right) => new(Algebra.Apply(Op.NonNegative, left - right));

    /// <summary>The event that the left side is less or equal.</summary>
    public static Condition operator <=(Expr left, Expr right) => right >= left;

    /// <summary>The formula as a model file would have it.</summary>
    public override string ToString() => Printer.Print(this);

    internal bool Is(double constant) => IsConstant && Value == constant;
}
