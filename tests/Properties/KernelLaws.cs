using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using McCub.Expressions;
using McCub.Kernels;
using McCub.Properties.Generators;
using static McCub.Notation;
using static McCub.Properties.Generators.Quantifiers;
using static McCub.Properties.Twin;

namespace McCub.Properties;

/// <summary>The vector kernels against <see cref="Math"/> and the scalar evaluator.</summary>
public class KernelLaws
{
    private const double Epsilon = 1.0 / (1L << 52);

    // Each function with the size below which its error is absolute, not relative. Exponentials flush to 0 below
    // 1e-307.
    private static readonly Dictionary<string, (Expr Formula, double Floor)> Functions = new()
    {
        ["sin"] = (Sin(X), 0.1),
        ["cos"] = (Cos(X), 0.1),
        ["atan"] = (Atan(X), 1e-290),
        ["exp"] = (Exp(X), 1e-290),
        ["log"] = (Log(X), 0),
        ["sinh"] = (Sinh(X), 1e-290),
        ["cosh"] = (Cosh(X), 0),
        ["tanh"] = (Tanh(X), 1e-290),
        ["normal cdf"] = (Algebra.Apply(Op.NormalCdf, X), 1),
        ["asin"] = (Asin(X), 1e-290),
        ["acos"] = (Acos(X), 0),
        ["asinh"] = (Asinh(0.25 * X), 1e-290),
        ["acosh"] = (Acosh(0.25 * X), 0),
        ["atanh"] = (Atanh(X), 1e-290),
        ["atan2 of y"] = (Algebra.Apply(Op.Atan2, X, -2), 1e-290),
        ["atan2 of x"] = (Algebra.Apply(Op.Atan2, -2, X), 1e-90),
        ["erf"] = (Erf(X), 1e-290),
        ["erfc"] = (Erfc(X), 1e-290),
        ["expm1"] = (ExpM1(X), 1e-290),
        ["log1p"] = (Log1P(X), 1e-290),
        ["sigmoid"] = (Sigmoid(X), 1e-290),
        ["softplus"] = (Softplus(X), 1e-290),
        ["exprel"] = (Exprel(X), 1e-290),
        ["exprel's second derivative"] = (Algebra.Exprel(X, 2), 1e-290),
        ["floor"] = (Floor(Max(Min(X, 1e15), -1e15)), 0),
        ["abs"] = (Abs(X), 0),
        ["min"] = (Min(X, 0.5), 0),
        ["max"] = (Max(0.5, X), 0),
        ["above 0"] = (Indicator(X > 0), 0),
        ["at least 0"] = (Indicator(X >= 0), 0),
        ["reciprocal"] = (1 / X, 0),
        ["power 7"] = (Pow(X, 7), 1e-290),
        ["power -3"] = (Pow(X, -3), 1e-290),
        ["sqrt"] = (Sqrt(X), 0),
        ["root 0"] = (Algebra.Root(X, 0), 0),
        ["root 2"] = (Algebra.Root(X, 2), 1e-290),
        ["root -1.5"] = (Pow(X, -1.5), 1e-290),
    };

    private static readonly double[] Special =
    [
        0,
        -0.0,
        1,
        -1,
        0.25,
        -0.25,
        0.5,
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.Epsilon,
        -double.Epsilon,
        1e-310,
        1e-300,
        double.MaxValue,
        double.MinValue,
        1e154,
        -1e154,
        8.5,
        -8.5,
        20,
        -20,
        707,
        -707,
        709.7,
        -709.7,
        711,
        -711,
        -746,
        Math.PI,
        Math.PI / 2,
        1e6,
        -1e6,
    ];

    public static TheoryData<string> FunctionNames => [.. Functions.Keys];

    /// <summary>Up to one block of points (x, y).</summary>
    private static Arbitrary<(double X, double Y)[]> Block =>
        Any.Pair(Any.Number(-1, 1), Any.Number(-1, 1)).Several(1, Kernel.Width);

