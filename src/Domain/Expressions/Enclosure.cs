namespace McCub.Expressions;

/// <summary>
/// Bounds on a number, with interval arithmetic. They tell a small value from rounding, and a bounded formula from one
/// that may not be.
/// </summary>
internal readonly record struct Enclosure(double Low, double High)
{
    private const double Rounding = 4e-16;

    public static Enclosure Anything => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The largest absolute value.</summary>
    public double Most => Math.Max(-Low, High);

    /// <summary>The smallest absolute value, which is 0 if the number may be.</summary>
    public double Least => Math.Max(0, Math.Max(Low, -High));

    public bool IsBounded => double.IsFinite(Most);

    private Enclosure Absolute => new(Least, Most);

    public static Enclosure operator +(Enclosure a, Enclosure b) => Hull(a.Low + b.Low, a.High + b.High);

    public static Enclosure operator -(Enclosure a, Enclosure b) => Hull(a.Low - b.High, a.High - b.Low);

    public static Enclosure operator *(Enclosure a, Enclosure b) =>
        Hull(Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High));

    public static Enclosure operator /(Enclosure a, Enclosure b) =>
        b.Least > 0 ? a * Hull(1 / b.Low, 1 / b.High) : Anything;

    public static Enclosure Around(double value, double radius) => Hull(value - radius, value + radius);

    /// <summary>Whether a formula is not positive for all values of its variables, as far as intervals show.</summary>
    public static bool MayVanish(Expr g) => !(Of([g], _ => Anything)[g].Low > 0);

    /// <summary>
    /// Bounds on every node of the formulas, given those on the states, time and outermost expectations.
    /// </summary>
    public static Dictionary<Expr, Enclosure> Of(IEnumerable<Expr> formulas, Func<Expr, Enclosure> leaf) =>
        InOrder(Graph.Surface(formulas), leaf);

    /// <summary>The same for nodes that are listed already, arguments first.</summary>
    public static Dictionary<Expr, Enclosure> InOrder(List<Expr> nodes, Func<Expr, Enclosure> leaf)
    {
        Dictionary<Expr, Enclosure> of = new(nodes.Count);
        foreach (var node in nodes)
        {
            of[node] = node.Op switch
            {
                Op.Constant => Hull(node.Value),
                Op.Time or Op.State or Op.Copy or Op.Mean => leaf(node),
                Op.Pair => of[node.Left],
                Op.Add => of[node.Left] + of[node.Right],
                Op.Multiply => of[node.Left] * of[node.Right],
                Op.Divide => of[node.Left] / of[node.Right],
                Op.Min or Op.Max => Hull(
                    Scalar.Apply(node.Op, of[node.Left].Low, of[node.Right].Low),
                    Scalar.Apply(node.Op, of[node.Left].High, of[node.Right].High)
                ),
                Op.Atan2 => Angles(of[node.Left], of[node.Right]),
                Op.Call => Call(node.Function!, [.. node.Arguments.Select(argument => of[argument])]),
                _ => of[node.Left].ImageUnder(node),
            };
        }

        return of;
    }

    /// <summary>How far these bounds reach beyond the others. It is not positive if they lie within.</summary>
    public double Beyond(Enclosure other) => Math.Max(High - other.High, other.Low - Low);

    /// <summary>The least bounds on these values, widened by their rounding. A NaN could be anything.</summary>
    public static Enclosure Hull(params ReadOnlySpan<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        return low <= high
            ? new(low * (1 - Math.Sign(low) * Rounding), high * (1 + Math.Sign(high) * Rounding))
            : Anything;
    }

    // An infinite bound is never attained, so 0 times it is 0.
    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    /// <summary>A box that keeps off the negative x-axis is seen between two of its corners.</summary>
    private static Enclosure Angles(Enclosure y, Enclosure x) =>
        x.Low > 0 || y.Least > 0
            ? Hull(
                Math.Atan2(y.Low, x.Low),
                Math.Atan2(y.Low, x.High),
                Math.Atan2(y.High, x.Low),
                Math.Atan2(y.High, x.High)
            )
            : Hull(-Math.PI, Math.PI);

    /// <summary>A delegate can only be sampled, which says something where its arguments are all but known.</summary>
    private static Enclosure Call(Coefficient function, Enclosure[] arguments)
    {
        var areNarrow = Array.TrueForAll(arguments, a => a.High - a.Low <= 1e-3 * (1 + a.Least));
        if (!areNarrow)
        {
            return Anything;
        }

        var lows = Array.ConvertAll(arguments, a => a.Low);
        var highs = Array.ConvertAll(arguments, a => a.High);
        return Hull(function(lows), function(highs));
    }

    private Enclosure ImageUnder(Expr f) =>
        f.Op switch
        {
            Op.Power or Op.Root when f.Value < 0 && Least == 0 => Anything,
            Op.Power when double.IsEvenInteger(f.Value) => Absolute.Monotone(x => Math.Pow(x, f.Value)),
            Op.Power => Monotone(x => Math.Pow(x, f.Value)),
            Op.Root => Monotone(x => Scalar.Root(x, f.Value)),
            Op.Exprel => Monotone(x => double.IsPositiveInfinity(x) ? x : Special.Exprel(x, (int)f.Value)),
            Op.Integral => Anything,
            Op.Sin => Wave(Math.Sin, crest: Math.PI / 2),
            Op.Cos => Wave(Math.Cos, crest: 0),
            Op.Tan when Meets(Math.PI / 2, Math.PI) => Anything,
            Op.Abs or Op.Cosh => Absolute.Monotone(x => Scalar.Apply(f.Op, x)),
            _ => Monotone(x => Scalar.Apply(f.Op, x)),
        };

    private Enclosure Monotone(Func<double, double> f) => Hull(f(Low), f(High));

    private Enclosure Wave(Func<double, double> f, double crest)
    {
        if (!IsBounded)
        {
            return new(-1, 1);
        }

        var top = Meets(crest, Math.Tau) ? 1 : f(Low);
        var bottom = Meets(crest + Math.PI, Math.Tau) ? -1 : f(Low);
        return Hull(f(Low), f(High), top, bottom);
    }

    /// <summary>Whether phase + k period is within the bounds for some whole k.</summary>
    private bool Meets(double phase, double period) =>
        Math.Ceiling((Low - phase) / period) <= Math.Floor((High - phase) / period);
}
