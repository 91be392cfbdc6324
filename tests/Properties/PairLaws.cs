using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using McCub.Expressions;
using McCub.Switches;
using static McCub.Notation;

namespace McCub.Properties;

/// <summary>Pair means against plain double loops, and against their own expansions.</summary>
public class PairLaws
{
    private static readonly Expr X = State("x");
    private static readonly Expr Y = State("y");
    private static readonly Model Plane = Model.Ito(X.From(0).Follows(0), Y.From(0).Follows(0));

    // Each kernel, beside the same as a function of x, y, x' and y'.
    private static readonly Dictionary<
        string,
        (Expr Kernel, Func<double, double, double, double, double> Plain)
    > Separable = new()
    {
        ["sine"] = (Sin(Prime(X) - X - 0.3), (x, _, u, _) => Math.Sin(u - x - 0.3)),
        ["cube"] = (Pow(Prime(X) - X, 3), (x, _, u, _) => Math.Pow(u - x, 3)),
        ["product"] = ((Prime(Y) - Y) * Cos(2 * Prime(X) + X), (x, y, u, v) => (v - y) * Math.Cos(2 * u + x)),
        ["exponential"] = (Exp(Prime(X) * Prime(Y) - Y) + X, (x, y, u, v) => Math.Exp(u * v - y) + x),
        ["hyperbolic"] = (Sinh(X - Prime(Y)) * Cosh(Y + Prime(X)), (x, y, u, v) => Math.Sinh(x - v) * Math.Cosh(y + u)),
        ["quotient"] = ((X - Prime(X)) / (2 + Sin(Prime(Y))), (x, _, u, v) => (x - u) / (2 + Math.Sin(v))),
        ["square"] = (Pow(X * Prime(X) + Y * Prime(Y), 2), (x, y, u, v) => Math.Pow(x * u + y * v, 2)),
    };

    /// <summary>Points as (x, y, weight) in tenths, of any number up to three blocks.</summary>
    private static Arbitrary<int[][]> Clouds =>
        Arb.From(
            from count in Gen.Choose(1, 300)
            from points in Gen.Choose(-20, 20).ArrayOf(3).ArrayOf(count)
            select points,
            points => points.Length == 1 ? [] : [points[1..], points[..(points.Length / 2)]]
        );

    private static Arbitrary<string> Kernels => Gen.Elements<string>(Separable.Keys).ToArbitrary();

    [Property]
    public Property A_separable_kernel_gives_the_same_value_either_way() =>
        Prop.ForAll(Clouds, Kernels, (points, name) =>
        {
            var (kernel, plain) = Separable[name];
            var truth = Average(points, (x, y) => Math.Atan(Average(points, (u, v) => plain(x, y, u, v))));
            Assert.False(EPrime(kernel).HasPair);
            Assert.Equal(truth, On(points, E(Atan(EPrime(kernel)))), 1e-11);
            Assert.Equal(truth, On(points, E(Atan(Algebra.Pair(kernel)))), 1e-11);
        });

    [Property(MaxTest = 30)]
    public Property Pair_means_take_means_delegates_and_each_other_inside() => Prop.ForAll(Clouds, points =>
        {
            var inner = EPrime(Call(at => Math.Cos(at[0] * at[1]), Y, Prime(Y)));
            var formula = E(EPrime(Tanh(inner * Prime(X) + E(X))) / (1 + PPrime(Prime(X) <= X)));
            var mean = Average(points, (x, _) => x);
            var truth = Average(points, (x, y) =>
            {
                var own = Average(points, (_, v) => Math.Cos(y * v));
                return Average(points, (u, _) => Math.Tanh(own * u + mean))
                    / (1 + Average(points, (u, _) => u <= x ? 1 : 0));
            });
            Assert.Equal(truth, On(points, formula), 1e-12);
        });

