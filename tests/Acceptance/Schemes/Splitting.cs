using MathNet.Numerics;
using McCub.Acceptance.Accuracy;
using static McCub.Notation;

namespace McCub.Acceptance.Schemes;

/// <summary>When a solve chooses splitting, and what it gains at edges and in periodic states.</summary>
public class Splitting
{
    private static readonly Expr X = State("x");
    private static readonly Problem Kuramoto = Reference.Example("kuramoto").Problem;

    public static TheoryData<Scheme, Method> Choices =>
        new()
        {
            { new(), Method.Splitting },
            {
                new() { Nodes = 200 },
                Method.Splitting
            },
            {
                new() { Steps = 8 },
                Method.Taylor
            },
            {
                new() { Degree = 5 },
                Method.Taylor
            },
            {
                new() { Order = 3 },
                Method.Lagrange
            },
            {
                new() { Spacing = Spacing.Kusuoka },
                Method.Taylor
            },
            {
                new() { Method = Method.Splitting, Steps = 8 },
                Method.Splitting
            },
        };

    [Theory]
    [MemberData(nameof(Choices), DisableDiscoveryEnumeration = true)]
    public void Splitting_is_the_default_of_a_tolerance_alone(Scheme given, Method chosen)
    {
        var tolerance = given.Steps is null ? 1e-3 : (double?)null;
        var solution = Kuramoto.Solve(new() { Scheme = given, AbsoluteTolerance = tolerance }).ThrowIfFail();
        Assert.Equal(chosen, solution.Scheme.Method);
    }

    [Fact]
    public void The_scheme_of_a_solution_runs_again()
    {
        var first = Solve(Kuramoto, 1e-6);
        var again = Kuramoto.Solve(new() { Scheme = first.Scheme }).ThrowIfFail();
        Assert.Equal(first.Scheme, again.Scheme);
        Assert.Equal(first["coherence"].Value, again["coherence"].Value, 1e-2);
    }

    [Fact]
    public void The_choices_of_the_paper_s_methods_clash_with_it()
    {
        Scheme[] clashing = [new() { Order = 3 }, new() { Degree = 7 }, new() { Reduction = Reduction.None }];
        var results = clashing.Select(given =>
            Kuramoto.Solve(new() { Scheme = given with { Method = Method.Splitting } })
        );
        Assert.All(results, result => Assert.Contains("clashes", result.Match(_ => "", error => error.Message)));
    }

    // dx = (a - x) dt + sqrt(x) dW has Feller's ratio 2a, and E exp(-u x) = (1 + u c)^(-2a) exp(-u x0 e^-t / (1 + u
    // c)).
    [Theory]
    [InlineData(0, 0.3)]
    [InlineData(0.02, 0.3)]
    [InlineData(0.1, 0)]
    [InlineData(0.25, 0.3)]
    [InlineData(0.6, 0)]
    [InlineData(3, 0.3)]
    public void The_edge_of_a_root_costs_no_order(double inflow, double start)
    {
        var problem = new Problem(Feller(inflow, start), 1, [new("transform", E(Exp(-3 * X)))]);
        var spread = 1 + 3 * (1 - Math.Exp(-1)) / 2;
        var solution = Solve(problem, 1e-9);
        AssertHolds(Math.Pow(spread, -2 * inflow) * Math.Exp(-3 * start * Math.Exp(-1) / spread), solution);
        Assert.InRange(solution.Scheme.Steps!.Value, 1, 48);
        Assert.Empty(solution.Warnings);
    }

    // From 0 the law is a gamma law of shape 2a, whose density is singular at the edge.
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.4)]
    public void An_output_that_is_singular_at_the_edge_gets_an_error_that_holds(double inflow)
    {
        var scale = (1 - Math.Exp(-1)) / 2;
        var root = Math.Sqrt(scale) * SpecialFunctions.Gamma(2 * inflow + 0.5) / SpecialFunctions.Gamma(2 * inflow);
        AssertHolds(root, Solve(new(Feller(inflow, 0), 1, [new("root", E(Sqrt(X)))]), 3e-3));
    }

    [Fact]
    public void A_periodic_state_needs_few_nodes_however_far_it_spreads()
    {
        var model = Model.Ito(X.From(0).Follows(drift: -Sin(X), noise: Math.Sqrt(2)));
        var solution = Solve(new(model, 60, [new("order", E(Cos(X)))]), 1e-7);
        AssertHolds(SpecialFunctions.BesselI1(1) / SpecialFunctions.BesselI0(1), solution);
        Assert.InRange(solution.Scheme.Nodes!.Value, 1, 300);
    }

    // The variance is the integral of (1 + sin)^2, and the midpoints of 2, 3, 4 and 6 steps all have a sine of 0.
    [Fact]
    public void A_seasonal_noise_is_not_met_in_one_phase_only()
    {
        var model = Model.Ito(X.From(0).Follows(drift: 0, noise: 1 + Sin(Math.Tau * Time)));
        AssertHolds(18, Solve(new(model, 12, [new("variance", E(X * X))]), 1e-4));
    }

    // The distance of a Brownian motion in space from 0, whose inverse has the mean erf(1 / sqrt 2).
    [Fact]
    public void A_drift_with_a_pole_is_left_to_the_tree_once_splitting_stalls()
    {
        var model = Model.Ito(X.From(1).Follows(drift: 1 / X, noise: 1));
        var solution = Solve(new(model, 1, [new("inverse", E(1 / X))]), 1e-4);
        AssertHolds(SpecialFunctions.Erf(Math.Sqrt(0.5)), solution);
        Assert.Equal(Method.Taylor, solution.Scheme.Method);
    }

    // The flow of 1 + x^2 is a tangent, which explodes within the reach of the outer Gauss points.
    [Fact]
    public void A_noise_whose_flow_explodes_is_left_to_the_tree()
    {
        var model = Model.Ito(X.From(0).Follows(drift: -X, noise: 0.4 * (1 + X * X)));
        var solution = Solve(new(model, 1, [new("wave", E(Cos(X)))]), 1e-4);
        Assert.Equal((Outcome.Converged, Method.Taylor), (solution.Outcome, solution.Scheme.Method));
    }

    private static Model Feller(double inflow, double start) => Model.Ito(X.From(start).Follows(inflow - X, Sqrt(X)));

    private static Solution Solve(Problem problem, double tolerance) =>
        problem.Solve(new() { AbsoluteTolerance = tolerance, RelativeTolerance = 0 }).ThrowIfFail();

    private static void AssertHolds(double truth, Solution solution)
    {
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.Equal(truth, solution.Outputs[0].Value, solution.Outputs[0].Error!.Value);
    }
}
