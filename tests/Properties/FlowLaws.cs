using FsCheck;
using FsCheck.Xunit;
using McCub.Kernels;
using McCub.Properties.Generators;
using static McCub.Notation;
using static McCub.Properties.Generators.Quantifiers;
using static McCub.Properties.Twin;
using static McCub.Steps;

namespace McCub.Properties;

/// <summary>The ODEs along cubature paths, against a plain solver and closed forms.</summary>
public class FlowLaws
{
    private static readonly MeanCurve Cosine = (_, _, _) => (MeanPath)((_, t) => Math.Cos(t));

    private delegate double[] PlainField(double time, double[] state, double[] velocity);

    /// <summary>A time in a step of unit length, which is often its start or its middle.</summary>
    private static Arbitrary<double> Onset =>
        Any.Either(Any.Exactly(0.0), Any.Exactly(0.5), Any.Number(0, 1), Any.Number(0, 1), Any.Number(0, 1));

    [Property(MaxTest = 15)]
    public Property A_child_is_where_a_plain_solver_takes_its_parent_along_its_path() =>
        ForAll(
            Any.Twin(1, smooth: true).Several(6, 6),
            Any.OneOf(3, 5, 7),
            Any.Cloud(2, 2, dimension: 2),
            Any.Number(0.501, 0.7),
            (f, degree, parents, end) =>
            {
                var model = Model.Stratonovich(
                    X.From(0).Follows(Sin(f[0].Formula + Time), Sin(f[1].Formula), E(Y) * Cos(f[2].Formula)),
                    Y.From(0).Follows(E(Y) * Sin(f[3].Formula), Cos(f[4].Formula - Time), Sin(f[5].Formula))
                );
                AssertFollows(model, Cubature.Of(degree, 2).ThrowIfFail(), parents, new(0.5, end), Field);

                double[] Field(double t, double[] z, double[] w)
                {
                    var v = Array.ConvertAll(f, twin => twin.Value(z[0], z[1]));
                    return
                    [
                        Math.Sin(v[0] + t) + Math.Sin(v[1]) * w[0] + Math.Cos(t) * Math.Cos(v[2]) * w[1],
                        Math.Cos(t) * Math.Sin(v[3]) + Math.Cos(v[4] - t) * w[0] + Math.Sin(v[5]) * w[1],
                    ];
                }
            }
        );

    [Property(MaxTest = 15)]
    public Property Segments_of_a_users_path_may_have_any_durations() =>
        ForAll(
            Any.Number(0.05, 0.95),
            Any.Number(-1, 1).Several(2, 2),
            Any.Cloud(3, 3, dimension: 1),
            (share, w, parents) =>
            {
                CubaturePath bent = new(0.3, [new(share, [w[0]]), new(1 - share, [w[1]])]);
                CubaturePath straight = new(0.7, [new(1, [-w[0]])]);
                var cubature = Cubature.From([bent, straight]).ThrowIfFail();
                var varying = Model.Stratonovich(X.From(0).Follows(Time - X, Cos(X)));
                var constant = Model.Stratonovich(X.From(0).Follows(2, 3));
                AssertFollows(varying, cubature, parents, new(1, 1.3), (t, z, v) => [t - z[0] + Math.Cos(z[0]) * v[0]]);
                AssertFollows(constant, cubature, parents, new(1, 1.3), (_, _, v) => [2 + 3 * v[0]]);
            }
        );

    // dx = -x dt + x o dW has the flow x exp(w - t), and the paths of degree 3 end at w = +-sqrt(t).
    [Fact]
    public void Every_node_is_moved_whatever_is_left_over_by_vectors_blocks_and_jobs()
    {
        var dice = new Dice(1);
        var step = Branch(Model.Stratonovich(X.From(0).Follows(-X, X)), Cubature.Degree3(1), Cosine);
        Assert.All([.. Enumerable.Range(1, Kernel.Width + 9), 511, 512, 513, 1025], count =>
        {
            var parents = dice.Cloud(count, 1);
            var children = step(Frontier.At(0, parents), new(0, 0.25)).ThrowIfFail().Nodes;
            var expected = parents.Coordinates.SelectMany(x => new[] { x * Math.Exp(0.25), x * Math.Exp(-0.75) });
            Plain.AssertClose(expected.Order(), children.Coordinates.Order(), 1e-10);
        });
    }

    // dx = (1 + x^2) dt from 0 is tan(t). The ledger sums local errors, which this flow magnifies by up to 1 +
    // tan(1)^2.
    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void The_ledger_covers_the_error_and_both_follow_the_tolerance(double tolerance)
    {
        var model = Model.Stratonovich(X.From(0).Follows(1 + X * X));
        var step = Branch(model, Cubature.Degree3(0), Cosine, new() { OdeTolerance = tolerance });
        var last = model.Run(Plain.Uniform(1, 1), step);
        var error = Math.Abs(last.Nodes.Point(0)[0] / Math.Tan(1) - 1);
        var magnification = 1 + Math.Tan(1) * Math.Tan(1);
        Assert.InRange(error, 0, last.Ledger.OdeError * magnification + 1e-13);
        Assert.InRange(last.Ledger.OdeError, 0, 10 * tolerance);
    }

