using static McCub.Acceptance.Accuracy.OneLiners;

namespace McCub.Acceptance.Accuracy;

/// <summary>Bells, windows and slopes in the random states, between which the nodes of every run may fall.</summary>
public class NarrowFeatures
{
    private const string LocalTime = "sqrt(2/pi)*exp(-0.045) - 0.3*erfc(0.3/sqrt(2))";

    // Under a normal law of variance v, a bell of width w at c has the mean w exp(-c^2 / 2u) / sqrt(u), u = v + w^2.
    [Theory]
    [InlineData("x = 0", "dx = 'dW'", "E[exp(-(x - 0.3)^2/0.045)]/0.15", "exp(-0.045/1.0225)/sqrt(1.0225)")]
    [InlineData("x = 0", "dx = 'dW'", "E[x^2 + exp(-(x - 0.3)^2/0.005)/0.05]", "1 + exp(-0.045/1.0025)/sqrt(1.0025)")]
    [InlineData("x = 'uniform(-1, 1)'", "dx = '-x*dt'", "E[exp(-(x - 0.3)^2/0.0002)]/0.01", "exp(1)*sqrt(pi/2)")]
    public void A_bell_in_an_output_is_resolved(string initial, string equations, string output, string truth) =>
        AssertConvergesTo(truth, Solve(initial, equations, output, tolerance: 1e-2));

    // Each is so narrow that it gives its area times the density.
    [Theory]
    [InlineData("E[exp(-(x - 0.3)^2/2e-10)]/1e-5", "exp(-0.045)")]
    [InlineData("E[y^2*exp(-(x - E[x] - 0.3)^2/(2e-10*Var[x]))]/1e-5", "exp(-0.045)")]
    [InlineData("E[1/cosh((x - 0.3)/1e-5)^2]/1e-5", "exp(-0.045)*sqrt(2/pi)")]
    [InlineData("E[tanh((x - 0.3)/1e-5 + 1) - tanh((x - 0.3)/1e-5 - 1)]/1e-5", "exp(-0.045)*sqrt(8/pi)")]
    [InlineData("E[1e-5/(1e-10 + (x - 0.3)^2)]", "exp(-0.045)*sqrt(pi/2)")]
    [InlineData("E[exp(-(x - y - 0.3)^2/2e-10)]/1e-5", "exp(-0.0225)/sqrt(2)")]
    [InlineData("E[exp(-((x - 0.3)^2 + (y - 0.2)^2)/2e-6)]/1e-6", "exp(-0.065)")]
    public void A_bell_that_no_node_meets_is_in_the_error(string output, string truth)
    {
        var solution = WithFewNodes("dx = 'dW1'|dy = 'dW2'", output, tolerance: 2e-2);
        Assert.Equal(Outcome.NotConverged, solution.Outcome);
        Assert.True(double.IsFinite(solution.Outputs[0].Error!.Value));
        AssertCovers(truth, solution);
    }

    // Each y adds up the local time of x at 0.3, whose mean is E|W - 0.3| - 0.3. The widths add less than 0.003.
    [Theory]
    [InlineData("exp(-(x - 0.3)^2/0.005)/sqrt(0.005*pi)*dt", "E[y]")]
    [InlineData("E[exp(-(x - 0.3)^2/0.005)]/sqrt(0.005*pi)*dt", "E[y]")]
    [InlineData("[abs(x - 0.3) < 0.1]/sqrt(0.2)*dW2", "E[y^2]")]
    public void A_peak_in_the_dynamics_is_seen(string change, string output)
    {
        var solution = WithFewNodes($"dx = 'dW1'|dy = '{change}'", output, tolerance: 0.2);
        Assert.InRange(solution.Outputs[0].Error!.Value, 0, 0.5);
        AssertCovers(LocalTime, solution);
    }

    // While the first step passes over the rise of the density at the kink, the error seems to be of order 1.
    [Fact]
    public void A_sample_is_not_extrapolated_before_its_steps_resolve_the_way_to_a_kink()
    {
        var particles = new SolveOptions
        {
            AbsoluteTolerance = 1.5e-2,
            Scheme = new() { Method = Method.Particles },
        };
        var problem = Parse("x = 0|y = 0", "dx = 'dW'|dy = 'max(0, 0.1 - abs(x - 0.3))/0.01*dt'", "E[y]");
        var solution = problem.Solve(particles).ThrowIfFail();
        AssertConvergesTo(LocalTime, solution);
        Assert.InRange(solution.Scheme.Steps!.Value, 32, 1024);
    }

    // In turn: a bell beyond the law's support, and one that is too slight to matter.
    [Theory]
    [InlineData("x = 'uniform(-1, 1)'", "dx = '-x*dt'", "E[exp(-(x - 0.8)^2/0.0002)]")]
    [InlineData("x = 0", "dx = '1e-9*exp(-(x - 0.3)^2/0.0002)*dt + dW'", "E[x]")]
    public void A_bell_that_adds_nothing_takes_no_steps(string initial, string equations, string output)
    {
        var solution = Solve(initial, equations, output);
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.InRange(solution.Scheme.Steps!.Value, 1, 16);
    }

    // The first three values are by quadrature over the normal law, and the others by finite differences.
    [Theory]
    [InlineData("x = 0.5", "dW", "E[atan((x - 0.3)/0.02)]", 1e-2, "0.2451033")]
    [InlineData("x = 100", "0.03*x*dt + 0.4*x*dW", "E[x^50/(100^50 + x^50)]", 1e-3, "0.4504635")]
    [InlineData("x = 1", "x*dW", "E[x^20/(1.5^20 + x^20)]", 1e-2, "0.1835893")]
    [InlineData("x = 0", "dW", "E[exp(-0.5*integral(sin(8*x)^2))]", 1e-3, "0.78051129")]
    [InlineData("x = 0.5", "(-x - 0.1*softplus((x - 0.2)/0.05))*dt + dW", "E[x^2]", 1e-4, "0.28740837")]
    [InlineData("x = 0.1", "(-x - sqrt(x^2 + 0.3^2))*dt + dW", "E[x^2]", 1e-2, "0.66950849")]
    public void Errors_hold_at_steep_steps_rounded_corners_and_short_waves(
        string initial,
        string change,
        string output,
        double tolerance,
        string truth
    ) => AssertConvergesTo(truth, Solve(initial, $"dx = '{change}'", output, tolerance));

    // The state is a martingale. Long steps all end where its noise is least, and agree on 0.0047 to two digits.
    [Fact]
    public void A_short_wave_in_a_noise_is_not_stepped_over()
    {
        var brief = new SolveOptions { AbsoluteTolerance = 1e-2, TimeLimit = TimeSpan.FromSeconds(2) };
        var problem = Parse("x = 0", "dx = '(1 + 0.5*exp(cos(30*x + 3)))*dW'", "E[x]");
        AssertCovers("0", problem.Solve(brief).ThrowIfFail());
    }

    /// <summary>Given nodes keep the solve on the tree, however fast the machine is.</summary>
    private static Solution WithFewNodes(string equations, string output, double tolerance) =>
        Parse("x = 0|y = 0", equations, output)
            .Solve(
                new()
                {
                    AbsoluteTolerance = tolerance,
                    Scheme = new() { Nodes = 200 },
                }
            )
            .ThrowIfFail();
}
