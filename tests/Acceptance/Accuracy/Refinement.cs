using MathNet.Numerics.Distributions;
using static McCub.Notation;

namespace McCub.Acceptance.Accuracy;

/// <summary>What the driver does with options, with tolerances out of reach, and with models that fail.</summary>
public class Refinement
{
    private static readonly Expr X = State("x");
    private static readonly Reference Kuramoto = Reference.Example("kuramoto");

    public static TheoryData<Method?, int?, Spacing?, Reduction?, double> GivenSchemes =>
        new()
        {
            { Method.Lagrange, null, null, null, 1e-6 },
            { Method.Taylor, 3, null, null, 1e-4 },
            { null, 5, Spacing.Kusuoka, null, 1e-5 },
            { Method.Lagrange, 5, Spacing.ModifiedKusuoka, null, 1e-4 },
            { null, null, null, Reduction.None, 1e-2 },
            { null, null, null, Reduction.Sample, 1e-3 },
            { Method.Particles, null, null, null, 2e-2 },
        };

    [Theory]
    [MemberData(nameof(GivenSchemes))]
    public void A_given_scheme_is_kept_and_refined(
        Method? method,
        int? degree,
        Spacing? spacing,
        Reduction? reduction,
        double tolerance
    )
    {
        var solution = Solve(
            Kuramoto.Problem,
            Within(tolerance) with
            {
                Scheme = new()
                {
                    Method = method,
                    Degree = degree,
                    Spacing = spacing,
                    Reduction = reduction,
                },
            }
        );
        var used = solution.Scheme;
        Assert.Equal(
            (method ?? used.Method, degree ?? used.Degree, spacing ?? used.Spacing, reduction ?? used.Reduction),
            (used.Method, used.Degree, used.Spacing, used.Reduction)
        );
        Assert.True(Kuramoto.IsWithin(solution, tolerance));
        AssertHolds(Kuramoto, solution);
    }

    [Theory]
    [InlineData(Method.Taylor)]
    [InlineData(Method.Lagrange)]
    public void Outputs_at_other_times_are_as_accurate_as_at_the_horizon(Method method)
    {
        // The paper's first example: X is normal with mean x e^t and variance t.
        var problem = new Problem(Model.Ito(X.From(0.1).Follows(E(X), 1)), 1, [new("below", P(X < 0))]);
        var solution = Solve(
            problem,
            Within(1e-7) with
            {
                Times = [0.5, 0, 0.004, 0.5000001, 1],
                Scheme = new() { Method = method },
            }
        );
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.Equal([0, 0.004, 0.5, 0.5000001, 1], solution.Series.Select(snapshot => snapshot.Time));
        Assert.All(solution.Series, snapshot =>
            Assert.InRange(
                Math.Abs(
                    snapshot.Outputs[0].Value
                        - Normal.CDF(0, 1, -0.1 * Math.Exp(snapshot.Time) / Math.Sqrt(snapshot.Time))
                ),
                0,
                Math.Min(snapshot.Outputs[0].Error!.Value, 2e-7)
            )
        );
    }

    [Fact]
    public void The_error_is_the_sum_of_its_parts_and_each_source_shows()
    {
        var jump = Solve(
            Reference.Example("double-well").Problem,
            Within(1e-5) with
            {
                Scheme = new() { Method = Method.Taylor },
            }
        )["right_well"];
        var parts = jump.Parts!;
        double[] sources =
        [
            parts.TimeSteps,
            parts.Reduction,
            parts.Smoothing,
            parts.OdeSolver,
            parts.InitialLaw,
            parts.Rounding,
        ];
        Assert.All(sources, source => Assert.True(source > 0));
        Assert.Equal(jump.Error!.Value, sources.Sum() + parts.Sampling, 1e-18);
    }

    [Fact]
    public void The_thread_count_changes_no_bit_of_a_solve()
    {
        var problem = Reference.Example("heston-call").Problem;
        Assert.Equal<Estimate>(
            Solve(problem, Within(1e-3) with { Threads = 1 }).Outputs,
            Solve(problem, Within(1e-3)).Outputs
        );
    }

    [Fact]
    public void Too_few_given_nodes_are_named_as_the_limit()
    {
        var solution = Solve(Kuramoto.Problem, Within(1e-8) with { Scheme = new() { Nodes = 20 } });
        Assert.Equal((Outcome.NotConverged, 20), (solution.Outcome, solution.Scheme.Nodes));
        Assert.Contains(solution.Warnings, warning =>
            warning.Contains("the given 20 nodes") && warning.Contains("recombination")
        );
        AssertHolds(Kuramoto, solution);
    }

