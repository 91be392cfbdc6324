using MathNet.Numerics.Distributions;
using static McCub.Notation;

namespace McCub.Acceptance.Accuracy;

/// <summary>Densities, quantiles, paths and states of rest against true values.</summary>
public class LawModels
{
    private static readonly Reference[] All =
    [
        .. Reference.ReadAll("Accuracy/laws"),
        .. Reference.ReadAll("Accuracy/more-laws"),
    ];

    private static readonly Expr X = State("x");

    // From 1 the law is normal, with the mean exp(-t/2) and the variance (1 - exp(-2t))/2.
    private static readonly Model Linear = Model.Ito(X.From(1).Follows(0.5 * E(X) - X, 1));
    private static readonly Normal AtOne = new(Math.Exp(-0.5), Math.Sqrt((1 - Math.Exp(-2)) / 2));
    private static readonly Problem Mean = new(Linear, 1, [new("mean", E(X))]);

    // The benchmark solves all at their own tolerances.
    [Theory]
    [InlineData("lognormal", 1e-6)]
    [InlineData("two-wells", 1e-6)]
    [InlineData("curie-weiss", 1e-6)]
    [InlineData("synchrony", 1e-7)]
    [InlineData("island-alleles", 1e-4)]
    [InlineData("wealth-exchange", 1e-5)]
    [InlineData("competing-species", 1e-4)]
    [InlineData("crowded-root", 1e-5)]
    [InlineData("rotators-in-field", 1e-5)]
    [InlineData("kinetic-wells", 1e-2)]
    public void Each_reaches_a_tolerance_with_an_error_that_holds(string name, double tolerance)
    {
        var reference = All.Single(known => known.Name == name) with { Tolerance = tolerance };
        var solution = reference.Solve(tolerance);
        Assert.True(
            reference.IsMetBy(solution),
            $"{solution.Outcome}: {string.Join(", ", reference.Compare(solution))}"
        );
    }

    [Theory]
    [InlineData("dx = 'dW'", "spreads")]
    [InlineData("dx = '(1 + E[x] - x)*dt + dW'", "travels")]
    [InlineData("dx = '(sin(t) - x)*dt + dW'", "depends on the time")]
    [InlineData("dx = '(x - x^3)*dt + 0.2*dW'", "creeps")]
    public void A_law_that_does_not_come_to_rest_says_why(string equation, string reason)
    {
        var text = $"horizon = inf\n[initial]\nx = 1\n[equations]\n{equation}\n[outputs]\nm = 'E[x^2] + E[x]'";
        var solution = new ModelText(text).ToProblem().ThrowIfFail().Solve(Within(1e-3)).ThrowIfFail();
        Assert.Equal((Outcome.NotConverged, double.PositiveInfinity), (solution.Outcome, solution["m"].Error));
        Assert.Contains(reason, string.Join(' ', solution.Warnings));
    }

    [Fact]
    public void A_mean_that_goes_round_is_called_a_cycle()
    {
        var y = State("y");
        var model = Model.Ito(X.From(1).Follows(E(y) + E(X) - X, 0.3), y.From(0).Follows(-E(X), 0));
        var solution = new Problem(model, double.PositiveInfinity, [new("m", E(X))]).Solve(Within(1e-2)).ThrowIfFail();
        Assert.Contains("cycle", string.Join(' ', solution.Warnings));
    }

    // The law at rest is exp(2 (m x - x^4 / 4) / sigma^2), whose mean is m. The transition is near sigma = 0.956.
    [Theory]
    [InlineData(0.9)]
    [InlineData(1.1)]
    public void On_either_side_of_a_transition_the_mean_at_rest_is_self_consistent(double sigma)
    {
        var model = Model.Ito(X.From(1).Follows(E(X) - X * X * X, sigma));
        var mean = model.Solve(E(X), double.PositiveInfinity, 1e-3).ThrowIfFail();
        double[] places = [.. Enumerable.Range(-100, 201).Select(i => i / 25.0)];
        var truth = Enumerable
            .Range(0, 1000)
            .Aggregate(1.0, (m, _) => places.Sum(x => x * Gibbs(m, x)) / places.Sum(x => Gibbs(m, x)));
        Assert.Equal(truth, mean.Value, Math.Min(2e-3, mean.Error!.Value));

        double Gibbs(double m, double x) => Math.Exp(2 * (m * x - Math.Pow(x, 4) / 4) / (sigma * sigma));
    }

    [Fact]
    public void A_sample_comes_to_rest_too()
    {
        var problem = new Problem(Linear, double.PositiveInfinity, [new("second", E(X * X))]);
        var solution = problem
            .Solve(Within(2e-2) with { Scheme = new() { Reduction = Reduction.Sample } })
            .ThrowIfFail();
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.Equal(0.5, solution["second"].Value, solution["second"].Error!.Value);
    }

    [Fact]
    public void An_atom_has_no_density()
    {
        var solution = (Mean with { Outputs = [new("atom", Density(X * Indicator(X > 0.5), 0))] })
            .Solve(Within(1e-3))
            .ThrowIfFail();
        Assert.Equal(Outcome.NotConverged, solution.Outcome);
        Assert.Contains("atom", string.Join(' ', solution.Warnings));
    }