    [Fact]
    public void A_polynomial_kernel_does_not_cancel_far_from_0()
    {
        int[][] points =
        [
            [10_000_000, 0, 0],
            [10_000_010, 0, 0],
        ];
        Assert.Equal(0.5, On(points, E(EPrime(Pow(Prime(X) - X, 4)))), 1e-9);
    }

    [Property(MaxTest = 30)]
    public Property An_odd_kernel_conserves_the_mean_and_another_does_not() => Prop.ForAll(Clouds, points =>
        {
            var r = Prime(X) - X;
            var before = On(points, E(X));
            Assert.Equal(before, MeanAfter(r * Exp(-r * r) / (2 + Y * Prime(Y) / 4)), 1e-12);
            Assert.InRange(MeanAfter(1 / (1 + r * r)) - before, 0.01, 1);

            double MeanAfter(Expr kernel)
            {
                var model = Model.Ito(X.From(0).Follows(EPrime(kernel)), Y.From(0).Follows(0));
                var moved = Steps.Drift(model)(FrontierOf(points), new(0, 0.5));
                return moved.Bind(frontier => model.Evaluate(E(X), frontier)).ThrowIfFail();
            }
        });

    [Property(MaxTest = 10)]
    public Property The_thread_count_changes_no_bit_of_a_sum_over_pairs() => Prop.ForAll(Clouds, points =>
        {
            var model = Model.Ito(X.From(0).Follows(EPrime(Tanh(Prime(Y) - X))), Y.From(0).Follows(X));
            Assert.Equal(Moved(threads: 1), Moved(threads: 4));

            Frontier Moved(int threads) =>
                Steps.Drift(model, new() { Threads = threads })(FrontierOf(points), new(0, 0.3)).ThrowIfFail();
        });

    // With a noise of E'[sin(x x')], the correction is half of it times E'[x' cos(x x')].
    [Property(MaxTest = 30)]
    public Property The_ito_correction_differentiates_in_the_members_own_state_only() => Prop.ForAll(Clouds, points =>
        {
            var model = Model.Stratonovich(X.From(0).Follows(0, EPrime(Sin(X * Prime(X)))), Y.From(0).Follows(0));
            var truth = Average(points, (x, _) =>
                Average(points, (u, _) => Math.Sin(x * u)) * Average(points, (u, _) => u * Math.Cos(x * u)) / 2
            );
            Assert.Equal(truth, On(points, E(model.Drift(Calculus.Ito).ThrowIfFail()[0])), 1e-12);
        });

    [Fact]
    public void The_compact_step_has_no_moment_below_its_order()
    {
        var step = StepProfile.Compact.Step(X);
        double[] grid = [.. Enumerable.Range(0, 1201).Select(i => (i - 600) / 100.0)];
        var slopes = Array.ConvertAll(grid, s => Scalar.Evaluate(Derivatives.Partial(step, X), _ => s));
        Assert.Equal(1, Moment(0), 1e-9);
        Assert.All(Enumerable.Range(1, StepProfile.Order - 1), k => Assert.Equal(0, Moment(k), 1e-9));
        Assert.True(Math.Abs(Moment(StepProfile.Order)) > 1e-8);

        double Moment(int k) => grid.Zip(slopes, (s, slope) => Math.Pow(s / 6, k) * slope / 100).Sum();
    }

    private static double Weight(int[] point) => 1 + Math.Abs(point[2]);

    private static double Average(int[][] points, Func<double, double, double> f) =>
        points.Sum(point => Weight(point) * f(point[0] / 10.0, point[1] / 10.0)) / points.Sum(Weight);

    private static Frontier FrontierOf(int[][] points)
    {
        var places = points.Select(point => new[] { point[0] / 10.0, point[1] / 10.0 });
        return Frontier.At(0, Cloud.From(places, points.Select(Weight)).ThrowIfFail());
    }

    private static double On(int[][] points, Expr formula) => Plane.Evaluate(formula, FrontierOf(points)).ThrowIfFail();
}