    [Fact]
    public void Terms_that_cancel_are_named_as_the_limit()
    {
        var solution = Solve(
            new(Model.Ito(X.From(1e6).Follows(0, 1)), 1, [new("variance", E(X * X) - E(X) * E(X))]),
            Within(1e-6)
        );
        Assert.Equal(Outcome.NotConverged, solution.Outcome);
        Assert.Contains(solution.Warnings, warning => warning.Contains("rounding"));
        Assert.InRange(Math.Abs(solution.Outputs[0].Value - 1), 0, solution.Outputs[0].Error!.Value);
    }

    [Fact]
    public void With_no_time_there_is_still_a_value_and_its_error_is_unknown()
    {
        var hoermander = Reference.Example("hoermander");
        var solution = Solve(hoermander.Problem, Within(1e-9) with { TimeLimit = TimeSpan.FromTicks(1) });
        Assert.Equal(Outcome.NotConverged, solution.Outcome);
        Assert.Contains(solution.Warnings, warning => warning.Contains("time limit"));
        Assert.All(hoermander.Compare(solution), output => Assert.InRange(output.True, 0, 0.2));
        Assert.All(solution.Outputs, output => Assert.Equal(double.PositiveInfinity, output.Error));
    }

    [Fact]
    public void An_atom_at_a_jump_is_not_counted_as_half_without_notice()
    {
        // Feller's branching diffusion from 1/2 has died out by time 1 with probability 1/e.
        var problem = new Problem(Model.Ito(X.From(0.5).Follows(0, Sqrt(X))), 1, [new("alive", P(X > 0))]);
        var reports = Reports(problem, Within(1e-4), count: 8, out _);
        Assert.All(reports, report =>
            Assert.InRange(Math.Abs(report.Outputs[0].Value - (1 - Math.Exp(-1))), 0, report.Outputs[0].Error!.Value)
        );
    }

    [Fact]
    public void A_state_that_rests_on_a_jump_gets_the_side_that_was_written()
    {
        var y = State("y");
        var solution = Solve(
            new(
                Model.Ito(X.From(0).Follows(0, 1), y.From(0).Follows(0)),
                1,
                [new("strict", P(y > 0)), new("weak", P(y >= 0)), new("nested", P(Max(X, 0) > 0))]
            ),
            Within(1e-8)
        );
        Assert.Equal([0, 1, 0.5], solution.Outputs.Select(output => Math.Round(output.Value, 8)));
    }

    [Fact]
    public void A_state_that_is_not_random_takes_no_part_in_recombination()
    {
        // The ODE solver's error makes y = 1/(1 + 3t) differ between nodes. X is normal, with mean 0 and variance the
        // integral of y^2.
        var y = State("y");
        var model = Model.Ito(
            X.From(0).Follows(0, y),
            y.From(1).Follows(-3 * y * y),
            State("z").From(0).Follows(Sin(9 * y))
        );
        var solution = Solve(new(model, 1, [new("wave", E(Cos(X))), new("y", E(y))]), Within(1e-7));
        Assert.Equal(
            [Math.Round(Math.Exp(-0.125), 6), 0.25],
            solution.Outputs.Select(output => Math.Round(output.Value, 6))
        );
        Assert.InRange(solution.Scheme.Nodes!.Value, 1, 200);
    }

    [Fact]
    public void Steps_far_longer_than_the_relaxation_time_give_no_error_bound()
    {
        // The variance is 1/4000, but coarse runs all give far less, and agree to within the tolerance.
        var problem = new Problem(Model.Ito(X.From(0).Follows(-2000 * X, 1)), 1, [new("variance", E(X * X))]);
        Assert.Equal(double.PositiveInfinity, Reports(problem, Within(1e-4), count: 1, out _)[0].Outputs[0].Error);
    }

    [Fact]
    public void Cancelling_gives_the_best_answer_so_far()
    {
        var reports = Reports(Kuramoto.Problem, Within(1e-10), count: 2, out var solution);
        Assert.Equal(Outcome.Interrupted, solution.Outcome);
        Assert.Equal<Estimate>(reports[^1].Outputs, solution.Outputs);
        AssertHolds(Kuramoto, solution);
        Assert.IsType<Interrupted>(
            (LanguageExt.Common.Error)
                Kuramoto.Problem.Solve(new() { Cancellation = new CancellationToken(canceled: true) })
        );
    }