    // With a Feller ratio of 1 and a start at 0 the law is exponential, with the mean (1 - exp(-t))/2.
    [Fact]
    public void A_density_is_not_taken_for_0_between_an_edge_and_the_nearest_node()
    {
        var problem = new Problem(Model.Ito(X.From(0).Follows(0.5 - X, Sqrt(X))), 1, [new("edge", Density(X, 1e-5))]);
        var edge = problem.Solve(Within(1e-2) with { TimeLimit = TimeSpan.FromSeconds(2) }).ThrowIfFail()["edge"];
        Assert.InRange(Math.Abs(edge.Value - 2 / (1 - Math.Exp(-1))), 0, 3 * edge.Error!.Value);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Reduction.Sample)]
    public void A_chosen_grid_covers_the_law_with_errors_that_hold(Reduction? reduction)
    {
        var grid = Mean.DensityOn(
                [new("x", [])],
                reduction is null ? new() : Within(0.05) with { Scheme = new() { Reduction = reduction } }
            )
            .ThrowIfFail();
        var places = grid.Axes[0].Values;
        Assert.Equal(Outcome.Converged, grid.Outcome);
        Assert.True(AtOne.CumulativeDistribution(places[^1]) - AtOne.CumulativeDistribution(places[0]) > 0.995);
        foreach (var (x, found) in places.Zip(grid.Series[^1].Outputs))
        {
            Assert.True(found.Value >= 0);
            Assert.Equal(AtOne.Density(x), found.Value, 3 * found.Error!.Value + 1e-4);
        }
    }

    [Fact]
    public void A_joint_density_has_its_last_axis_fastest()
    {
        var model = Model.Ito(X.From(0).Follows(0, 1, 0), State("y").From(1).Follows(0, 0, 2));
        var grid = (Mean with { Model = model }).DensityOn([new("x", [0, 1]), new("y", [-1, 1, 2])]).ThrowIfFail();
        var truths =
            from x in grid.Axes[0].Values
            from y in grid.Axes[1].Values
            select Normal.PDF(0, 1, x) * Normal.PDF(1, 2, y);
        foreach (var (truth, found) in truths.Zip(grid.Series[0].Outputs))
        {
            Assert.Equal(truth, found.Value, 3 * found.Error!.Value);
        }
    }

    [Fact]
    public void A_solution_gives_further_outputs_and_so_does_a_point_of_a_sweep()
    {
        var swept = Sweeps.Over([new("unused", [0])], _ => Mean).ThrowIfFail().Single().Result;
        foreach (var solution in new[] { Mean.Solve().ThrowIfFail(), swept.ThrowIfFail() })
        {
            var tail = solution.Evaluate(P(X > 1)).ThrowIfFail();
            Assert.Equal(1 - AtOne.CumulativeDistribution(1), tail.Value, Math.Min(1e-2, tail.Error!.Value));
            Assert.True(solution.Evaluate(X).IsFail);
        }
    }

    [Fact]
    public void A_state_that_was_moved_by_periods_is_not_read_as_if_it_were_not()
    {
        var solution = new Problem(Model.Ito(X.From(0).Follows(0, 3)), 4, [new("cos", E(Cos(X)))])
            .Solve()
            .ThrowIfFail();
        Assert.Equal(36, solution.Evaluate(E(X * X)).ThrowIfFail().Value, 1e-6);
        var nodes = Frontier.At(4, solution.FinalNodes().ThrowIfFail());
        Assert.Equal(36, Linear.Evaluate(E(X * X), nodes).ThrowIfFail(), 1e-6);
    }

    [Fact]
    public void The_final_nodes_start_another_model()
    {
        var nodes = Mean.Solve().Bind(solution => solution.FinalNodes()).ThrowIfFail();
        Assert.Equal(Math.Exp(-1), Linear.StartingFrom(nodes).Solve(E(X), 1, 1e-6).ThrowIfFail().Value, 1e-5);
    }

    // The kernel is linear where the members are, but does not separate.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Paths_are_seeded_and_have_the_solved_law(bool hasPairs)
    {
        var paired = Model.Ito(X.From(1).Follows(EPrime(1e3 * Atan((0.5 * Prime(X) - X) / 1e3)), 1));
        var solution = (hasPairs ? Mean with { Model = paired } : Mean).Solve().ThrowIfFail();
        var paths = solution.Paths(2000).ThrowIfFail();
        double[] ends = [.. Enumerable.Range(0, paths.Count).Select(member => paths.Of(X, member)[^1])];
        Assert.Equal((0, 1), (paths.Times[0], paths.Times[^1]));
        Assert.Equal(AtOne.Mean, ends.Average(), 4 * AtOne.StdDev / Math.Sqrt(ends.Length));
        Assert.Equal(
            AtOne.Variance,
            ends.Average(end => Math.Pow(end - AtOne.Mean, 2)),
            6 * AtOne.Variance / Math.Sqrt(ends.Length)
        );
        Assert.Equal(ends[1], solution.Paths(2).ThrowIfFail().Of(X, 1)[^1], 1e-12);
    }

    private static SolveOptions Within(double tolerance) =>
        new() { AbsoluteTolerance = tolerance, RelativeTolerance = tolerance };
}
