using McCub.Expressions;

namespace McCub.Kernels;

// The functions that have no instruction of their own, in forms that keep all digits.
internal sealed partial class Tape
{
    // Adding this rounds to a whole number.
    private const double Shifter = 3L << 51;

    // The square of this is finite.
    private const double Large = 1e150;

    private int One => Uniform(1);

    private int Composed(Expr f, int a, int b) =>
        f.Op switch
        {
            Op.Sinh => Scale(0.5, Subtract(Emit(Code.ExpM1, a), Emit(Code.ExpM1, Negate(a)))),
            Op.Cosh => Scale(0.5, Add(Emit(Code.Exp, a), Emit(Code.Exp, Negate(a)))),
            Op.Tanh => Tanh(a),
            Op.Asin => Emit(Code.Atan, Over(a, Emit(Code.Sqrt, Times(Subtract(One, a), Add(One, a))))),
            Op.Acos => Scale(2, Emit(Code.Atan, Emit(Code.Sqrt, Over(Subtract(One, a), Add(One, a))))),
            Op.Asinh => WithSignOf(a, Asinh(Emit(Code.Abs, a))),
            Op.Acosh => Acosh(Subtract(a, One)),
            Op.Atanh => Scale(0.5, Subtract(Emit(Code.Log1P, a), Emit(Code.Log1P, Negate(a)))),
            Op.Atan2 => WithSignOf(a, Angle(Emit(Code.Abs, a), b)),
            Op.Sigmoid => Over(One, Add(One, Emit(Code.Exp, Negate(a)))),
            Op.Softplus => Add(
                Emit(Code.Max, a, Uniform(0)),
                Emit(Code.Log1P, Emit(Code.Exp, Negate(Emit(Code.Abs, a))))
            ),
            Op.Exprel => Exprel(a, (int)f.Value),
            Op.Round => Emit(Code.Add, Emit(Code.Add, a, Uniform(Shifter)), Uniform(-Shifter)),
            _ => throw new ArgumentOutOfRangeException(nameof(f)),
        };

    private int Times(int a, int b) => Emit(Code.Multiply, a, b);

    private int Over(int a, int b) => Emit(Code.Divide, a, b);

    private int IfPositive(int test, int yes, int no) =>
        Emit(Code.Add, Emit(Code.Gate, test, yes), Emit(Code.Gate, Subtract(One, Positive(test)), no));

    private int WithSignOf(int a, int size) => IfPositive(Negate(a), Negate(size), size);

    /// <summary>e / (e + 2) for e = exp(2a) - 1, capped where the quotient is 1 to rounding.</summary>
    private int Tanh(int a)
    {
        var e = Emit(Code.ExpM1, Emit(Code.Min, Scale(2, a), Uniform(40)));
        return Over(e, Emit(Code.Add, e, Uniform(2)));
    }

    /// <summary>log1p(a + a^2 / (1 + sqrt(1 + a^2))), for a that is not negative.</summary>
    private int Asinh(int a)
    {
        var capped = Emit(Code.Min, a, Uniform(Large));
        var share = Over(capped, Add(One, Emit(Code.Sqrt, Add(One, Times(capped, capped)))));
        return Emit(Code.Log1P, Add(a, Times(a, share)));
    }

    /// <summary>Of 1 + d.</summary>
    private int Acosh(int d) =>
        Emit(Code.Log1P, Add(d, Times(Emit(Code.Sqrt, d), Emit(Code.Sqrt, Add(d, Uniform(2))))));

    /// <summary>Of a point that is not below the x-axis.</summary>
    private int Angle(int y, int x)
    {
        var acute = Emit(Code.Gate, y, Emit(Code.Atan, Over(y, Emit(Code.Abs, x))));
        return IfPositive(Negate(x), Subtract(Uniform(Math.PI), acute), acute);
    }

    /// <summary>As <see cref="Special.Exprel"/>. The function itself needs no series.</summary>
    private int Exprel(int x, int order)
    {
        if (order == 0)
        {
            return IfPositive(Emit(Code.Abs, x), Over(Emit(Code.ExpM1, x), x), One);
        }

        var series = Enumerable
            .Range(0, Special.SeriesTerms)
            .Reverse()
            .Aggregate(Uniform(0), (sum, k) => Emit(Code.MulAdd, sum, x, Uniform(Special.ExprelTerm(k, order))));
        var inverse = Over(One, x);
        var (a, b) = (inverse, inverse);
        for (var k = 1; k <= order; k++)
        {
            (a, b) = (Times(Add(One, Scale(-k, a)), inverse), Times(Scale(-k, b), inverse));
        }

        var byParts = Subtract(Times(a, Emit(Code.Exp, x)), b);
        return IfPositive(Subtract(Uniform(Special.SeriesRadius), Emit(Code.Abs, x)), series, byParts);
    }
}
