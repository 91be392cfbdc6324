using MathNet.Numerics.Distributions;
using static McCub.Notation;

namespace McCub.Acceptance.Accuracy;

/// <summary>Faults that comparing runs cannot show, each beside a model that must not be taken for one.</summary>
public class Guards
{
    private static readonly Expr X = State("x");

    // Var = the integral of the squared noise, and the bell's is its width times sqrt(pi / 2).
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-7)]
    public void A_pulse_is_seen_however_brief(double width)
    {
        var pulse = Exp(-Pow((Time - 0.37) / width, 2)) / Math.Sqrt(width);
        AssertHolds(Math.Sqrt(Math.PI / 2), Solve(Model.Ito(X.From(0).Follows(0, pulse)), E(X * X), 1));
    }

    [Fact]
    public void A_forcing_through_a_clock_state_is_seen_too()
    {
        var clock = State("clock");
        var model = Model.Ito(X.From(0).Follows(0, 1 + Sin(Math.Tau * clock)), clock.From(0).Follows(1));
        AssertHolds(1.5 * 48, Solve(model, E(X * X), 48));
    }

    // Over whole periods, (1 + sin)^2 has the mean 1.5. The jitter changes that by less than the tolerance.
    [Fact]
    public void A_clock_is_seen_with_a_noise_and_through_its_mean()
    {
        var clock = State("clock");
        Assert.All([clock, E(clock)], phase =>
        {
            var model = Model.Ito(X.From(0).Follows(0, 1 + Sin(phase), 0), clock.From(0).Follows(Math.Tau, 0, 1e-3));
            Assert.Equal(1.5 * 12, Solve(model, E(X * X), 12, tolerance: 1e-2).Outputs[0].Value, 0.1);
        });
    }

    [Fact]
    public void Clocks_that_turn_both_ways_are_seen()
    {
        var speed = State("speed");
        var model = Model.Ito(
            X.From(0).Follows(0, 1 + Cos(speed * Time)),
            speed.From(Law.Mixture((1, -Math.Tau), (1, Math.Tau))).Follows(0)
        );
        AssertHolds(1.5 * 24, Solve(model, E(X * X), 24, tolerance: 1e-2));
    }

    [Fact]
    public void A_turn_that_no_member_feels_takes_no_steps()
    {
        var pull = 2 * (Cos(X) * E(Sin(X)) - Sin(X) * E(Cos(X)));
        var solution = Solve(Model.Ito(X.From(0).Follows(1000 + pull, 1)), E(Cos(X)), 1, tolerance: 1e-3);
        Assert.InRange(solution.Scheme.Steps!.Value, 1, 100);
    }

    // The timer is exp(-t), so the time in which it passes the window is the logarithm of the ends' ratio.
    [Fact]
    public void A_pulse_that_another_state_times_is_seen()
    {
        var timer = State("timer");
        var window = Indicator(timer > 0.4) * Indicator(timer < 0.402);
        var model = Model.Ito(X.From(0).Follows(0, 10 * window), timer.From(1).Follows(-timer));
        AssertHolds(100 * Math.Log(0.402 / 0.4), Solve(model, E(X * X), 1, tolerance: 0.2));
    }

    [Fact]
    public void A_forcing_that_no_run_can_resolve_leaves_the_error_unknown() =>
        AssertUnknown("swing or switch", Solve(Model.Ito(X.From(0).Follows(0, Sin(1e7 * Time))), E(X * X), 1));

    [Fact]
    public void A_start_near_an_unstable_state_falls_its_own_way_with_a_warning()
    {
        var model = Model.Ito(X.From(-1e-6).Follows(X - X * X * X + 2 * (E(X) - X), 0.5));
        var solution = Solve(model, E(X), 60, tolerance: 1e-3);
        Assert.InRange(solution.Outputs[0].Value, -1, -0.9);
        Assert.Contains(solution.Warnings, warning => warning.Contains("depend sensitively"));
    }

    // The variance v follows v' = 2 (1 + tanh(v - 1))^2 - 2 v, and 1 parts its basins. Long steps push it over.
    [Fact]
    public void A_start_near_the_border_of_two_basins_ends_in_its_own()
    {
        var model = Model.Ito(X.From(Law.Normal(0, 0.99)).Follows(-X, Math.Sqrt(2) * (1 + Tanh(Var(X) - 1))));
        var rest = Enumerable.Range(0, 100).Aggregate(0.0, (v, _) => Math.Pow(1 + Math.Tanh(v - 1), 2));
        Assert.Equal(rest, Solve(model, Var(X), 30).Outputs[0].Value, 1e-4);
    }

    // E[exp(a W^2)] is infinite from a = 1/2 on.
    [Fact]
    public void An_exponential_moment_is_unknown_only_beyond_its_pole()
    {
        var brownian = Model.Ito(X.From(0).Follows(0, 1));
        AssertHolds(1 / Math.Sqrt(0.4), Solve(brownian, E(Exp(0.3 * X * X)), 1));
        AssertUnknown("far tail", Solve(brownian, E(Exp(0.5 * X * X)), 1));
        AssertUnknown("far tail", Solve(brownian, E(Exp(1e-3 * Pow(X, 3))), 1));
    }

    // By its Riccati equation, the second moment is 1.072297 at t = 1, and explodes soon after t = 3.
    [Fact]
    public void A_moment_under_a_stochastic_volatility_is_unknown_once_it_has_exploded()
    {
        var v = State("v");
        var heston = Model.Ito(
            X.From(1).Follows(0, X * Sqrt(v), 0),
            v.From(0.04).Follows(0.06 - v, 0.4 * Sqrt(v), 0.4 * Math.Sqrt(3) * Sqrt(v))
        );
        Assert.Equal(1.072297, Solve(heston, E(X * X), 1, tolerance: 1e-3).Outputs[0].Value, 1e-3);
        AssertUnknown("far tail", Solve(heston, Var(X), 6));
    }

    // The last two have no pole that counts: E[sin(W) / W] = sqrt(pi / 2) erf(1 / sqrt(2)), and the other is gated.
    [Fact]
    public void A_pole_that_members_cross_leaves_the_error_unknown()
    {
        var brownian = Model.Ito(X.From(0).Follows(0, 1));
        Expr[] poles = [1 / Abs(X - 0.3), Pow(X - 6, -2), 1 / (X + 3), Pow(Tan(X / 3), 2)];
        Assert.All(poles, f => AssertUnknown("pole", Solve(brownian, E(f), 1)));
        var sinc = Math.Sqrt(Math.PI / 2) * (2 * Normal.CDF(0, 1, 1) - 1);
        Assert.Equal(sinc, Solve(brownian, E(Sin(X + 1e-9) / (X + 1e-9)), 1).Outputs[0].Value, 1e-4);
        Assert.Equal(Outcome.Converged, Solve(brownian, E(Indicator(X > 1) / X), 1, tolerance: 0.1).Outcome);
    }

    // E[exp(z W - z^2 / 2)] = 1, and all of it lies near W = z.
    [Theory]
    [InlineData(11, 1e-3)]
    [InlineData(11, 1e3)]
    [InlineData(12, 0.05)]
    [InlineData(13, 1e-3)]
    [InlineData(16, 0.05)]
    [InlineData(28, 0.1)]
    [InlineData(28, 1e5)]
    public void A_peak_beyond_all_nodes_is_in_the_error(double z, double size)
    {
        var output = E(X * X + Exp(z * X - z * z / 2 + Math.Log(size)));
        var problem = new Problem(Model.Ito(X.From(0).Follows(0, 1)), 1, [new("output", output)]);
        var solution = problem.Solve(new() { TimeLimit = Timeout.InfiniteTimeSpan }).ThrowIfFail();
        Assert.Equal(Outcome.NotConverged, solution.Outcome);
        Assert.Contains(solution.Warnings, warning => warning.Contains("far tail"));
        Assert.InRange(Math.Abs(solution.Outputs[0].Value - 1 - size), 0, solution.Outputs[0].Error!.Value);
    }

    // E[cos(4 W)] = exp(-8).
    [Fact]
    public void An_output_beyond_the_nodes_does_not_keep_another_from_its_tolerance()
    {
        Output[] outputs = [new("far", E(X * X + 0.05 * Exp(16 * X - 128))), new("wave", E(Cos(4 * X)))];
        var problem = new Problem(Model.Ito(X.From(0).Follows(0, 1)), 1, [.. outputs]);
        var options = new SolveOptions { AbsoluteTolerance = 1e-8, TimeLimit = Timeout.InfiniteTimeSpan };
        var wave = problem.Solve(options).ThrowIfFail()["wave"];
        Assert.InRange(wave.Error!.Value, Math.Abs(wave.Value - Math.Exp(-8)), 2e-8);
    }

    // E[x^p] = exp(p (p - 1) v / 2) at the total variance v.
    [Theory]
    [InlineData(4, 1)]
    [InlineData(2, 7)]
    [InlineData(-1, 2.5)]
    public void A_lognormal_moment_is_no_infinite_one(double power, double variance) =>
        AssertHolds(
            Math.Exp(power * (power - 1) * variance / 2),
            Solve(Model.Ito(X.From(1).Follows(0, X)), E(Pow(X, power)), variance)
        );

    // Black and Scholes's put at the money.
    [Fact]
    public void A_kink_in_a_law_of_many_decades_is_smoothed_on_its_own_scale() =>
        AssertHolds(2 * Normal.CDF(0, 1, 1.75) - 1, Solve(Model.Ito(X.From(1).Follows(0, X)), E(Max(1 - X, 0)), 12.25));

    [Fact]
    public void The_default_tolerance_follows_tiny_units_and_a_given_one_does_not()
    {
        var problem = new Problem(
            Model.Ito(X.From(0).Follows(-X, 1e-9)),
            3,
            [new("second", E(X * X)), new("mean", E(X))]
        );
        var truth = 1e-18 * (1 - Math.Exp(-6)) / 2;
        var solution = problem.Solve().ThrowIfFail();
        var given = problem.Solve(new() { AbsoluteTolerance = 1e-6 }).ThrowIfFail();
        AssertHolds(truth, solution);
        Assert.InRange(solution.Outputs[0].Error!.Value, 0, 2e-6 * truth);
        Assert.True(given.Scheme.Steps < solution.Scheme.Steps);
    }

    // The mean is logistic, and has long reached 1. No member's own drift has a slope there.
    [Fact]
    public void A_fast_feedback_through_the_mean_is_resolved() =>
        AssertHolds(1, Solve(Model.Ito(X.From(0.1).Follows(4 * (1 - E(X)) * X, 0.1 * X)), E(X), 40));

    // The slow state is exp(-t / 2000), long after the fast one has come to rest.
    [Fact]
    public void A_slow_creep_is_not_taken_for_rest()
    {
        var slow = State("slow");
        var model = Model.Ito(X.From(0).Follows(slow - X, 1), slow.From(1).Follows(-slow / 2000));
        AssertHolds(Math.Exp(-0.2) / (1 - 1 / 2000.0), Solve(model, E(X), 400, tolerance: 1e-3));
    }

    [Fact]
    public void A_band_is_the_same_however_it_is_written()
    {
        var truth = Normal.CDF(0, 1, 0.502) - Normal.CDF(0, 1, 0.5);
        Expr[] spellings =
        [
            P(Abs(X - 0.501) < 0.001),
            E(Indicator(X > 0.5) * Indicator(2 * X <= 1.004)),
            P(Min(X - 0.5, 0.502 - X) > 0),
        ];
        var brownian = Model.Ito(X.From(0).Follows(0, 1));
        Assert.All(spellings, band => AssertHolds(truth, Solve(brownian, band, 1, tolerance: 1e-7)));
    }

    [Fact]
    public void An_event_that_no_member_of_a_sample_met_is_not_ruled_out()
    {
        var problem = new Problem(Model.Ito(X.From(0).Follows(0, 1)), 1, [new("rare", P(Abs(X - 4) < 0.01))]);
        var sample = new Scheme { Reduction = Reduction.Sample, Nodes = 64 };
        var estimate = problem.Solve(new() { Scheme = sample }).ThrowIfFail().Outputs[0];
        Assert.InRange(estimate.Error!.Value, 1e-3, 1e-2);
    }

    [Fact]
    public void An_overflow_under_a_false_indicator_is_0() =>
        AssertHolds(1, Solve(Model.Ito(X.From(0).Follows(Indicator(X > 50) * Exp(-1e4 * X), 1)), E(X * X), 1, 1e-3));

    // In Ito's reading x is a martingale. Flows along the noise would give 0.47.
    [Fact]
    public void A_noise_that_jumps_keeps_the_calculus_that_it_was_written_in()
    {
        var model = Model.Ito(X.From(0.1).Follows(0, 1 + Indicator(X > 0)));
        AssertHolds(0.1, Solve(model, E(X), 1, tolerance: 2e-2));
        Assert.Contains("jumps", ((LanguageExt.Common.Error)model.Drift(Calculus.Stratonovich)).Message);
        Assert.True(Model.Ito(X.From(1).Follows(0, Indicator(X > 0) * Sqrt(X))).Drift(Calculus.Stratonovich).IsSucc);
    }

    private static Solution Solve(Model model, Expr output, double horizon, double tolerance = 1e-4) =>
        new Problem(model, horizon, [new("output", output)])
            .Solve(
                new()
                {
                    AbsoluteTolerance = tolerance,
                    RelativeTolerance = tolerance,
                    TimeLimit = Timeout.InfiniteTimeSpan,
                }
            )
            .ThrowIfFail();

    private static void AssertHolds(double truth, Solution solution)
    {
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.Equal(truth, solution.Outputs[0].Value, solution.Outputs[0].Error!.Value);
    }

    private static void AssertUnknown(string cause, Solution solution)
    {
        Assert.Equal((Outcome.NotConverged, double.PositiveInfinity), (solution.Outcome, solution.Outputs[0].Error));
        Assert.Contains(solution.Warnings, warning => warning.Contains(cause));
    }
}
