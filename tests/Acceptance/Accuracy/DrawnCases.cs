using McCub.Acceptance.Accuracy.Families;

namespace McCub.Acceptance.Accuracy;

/// <summary>The generator of cases with exact values, and a slice of its hunt.</summary>
public class DrawnCases
{
    private static readonly ImmutableArray<int> Numbers = [.. Enumerable.Range(0, 10 * Catalogue.All.Length)];

    [Fact]
    public void A_case_depends_on_its_seed_and_its_number_alone()
    {
        var forwards = Numbers.Select(number => Shown(seed: 1, number)).ToList();
        var backwards = Numbers.Reverse().Select(number => Shown(seed: 1, number)).ToList();
        Assert.Equal(forwards, Enumerable.Reverse(backwards));
        Assert.Empty(forwards.Intersect(Numbers.Select(number => Shown(seed: 2, number))));

        static string Shown(int seed, int number) => Catalogue.Draw(seed, number).ToString();
    }

    [Fact]
    public void Every_family_is_read_without_mistakes_and_has_a_finite_truth_for_each_output()
    {
        foreach (var drawn in Numbers.Select(number => Catalogue.Draw(seed: 1, number)))
        {
            var problem = new ModelText(drawn.ToString(), source: drawn.Family).ToProblem().ThrowIfFail();
            Assert.Equal(problem.Outputs.Select(output => output.Name), drawn.Truths.Select(truth => truth.Output));
            Assert.True(drawn.Truths.All(truth => double.IsFinite(truth.Value)), drawn.ToString());
        }
    }

    // In the first, all steps are long. In the next two, a tiny mean grows slowly in a law that seems at rest.
    // Then the first runs give a law too narrow to reach a band; and a root of a mean doubles within their first step.
    [Theory]
    [InlineData("kuramoto-at-rest", 1224, 995)]
    [InlineData("unstable-mean", 31415, 4)]
    [InlineData("unstable-mean", 31415, 868)]
    [InlineData("periodic-noise", 20261229, 87)]
    [InlineData("noise-of-mean", 20270103, 597)]
    public void Runs_that_agree_too_early_do_not_end_the_solve(string family, int seed, int number)
    {
        var finding = Finding.Of(Catalogue.Draw(family, seed, number), TimeSpan.FromMinutes(5));
        Assert.True(finding is { Converged: true, ExceedsBound: false }, $"{finding.Case}\n{finding.Result}");
    }

    // In turn: the ODE errors of coarse runs, a bridge that ends where it began, and tails that long steps crush.
    [Theory]
    [InlineData("sinh", 73)]
    [InlineData("bridge", 161)]
    [InlineData("stationary-start", 510)]
    public void What_all_runs_share_is_in_the_error(string family, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, 20261225, number);

    // A switch just before the horizon makes the last steps short, but the law remembers the long ones.
    [Theory]
    [InlineData("drift-pulse", 4300)]
    [InlineData("drift-pulse", 13021)]
    [InlineData("drift-pulse", 13615)]
    public void Short_last_steps_do_not_hide_long_ones(string family, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, 6, number);

    // In turn: runs that show order 1 on their way to h^2, a call that narrow runs do not reach, and two budgets
    // that do little in three states.
    [Theory]
    [InlineData("kuramoto-at-rest", 20270107, 509)]
    [InlineData("periodic-noise", 101, 1572)]
    [InlineData("network", 102, 92)]
    [InlineData("network", 102, 713)]
    public void A_pause_is_not_taken_for_the_limit(string family, int seed, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, seed, number);

    // With a few steps to the crossing of a bell or a slope, the limit in h^2 pauses by chance.
    [Theory]
    [InlineData("occupation", 22, 4063)]
    [InlineData("occupation", 22, 7935)]
    [InlineData("bell", 21, 1854)]
    [InlineData("bell", 21, 1950)]
    public void Coarse_runs_over_a_bell_or_a_slope_are_not_trusted(string family, int seed, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, seed, number);

    // The law starts within a step's reach of a jump in the drift, and its mean's error goes with h for five runs.
    [Theory]
    [InlineData("dry-friction", 20270108, 349)]
    [InlineData("dry-friction", 20270108, 538)]
    [InlineData("dry-friction", 20270109, 268)]
    public void Close_powers_are_not_taken_for_a_lower_one(string family, int seed, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, seed, number);

    // The law starts about one step's reach from a jump in the drift, and its mean's error is about to change sign.
    [Theory]
    [InlineData("dry-friction", 20270113, 241)]
    [InlineData("dry-friction", 20270113, 700)]
    [InlineData("dry-friction", 20270114, 322)]
    [InlineData("dry-friction", 301, 1672)]
    public void Runs_whose_reach_shrinks_past_the_start_are_not_extrapolated(string family, int seed, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, seed, number);