    private static Arbitrary<Twin> ShallowOrDeep =>
        Any.Either([.. Enumerable.Range(0, 5).Select(depth => Any.Twin(depth, smooth: false))]);

    [Property(MaxTest = 1)]
    public Property Vector_and_scalar_evaluation_agree_at_every_tail_length()
    {
        var dice = new Dice(1);
        var points = Enumerable.Zip(dice.Several(Kernel.Width, -1, 1), dice.Several(Kernel.Width, -1, 1)).ToArray();
        return ForAll(Any.Twin(2, smooth: false).Several(12, 12), twins =>
            Assert.All(Enumerable.Range(1, Kernel.Width), count => AssertEveryEngineComputes(twins, points[^count..]))
        );
    }

    [Property(MaxTest = 60)]
    public Property Vector_and_scalar_evaluation_agree_on_any_formulas() =>
        ForAll(ShallowOrDeep.Several(1, 4), Block, AssertEveryEngineComputes);

    [Theory]
    [MemberData(nameof(FunctionNames))]
    public void A_function_is_right_to_a_few_roundings_at_every_size(string name)
    {
        var dice = new Dice(2);
        var ordinary = dice.Several(1024, -10, 10);
        var graded = dice.Several(1024, -40, 3).Order().Select(digits => dice.OneOf(-1, 1) * Math.Pow(10, digits));
        AssertWithinRoundings(name, [.. ordinary, .. graded]);
    }

    [Theory]
    [MemberData(nameof(FunctionNames))]
    public void A_function_treats_special_values_as_the_scalar_one_does(string name)
    {
        AssertWithinRoundings(name, Special);

        // A whole vector of one value can take another branch than a mixed one.
        AssertWithinRoundings(name, [.. Special.SelectMany(x => Enumerable.Repeat(x, Simd.Padding))]);
    }

    // A share gives an angle its sign, and its digits between 2 and the most.
    [Property(MaxTest = 30)]
    public Property Large_angles_lose_no_digits() =>
        ForAll(Any.OneOf(6, 7, 300), Any.Number(-1, 1).Several(Kernel.Width, Kernel.Width), (mostDigits, shares) =>
        {
            var angles = Array.ConvertAll(shares, Angle);
            AssertWithinRoundings("sin", angles);
            AssertWithinRoundings("cos", angles);

            double Angle(double share) => Math.CopySign(Math.Pow(10, 2 + (mostDigits - 2) * Math.Abs(share)), share);
        });

    // These two are ill-conditioned in places, so the bound is what a few roundings of the argument or its logarithm
    // would do.
    [Property(MaxTest = 30)]
    public Property The_tangent_and_fractional_powers_are_as_accurate_as_their_condition_allows() =>
        ForAll(
            Any.Number(-30, 30).Satisfying(x => x != 0).Several(Kernel.Width, Kernel.Width),
            Any.Number(-3, 3).Satisfying(p => !double.IsInteger(p)),
            (arguments, p) => Assert.All(Engines.Supported, engine =>
                {
                    var values = engine.Evaluate([Tan(X), Pow(X, p)], arguments, arguments);
                    foreach (var (i, x) in arguments.Index())
                    {
                        var tan = Math.Tan(x);
                        Assert.Equal(tan, values[0][i], 8 * Epsilon * (1 + tan * tan));

                        var power = x > 0 ? Math.Pow(x, p) : 0;
                        var condition = 1 + Math.Abs(p * Math.Log(Math.Abs(x)));
                        Assert.Equal(power, values[1][i], 8 * Epsilon * power * condition);
                    }
                })
        );

    [Property(MaxTest = 30)]
    public Property A_delegate_gets_each_nodes_own_arguments_in_order() =>
        ForAll(Any.Twin(2, smooth: true), Any.Twin(2, smooth: true), Block, (a, b, points) =>
        {
            var formula = Sin(Call(at => at[0] - 2 * at[1] + 3 * at[2], a.Formula, 0.25, b.Formula)) + Call(_ => 7);
            var kernel = Kernel.Compiled([formula], [X, Y], []);
            AssertComputes(kernel, (x, y) => Math.Sin(a.Value(x, y) - 0.5 + 3 * b.Value(x, y)) + 7, points);
        });

