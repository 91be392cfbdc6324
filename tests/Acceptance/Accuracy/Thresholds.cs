using static McCub.Acceptance.Accuracy.OneLiners;

namespace McCub.Acceptance.Accuracy;

/// <summary>Jumps that no noise blurs: in a drift, where they may hold the solution, and in the law itself.</summary>
public class Thresholds
{
    [Theory]
    [InlineData("x = 0", "dx = 'if(E[x] < 0.3, 1, 0)*dt + 0.2*dW'", "E[x]", "0.3")]
    [InlineData("x = 0", "dx = 'if(E[x] < 0.3, 1, 2)*dt + 0.2*dW'", "E[x]", "1.7")]
    [InlineData("x = 0", "dx = '50*if(E[x] < 0.3, 1, -0.3)*dt + dW'", "E[x]", "0.3")]
    [InlineData("x = 0", "dx = '(0.3 - sign(E[x]))*dt + 0.2*dW'", "E[x]", "0")]
    [InlineData("x = 1", "dx = 'if(E[x] < 2, 1, -0.5)*x*dt + 0.2*x*dW'", "E[x]", "2")]
    [InlineData("x = 0", "dx = '-if(Var[x] > 0.25, 5, 0)*x*dt + dW'", "Var[x]", "0.25")]
    [InlineData("x = 0.3|y = 0", "dx = '-sign(x)*dt'|dy = 'x*dt + dW'", "E[y]", "0.045")]
    [InlineData("x = 'uniform(0, 2)'", "dx = '-sign(x)*dt'", "E[x]", "0.25")]
    [InlineData("x = 0", "dx = '[x > 0]*dt'", "E[x]", "0")]
    [InlineData("x = 1", "dx = '-(1 + [x < 0.37])*dt + 0.001*dW'", "E[x]", "-0.37")]
    [InlineData("x = 0|y = 0", "dx = 'dW'|dy = '[E[x] < t - 0.37]*x^2*dt'", "E[y]", "(1 - 0.37^2)/2")]
    public void A_solution_stops_at_a_jump_or_crosses_it(
        string initial,
        string equations,
        string output,
        string truth
    ) => AssertConvergesTo(truth, Solve(initial, equations, output));

    // The mean reaches 0.3 at log(2 / 1.7), and from then on the push is off for 85% of the time.
    [Fact]
    public void All_that_switches_at_one_threshold_has_the_same_share_of_the_time() =>
        AssertConvergesTo(
            "0.85*(1 - log(2/1.7))",
            Solve("x = 0|y = 0", "dx = '(if(E[x] < 0.3, 2, 0) - x)*dt + 0.2*dW'|dy = '[2*E[x] > 0.6]*dt'", "E[y]")
        );

    // The variance reaches 0.49 at that time, and is then held by a pull that is on for a share 1 / (4 * 0.49).
    [Fact]
    public void A_threshold_of_a_deviation_is_that_of_the_variance() =>
        AssertConvergesTo(
            "0.51/(4*0.49)",
            Solve("x = 0|y = 0", "dx = '-2*x*[sd[x] > 0.7]*dt + dW'|dy = '[Var[x] > 0.49]*dt'", "E[y]")
        );

    // The mean is exp(-t) up to the threshold. Several runs in a row would round its time to the same step.
    [Theory]
    [InlineData("-x*dt + (0.3 + 0.5*[E[x] < 0.47])*x*dW", "E[x^2]", "exp(-1.91 + 0.55*(1 + log(0.47)))")]
    [InlineData("-x*dt + (0.3 + 0.5*[E[x] < 0.999])*x*dW", "E[x^2]", "exp(-1.91 + 0.55*(1 + log(0.999)))")]
    [InlineData("-x*dt + (0.3 + 0.5*[E[x] < 0.3682])*x*dW", "E[x^2]", "exp(-1.91 + 0.55*(1 + log(0.3682)))")]
    [InlineData("-(x + 0.3*[E[x] < 0.47])*dt + 0.3*x*dW", "E[x]", "0.77*exp(-1)/0.47 - 0.3")]
    [InlineData("-max(E[x], 0.47)*dt + 0.3*x*dW", "E[x]", "-0.47*log(0.47)")]
    [InlineData("-(0.01 + [E[x] < 0.999])*dt + 0.1*x*dW", "E[x]", "0.09")]
    [InlineData("sqrt(max(1.757 - E[x], 0))*dW + dt", "Var[x]", "0.757^2/2")]
    [InlineData("(1 - 0.5*[Var[x] > 0.47])*dW", "Var[x]", "0.47 + 0.25*0.53")]
    public void A_change_of_regime_is_not_rounded_to_the_steps(string change, string output, string truth) =>
        AssertConvergesTo(truth, Solve("x = 1", $"dx = '{change}'", output));

    // The layer at 0 relaxes four million times in the horizon. Its sides have the rates 3 and 1 over the variance.
    [Fact]
    public void Particles_need_not_resolve_the_layer_at_a_jump()
    {
        var particles = new SolveOptions
        {
            AbsoluteTolerance = 0.05,
            Scheme = new() { Method = Method.Particles },
        };
        var problem = Parse("x = 0.77", "dx = '-(sign(x) + 0.5)*dt + 0.001*dW'", "P[x > 0]");
        AssertConvergesTo("0.25", problem.Solve(particles).ThrowIfFail());
    }

    [Theory]
    [InlineData("y = 'uniform(0, 1)'", "dy = '-y*dt'", "quantile(y, 0.99)", "0.99*exp(-1)")]
    [InlineData("y = 'beta(0.5, 0.5)'", "dy = '-y*dt'", "quantile(y, 0.03)", "sin(0.015*pi)^2*exp(-1)")]
    [InlineData("x = 'normal(0, 1)'|y = 'beta(0.5, 0.5)'", "dx = 'dW'|dy = '0'", "quantile(y, 0.9)", "sin(0.45*pi)^2")]
    [InlineData("y = 'mixture(1, 0, 1, 1, 1, 2)'", "dy = '0'", "quantile(y, 0.5)", "1")]
    public void A_quantile_holds_near_an_edge_and_at_an_atom(
        string initial,
        string equations,
        string output,
        string truth
    ) => AssertConvergesTo(truth, Solve(initial, equations, output, tolerance: 1e-3));

    [Fact]
    public void An_atom_at_a_jump_counts_in_full_beside_other_atoms()
    {
        var estimate = Solve("y = 'mixture(1, 0, 1, 1, 1, 2)'", "dy = '0'", "P[y >= 1]", tolerance: 0.2).Outputs[0];
        Assert.Equal(2.0 / 3, estimate.Value, estimate.Error!.Value);
    }
}