    // A tenth of the members start at 3, far from the jump, and move at the speed -0.103 for a time of 3.72.
    [Fact]
    public void A_part_of_the_law_that_starts_near_a_jump_counts_too()
    {
        var drawn = Catalogue.Draw("dry-friction", 20270114, 322);
        var text = drawn.Text.Replace("0.0233", "mixture(9, 0.0233, 1, 3)");
        var solution = new ModelText(text).ToProblem().Bind(problem => problem.Solve(drawn.Options)).ThrowIfFail();
        var mean = solution.Outputs[0];
        Assert.Equal(0.9 * drawn.Truths[0].Value + 0.1 * (3 - 0.103 * 3.72), mean.Value, mean.Error!.Value);
    }

    // Over 95 periods, the first runs damp the mean away. The last has only begun to keep it.
    [Fact]
    public void A_law_that_has_begun_to_move_may_cross_a_distant_threshold()
    {
        var drawn = Catalogue.Draw("oscillator", 202, 4869);
        var sampled = drawn.Options with
        {
            TimeLimit = Timeout.InfiniteTimeSpan,
            Scheme = new() { Reduction = Reduction.Sample, Nodes = 32 },
            AbsoluteTolerance = 0.5,
        };
        var result = new ModelText(drawn.Text).ToProblem().Bind(problem => problem.Solve(sampled));
        Assert.True(new Finding(drawn, result, TimeSpan.Zero) is { HasAnswer: true, ExceedsBound: false }, $"{result}");
    }

    // Much of the law is absorbed at 0, and Euler's first runs show a higher order than the later ones have.
    [Theory]
    [InlineData("cev", 20261227, 18)]
    [InlineData("cev", 777, 13275)]
    [InlineData("cev", 777, 35064)]
    public void Errors_hold_at_an_absorbing_edge(string family, int seed, int number) =>
        Runs_that_agree_too_early_do_not_end_the_solve(family, seed, number);

    // The first runs' means grow without bound, so that all members are on one side. The law is normal.
    [Theory]
    [InlineData("P[x > 0.8803]", 0.053686)]
    [InlineData("density(x, 0.8803)", 2.21000)]
    public void Runs_that_misplace_the_law_do_not_agree_on_a_flat_output(string output, double truth)
    {
        var text = Catalogue.Draw("oscillator", 20261230, 306).Text.Replace("P[x > 0.8803]", output);
        var sampled = new SolveOptions
        {
            AbsoluteTolerance = 0.3 * truth,
            TimeLimit = Timeout.InfiniteTimeSpan,
            Scheme = new() { Reduction = Reduction.Sample, Nodes = 64 },
        };
        var found = new ModelText(text).ToProblem().Bind(problem => problem.Solve(sampled)).ThrowIfFail().Outputs[0];
        Assert.InRange(found.Error!.Value, Math.Abs(found.Value - truth), 5 * truth);
    }

    // The horizon is 225 relaxation times, so the tail is reached in a small last share of it.
    [Fact]
    public void A_finite_moment_is_not_doubted_for_a_long_horizon()
    {
        var drawn = Catalogue.Draw("garch", 20261227, 14);
        var sampled = new SolveOptions
        {
            RelativeTolerance = 0.5,
            Scheme = new() { Reduction = Reduction.Sample, Nodes = 512 },
        };
        var result = new ModelText(drawn.Text).ToProblem().Bind(problem => problem.Solve(sampled));
        Assert.True(new Finding(drawn, result, TimeSpan.Zero).HasAnswer, $"{result}");
    }

    // The tail's index is 2.09, so the second moment is only just finite, and a sample of it has no variance.
    [Fact]
    public void A_sample_allows_for_the_tail_beyond_its_largest_member()
    {
        var drawn = Catalogue.Draw("garch", 31415, 14);
        var sampled = drawn.Options with
        {
            Scheme = new() { Reduction = Reduction.Sample, Nodes = 512 },
        };
        var result = new ModelText(drawn.Text).ToProblem().Bind(problem => problem.Solve(sampled));
        Assert.True(new Finding(drawn, result, TimeSpan.Zero) is { HasAnswer: true, ExceedsBound: false }, $"{result}");
    }

    // The slow ones of these cases are left to the benchmark, so no outcome depends on the machine's speed.
    [Fact]
    public void A_round_of_all_families_converges_with_errors_that_hold()
    {
        foreach (var number in Numbers.Take(2 * Catalogue.All.Length).Except([6, 10, 11, 22, 37, 38, 41]))
        {
            var finding = Finding.Of(Catalogue.Draw(seed: 1, number), TimeSpan.FromMinutes(5));
            Assert.True(finding is { Converged: true, ExceedsBound: false }, $"{finding.Case}\n{finding.Result}");
        }
    }
}