    // The terms come from a seed and do not shrink, because smaller ones would make a tape short enough to compile.
    [Property(MaxTest = 5)]
    public Property A_tape_too_long_to_compile_gives_the_same_values() =>
        ForAll(Any.Whole(0, 1000), Block, (seed, points) =>
        {
            var terms = Any.Twin(2, smooth: false).Generator.Sample(600, new Rnd((ulong)seed), size: 1);
            var average = terms.Aggregate((Expr)0, (sum, term) => sum + term.Formula) / terms.Length;
            var kernel = Kernel.Compiled([average], [X, Y], []);
            Assert.StartsWith("Interpreter", kernel.Run.Target!.GetType().Name);
            AssertComputes(kernel, (x, y) => terms.Average(term => term.Value(x, y)), points);
        });

    [Fact]
    public void An_expectation_is_the_weighted_sum_whatever_is_left_over_by_blocks_and_chunks()
    {
        var dice = new Dice(3);
        var expectations = new Expectations([E(Exp(X) * Y), E(Pow(X - E(X), 2)) + Time], [X, Y]);
        Assert.All([.. Enumerable.Range(1, 2 * Kernel.Width + 1), 4095, 4096, 4097, 10_001], count =>
        {
            var cloud = dice.Cloud(count, 2);
            var mean = cloud.Integral(p => p[0]);
            var values = expectations.Evaluate(Frontier.At(2, cloud), Workers.All);
            Assert.Equal(cloud.Integral(p => Math.Exp(p[0]) * p[1]), values[0], 1e-14);
            Assert.Equal(cloud.Integral(p => (p[0] - mean) * (p[0] - mean)) + 2, values[1], 1e-14);
        });
    }

    private static void AssertEveryEngineComputes(Twin[] twins, (double X, double Y)[] points)
    {
        var formulas = Array.ConvertAll(twins, twin => twin.Formula);
        var (x, y) = Columns(points);
        Assert.All(Engines.Supported, engine =>
        {
            var rows = engine.Evaluate(formulas, x, y);
            Assert.All(twins, (twin, k) => AssertValues(twin.Value, points, rows[k]));
        });
    }

    private static void AssertComputes(Kernel kernel, Func<double, double, double> f, (double X, double Y)[] points)
    {
        var (x, y) = Columns(points);
        var rows = Engines.Run(new(kernel.Run, kernel.MemorySize), kernel.Uniforms, 1, x, y);
        AssertValues(f, points, rows[0]);
    }

    private static (double[] X, double[] Y) Columns((double X, double Y)[] points) =>
        (Array.ConvertAll(points, point => point.X), Array.ConvertAll(points, point => point.Y));

    private static void AssertValues(Func<double, double, double> f, (double X, double Y)[] points, double[] values)
    {
        foreach (var (i, point) in points.Index())
        {
            var expected = f(point.X, point.Y);
            Assert.Equal(expected, values[i], 1e-12 * (1 + Math.Abs(expected)));
        }
    }

    private static void AssertWithinRoundings(string name, double[] arguments)
    {
        var (formula, floor) = Functions[name];
        var misses =
            from engine in Engines.Supported
            from block in arguments.Chunk(Kernel.Width)
            let values = engine.Evaluate([formula], block, block)[0]
            from i in Enumerable.Range(0, block.Length)
            let expected = Scalar.Evaluate(formula, _ => block[i])
            where !Agree(expected, values[i])
            select $"{block[i]}: {values[i]}, not {expected} ({engine})";
        Assert.Empty(misses);

        bool Agree(double expected, double actual) =>
            double.IsFinite(expected)
                ? Math.Abs(actual - expected) <= 16 * Epsilon * (floor + Math.Abs(expected))
                : expected.Equals(actual);
    }
}