    [Fact]
    public void A_model_that_explodes_is_reported_with_the_time()
    {
        // Both x' = x^2 and m' = m^2 go from 1 to infinity at t = 1.
        Model[] models = [Model.Ito(X.From(1).Follows(X * X)), Model.Ito(X.From(1).Follows(E(X) * E(X), 1))];
        Assert.All(models, model =>
            Assert.Equal(
                1,
                Assert
                    .IsType<NumericalFailure>((LanguageExt.Common.Error)model.Solve(E(X), horizon: 2, tolerance: 1e-6))
                    .Time,
                0.03
            )
        );
    }

    [Fact]
    public void The_root_of_a_negative_expectation_is_an_error_and_not_zero() =>
        Assert.Contains(
            "root of a negative number",
            (
                (LanguageExt.Common.Error)
                    Model.Ito(X.From(-1).Follows(0, 1)).Solve(Sqrt(E(X)), horizon: 1, tolerance: 1e-6)
            ).Message
        );

    [Fact]
    public void An_output_with_too_many_kinks_to_smooth_still_has_an_error_that_holds()
    {
        // E max(B - k, 0) = phi(k) - k Phi(-k).
        double[] strikes = [.. Enumerable.Range(0, 500).Select(i => i / 500.0)];
        var payoff = strikes.Aggregate((Expr)0, (sum, k) => sum + Max(X - k, 0));
        var estimate = Model.Ito(X.From(0).Follows(0, 1)).Solve(E(payoff), horizon: 1, tolerance: 1e-3).ThrowIfFail();
        Assert.InRange(
            Math.Abs(estimate.Value - strikes.Sum(k => Normal.PDF(0, 1, k) - k * Normal.CDF(0, 1, -k))),
            0,
            estimate.Error!.Value
        );
    }

    [Fact]
    public void A_root_that_the_user_has_guarded_is_no_error() =>
        Assert.Equal(
            0,
            Model
                .Ito(X.From(-1).Follows(0, 1))
                .Solve(Sqrt(Max(E(X), 0)), horizon: 1, tolerance: 1e-6)
                .ThrowIfFail()
                .Value
        );

    [Fact]
    public void An_output_that_lives_in_the_tail_is_within_the_promised_factor_at_every_stage()
    {
        // E exp(a B^2) = 1/sqrt(1 - 2a). The kink beside it draws the patches away from the tails.
        var problem = new Problem(
            Model.Ito(X.From(0).Follows(0, 1)),
            1,
            [new("growth", E(Exp(0.45 * X * X))), new("far", P(X > 6))]
        );
        Assert.All(Reports(problem, Within(1e-6), count: 9, out _), report =>
            Assert.InRange(Math.Abs(report.Outputs[0].Value - Math.Sqrt(10)), 0, 3 * report.Outputs[0].Error!.Value)
        );
    }

    [Theory]
    [InlineData(0.803226394028, 3.2e-9, "0.803226394 ± 3.3e-9")]
    [InlineData(11013.2328974, 0.4, "11013.2 ± 4.4e-1")]
    [InlineData(1.23456e-9, 2e-12, "1.235e-9 ± 2.5e-12")]
    [InlineData(1e-7, 1e-3, "0 ± 1.1e-3")]
    [InlineData(2.51234, double.PositiveInfinity, "unknown (a rough run gave 2.5)")]
    public void Only_the_digits_that_the_error_supports_are_printed(double value, double error, string text) =>
        Assert.Equal(text, new Estimate("x", value, error).ToString());

    private static SolveOptions Within(double tolerance) =>
        new()
        {
            AbsoluteTolerance = tolerance,
            RelativeTolerance = tolerance,
            TimeLimit = TimeSpan.FromMinutes(5),
        };

    private static Solution Solve(Problem problem, SolveOptions options) => problem.Solve(options).ThrowIfFail();

    private static void AssertHolds(Reference reference, Solution solution) =>
        Assert.All(reference.Compare(solution), one => Assert.InRange(one.Use, 0, 1));

    /// <summary>The first reports of progress, after which the solve is cancelled.</summary>
    private static List<Solution> Reports(Problem problem, SolveOptions options, int count, out Solution solution)
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(count, source);
        solution = Solve(problem, options with { Progress = listener, Cancellation = source.Token });
        Assert.Equal(count, listener.Reports.Count);
        return listener.Reports;
    }

    private sealed class Listener(int count, CancellationTokenSource source) : IProgress<Solution>
    {
        public List<Solution> Reports { get; } = [];

        public void Report(Solution value)
        {
            Reports.Add(value);
            if (Reports.Count == count)
            {
                source.Cancel();
            }
        }
    }
}