    [Property(MaxTest = 20)]
    public Property The_accuracy_does_not_depend_on_the_units_of_a_state() =>
        ForAll(Any.Magnitude(1e-30, 1e30), unit =>
            Assert.Equal(Math.Tan(1), EndOfX(X.From(0).Follows(unit + X * X / unit), Y.From(1).Follows(0)) / unit, 1e-9)
        );

    // The integrals over [0, 1] of a step, a ramp and a root that start at c.
    [Property(MaxTest = 50)]
    public Property A_jump_or_kink_is_found_wherever_it_lies_in_a_step_even_by_a_state_at_rest() => ForAll(Onset, c =>
        {
            var x = X.From(0);
            Assert.Equal(1 - c, EndOfX(x.Follows(Indicator(Time > c))), 1e-6);
            Assert.Equal(1 - c, EndOfX(x.Follows(Call(at => at[0] > c ? 1 : 0, Time))), 1e-6);
            Assert.Equal((1 - c) * (1 - c) / 2, EndOfX(x.Follows(Max(Y - c, 0)), Y.From(0).Follows(1)), 1e-6);
            Assert.Equal(Math.Pow(1 - c, 1.1) / 1.1, EndOfX(x.Follows(Pow(Time - c, 0.1))), 1e-6);
        });

    // Without noise y equals its mean, so x stays at 0 but for rounding, which no step size makes smooth.
    [Property(MaxTest = 20)]
    public Property A_state_that_only_rounding_moves_stays_at_rest() =>
        ForAll(Any.Number(-1, 1), Any.Number(0.1, 2), (start, speed) =>
        {
            var model = Model.Stratonovich(X.From(0).Follows(Y - E(Y)), Y.From(start).Follows(speed));
            var last = model.Run(Plain.Uniform(1, 8), Branch(model, Cubature.Degree3(0), Means.Taylor(1)));
            Assert.Equal(0, last.Nodes.Point(0)[0], 1e-12);
        });

    // After its transient, x' = -k (x - cos t) is k (k cos t + sin t) / (1 + k^2).
    [Fact]
    public void A_stiff_equation_is_followed_with_short_substeps()
    {
        const double K = 1e3;
        var expected = K * (K * Math.Cos(1) + Math.Sin(1)) / (1 + K * K);
        Assert.Equal(expected, EndOfX(X.From(0).Follows(-K * (X - Cos(Time)))), 1e-5);
    }

    // At even rates, the estimate of one stage or another is exactly 0 on some substep.
    [Fact]
    public void A_round_rate_does_not_hide_the_error_of_a_long_step() =>
        Assert.All(Enumerable.Range(1, 100).Select(rate => (double)rate), k =>
        {
            var (x, left) = (X.From(1), Math.Exp(-k));
            Assert.Equal(left, EndOfX(x.Follows(-k * X)), 1e-8);
            Assert.Equal(10 - 10 / k + (1 + 10 / k) * left, EndOfX(x.Follows(-k * (X - 10 * Time))), 1e-8);
            Assert.Equal(2 - 2 / k + 2 * (1 - left) / (k * k), EndOfX(x.Follows(-k * (X - 1 - Time * Time))), 1e-8);
        });

    /// <summary>The first state after one step of unit length without noise.</summary>
    private static double EndOfX(params Equation[] equations)
    {
        var model = Model.Stratonovich(equations);
        return model.Run(Plain.Uniform(1, 1), Branch(model, Cubature.Degree3(0), Cosine)).Nodes.Point(0)[0];
    }

    /// <summary>Children come path by path.</summary>
    private static void AssertFollows(
        Model model,
        Cubature cubature,
        Cloud parents,
        Interval interval,
        PlainField field
    )
    {
        var step = Branch(model, cubature, Cosine);
        var children = step(Frontier.At(interval.Start, parents), interval).ThrowIfFail().Nodes;
        var weights = cubature.Paths.SelectMany(path => parents.Weights.Select(w => w * path.Weight));
        var ends = cubature.Paths.SelectMany(path => parents.Points().SelectMany(z => Follow(path, z)));
        Assert.Equal(weights, children.Weights);
        Plain.AssertClose(ends, children.Points().SelectMany(z => z), 1e-8);

        double[] Follow(CubaturePath path, double[] state)
        {
            var time = interval.Start;
            foreach (var segment in path.Segments)
            {
                var duration = segment.Duration * interval.Length;
                double[] velocity = [.. segment.Increments.Select(w => w * Math.Sqrt(interval.Length) / duration)];
                state = RungeKutta.Solve((t, z) => field(t, z, velocity), state, time, time + duration, 300);
                time += duration;
            }

            return state;
        }
    }
}
