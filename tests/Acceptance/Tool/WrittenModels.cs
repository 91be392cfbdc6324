using MathNet.Numerics.Distributions;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>Models as people write them, against the same spelt out, or against a closed form.</summary>
public class WrittenModels
{
    private const string Ring = "[parameters]|n = 2|[indices]|i = '1..n'|j = '1..n'|";

    [Theory]
    [InlineData(
        "[initial]|S = 1|[equations]|'dS/S' = '0.1*dt + 0.2*dZ_S'",
        "[initial]|S = 1|[equations]|dS = '0.1*S*dt + 0.2*S*dW'"
    )]
    [InlineData(
        "[initial]|x0 = 1|y_0 = 2|'z(0)' = 3|[equations]|dx = 'dW'|dy = 'dt'|dz = '0'",
        "[initial]|x = 1|y = 2|z = 3|[equations]|dx = 'dW'|dy = 'dt'|dz = '0'"
    )]
    [InlineData(
        "[definitions]|pull = 'K(x - m) + force'|'K(r)' = 'exp(-r^2)'|m = 'E[x]'|force = 'x - x^3'|shock = 's*dW'|[parameters]|s = 'K(0)/2'|[initial]|x = 'K(0)'|[equations]|dx = 'pull*dt + shock + shock'",
        "[initial]|x = 1|[equations]|dx = '(exp(-(x - E[x])^2) + (x - x^3))*dt + dW'"
    )]
    [InlineData(
        "[definitions]|K(a, b) = \"exp(-(a - b)^2)\"|up = 'x > 0'|[initial]|x = 1|[equations]|dx = \"E'[K(x', x)]*dt + if(up, dW, 0)*P[up]\"",
        "[initial]|x = 1|[equations]|dx = \"E'[exp(-(x' - x)^2)]*dt + [x > 0]*P[x > 0]*dW\""
    )]
    public void A_model_is_the_one_that_it_stands_for(string brief, string full) =>
        Assert.Equal(Problem(full + "|[outputs]|m = 't'"), Problem(brief + "|[outputs]|m = 't'"));

    [Theory]
    [InlineData(
        "'dx[i]' = 'sum(j, A[i,j]*x[j])*dt + dW[i]'",
        "dx[1] = (x[1] + 2*x[2])*dt + dZ1|dx[2] = (3*x[1] + 4*x[2])*dt + dZ2"
    )]
    [InlineData("'dx[i]' = 'x[mod(i, n) + 1]*i/n*dt'", "dx[1] = (x[2]/2)*dt|dx[2] = (2*x[1]/2)*dt")]
    [InlineData("'dx[i]' = 'if(i < n, x[i+1], 0)*dt + if(i > 1, dW[i-1], 0)'", "dx[1] = x[2]*dt|dx[2] = dW[1]")]
    [InlineData(
        "'dx[1]' = 'prod(j, x[j])*dt'|'dx[i]' = 'sum(j, A[i,j]*dW[j])'",
        "dx[1] = x[1]*x[2]*dt|dx[2] = 3*dZ1 + 4*dZ2"
    )]
    [InlineData("'dx[i]' = 'sum(k, x[k])*dt + sum(k, dB[k])'", "dx[1] = 0*dt|dx[2] = x[1]*dt + dB[1]")]
    [InlineData("'dx[i]/x[i]' = 'f[i](2)*dt'", "dx[1] = 2*x[1]*dt|dx[2] = 4*x[2]*dt")]
    [InlineData("'dx[i]' = 'dW[i]'|[correlations]|'dW[i]'.'dW[j]' = 1", "dx[1] = dZ1|dx[2] = dZ1")]
    public void Indices_are_written_out(string equations, string expected)
    {
        var model =
            Ring.Edit("n = 2", "n = 2|A = [[1, 2], # a row|[3, '2*n'],]")
            + "k = '1..i-1'|[definitions]|'f[i](r)' = 'i*r'|[initial]|x = 0|[outputs]|m = 't'|[equations]|";
        var written = Command("check", Text(model + equations), "--json").Json.GetProperty("ito").EnumerateArray();
        Assert.Equal(expected, string.Join('|', written));
    }

    [Fact]
    public void Setting_the_size_resizes_a_model_and_its_outputs()
    {
        var model = Text(
            Ring.Edit("n = 2", "n = 2|'a[i]' = 'i'|'a[2]' = 7")
                + "[initial]|'x0[i]' = 'a[i]'|[equations]|'dx[i]' = '0'|[outputs]|'m[i]' = 'E[x[i]]'|other = 't'"
        );
        var ran = Solve(model, "--set n=3 --set a[1]=5 --output m --json");
        Assert.Equal(
            ["m[1]", "m[2]", "m[3]"],
            ran.Json.GetProperty("outputs").EnumerateObject().Select(output => output.Name)
        );
        Assert.Equal([5, 7, 3], ran.Values);
        var mixed = Command("sweep", model, "--vary n=2,3 --output m --csv");
        Assert.StartsWith("n,m[1],m[1]_error,m[2],m[2]_error,converged", mixed.Output);
        Assert.Contains("such as 'm[3]', are left out", mixed.Messages);
        Assert.Contains("m[3]_error", Command("sweep", model, "--vary n=3,4 --output m --csv").Output);
    }

    // Each is a Brownian motion with a constant drift, or follows an ODE.
    [Theory]
    [InlineData(
        "[parameters]|P = 2|[initial]|E = 1|B1 = 3|[equations]|dE = 'P*dt + dZ'|dB1 = 'E[E]*dt'",
        "E[B1] + P*P[E > 3]",
        6
    )]
    [InlineData(
        "[parameters]|P = [[1, 2], [3, 4]]|[indices]|i = '1:2'|[initial]|'E[i]' = 'i'|[equations]|'dE[i]' = 'P[i,1]*dt + dW[i]'",
        "E[E[2]] + P[E[1] > P[1,2]]",
        5.5
    )]
    [InlineData("[parameters]|beta = 3|[initial]|W = 'beta(1, beta)'|[equations]|dW = 'dB'", "E[W]", 0.25)]
    [InlineData("[initial]|x = 0|y = 0|[equations]|dx = 'dW1'|dy = 'Var[x]*dt + dW1 + dW2'", "E[y] + Corr[x, y]^2", 1)]
    [InlineData("[initial]|x = 0|[equations]|dx = 'dW'", "E[t*integral(x^2) + x] + integral(E[x^2])", 1)]
    [InlineData("[initial]|x = 0|[equations]|dx = 'dW'", "log(E[exp(-integral(x))])", 1.0 / 6)]
    [InlineData("[initial]|x = 0|[equations]|dx = 'dW'", "Var[integral(x)] + E[x*integral(x)]", 5.0 / 6)]
    [InlineData("[initial]|x = 1|[equations]|dx = '-integral(x)*dt + dW'", "acos(E[x])", 1)]
    [InlineData(
        "start = -1|[initial]|x = 0|[equations]|dx = 't^2*dt + t*dW'",
        "E[x] + Var[x] + t + integral(t - start)",
        4.0 / 3 + 3
    )]
    [InlineData("[initial]|x = 0|[equations]|dx = 'floor(4*t)*dt + mod(t, 0.25)*dW'", "E[x] + Var[x]", 1.5 + 1.0 / 48)]
    [InlineData("[initial]|x = 0.5|[equations]|dx = '3*dW'", "E[floor(x)] + E[mod(x, 2)]", 1)]
    [InlineData(
        "[initial]|x = 0|y = 0|[equations]|dx = 'dW1'|dy = 'dW2'",
        "E[sign(x)*sign(x + y)] + P[x > 0 or y > 0]",
        1.25
    )]
    public void A_model_has_its_closed_form(string model, string output, double value)
    {
        var solution = Problem($"{model}|[outputs]|m = '{output}'")
            .Solve(new() { AbsoluteTolerance = 1e-4 })
            .ThrowIfFail();
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.Equal(value, solution["m"].Value, solution["m"].Error!.Value + 1e-12);
    }

    [Fact]
    public void A_function_with_jumps_is_smoothed()
    {
        var problem = Problem(
            "[initial]|x = 0.3|[equations]|dx = '0.7*dW'|[outputs]|step = 'E[floor(x)^2]'|angle = 'E[atan2(x, -1)]'"
        );
        var solution = problem.Solve(new() { AbsoluteTolerance = 1e-6 }).ThrowIfFail();
        var law = new Normal(0.3, 0.7);
        var step = Enumerable
            .Range(-9, 18)
            .Sum(k => k * k * (law.CumulativeDistribution(k + 1) - law.CumulativeDistribution(k)));
        var tilt = Enumerable.Range(-200, 400).Sum(k => Math.Atan(k / 20.0) * law.Density(k / 20.0) / 20);
        Assert.Equal((Outcome.Converged, true), (solution.Outcome, solution.Scheme.Nodes < 1000));
        Assert.Equal(step, solution["step"].Value, 2e-6);
        Assert.Equal(Math.PI * (1 - 2 * law.CumulativeDistribution(0)) - tilt, solution["angle"].Value, 2e-6);
    }

    [Fact]
    public void An_integral_that_is_only_averaged_adds_no_random_state()
    {
        var problem = Problem("[initial]|x = 0|[equations]|dx = 'dW'|[outputs]|m = 'E[integral(x^2)]'");
        var solution = problem.Solve().ThrowIfFail();
        Assert.Equal(
            (problem with { Outputs = [new("t", Notation.Time)] }).Solve().ThrowIfFail().Scheme.Nodes,
            solution.Scheme.Nodes
        );
        Assert.Equal(1, solution.FinalNodes().ThrowIfFail().Dimension);
        Assert.True(solution.Evaluate(Notation.E(Notation.Integral(problem.Model.States[0]))).IsFail);
    }

    [Fact]
    public void Results_and_messages_count_time_from_the_start()
    {
        var model = Linear.Edit("horizon = 1", "start = 2020.1\nhorizon = 2021.1");
        var json = Solve(model, "--every 0.5 --paths 1 --json").Json;
        Assert.Equal(
            [2020.6, 2021.1],
            json.GetProperty("series").EnumerateArray().Select(row => row.GetProperty("t").GetDouble())
        );
        Assert.Equal(2020.1, json.GetProperty("paths").GetProperty("t")[0].GetDouble());
        Solve(model, "--at 1").IsRefused("between 2020.1 and");
        Solve(model, "--set start=2022").IsRefused("later than the start");
        Assert.Contains("at t = 2020.", Solve(model.Edit("a*dt", "3*x^2*dt"), "--steps 8").Messages);
    }

    [Theory]
    [InlineData("[definitions]|a = 'b + 1'|b = 'a'", "a*dt", "5:6", "in a circle, a -> b -> a")]
    [InlineData("[definitions]|'f(r)' = 'f(r - 1)'", "dt", "4:11", "circle, f -> f")]
    [InlineData("[definitions]|f = 'p'|[parameters]|p = 'f'", "dt", "4:6", "circle, p -> f -> p")]
    [InlineData("[definitions]|unused = 'sigam'", "dt", "4:11", "unknown name 'sigam'")]
    [InlineData("[definitions]|'f(a, b)' = 'a'", "f(x)*dt", "8:7", "takes 2 arguments, not 1")]
    [InlineData("[definitions]|f = 'x'|[parameters]|p = '2*f'", "dt", "6:8", "'f' varies")]
    [InlineData(
        "[parameters]|a = [1, 2]|[indices]|i = '1..5'",
        "sum(i, a[i])*dt",
        "10:14",
        "'a[3]' is out of range; there are a[1] to a[2]"
    )]
    [InlineData("[parameters]|a = [1, 2]", "a*dt", "8:7", "needs an index")]
    [InlineData("[parameters]|a = [1, 2]", "a[1.5]*dt", "8:8", "whole number")]
    [InlineData("[parameters]|a = [1 2]", "dt", "4:6", "part the items by commas")]
    [InlineData("[indices]|i = '1..3'", "i*dt", "8:7", "has no value here")]
    [InlineData("[indices]|i = '3'", "dt", "4:7", "needs a range")]
    [InlineData("[indices]|i = '1..1000'", "sum(i, sum(i, sum(i, x)))*dt", "8:25", "limit of 1000000 symbols")]
    [InlineData("[indices]|i = '1..1000000000'|[parameters]|'a[i]' = 1", "dt", "6:1", "limit of 1000000 symbols")]
    [InlineData("", "x_t*dt", "7:7", "write x")]
    [InlineData("", "dW + W*dt", "7:12", "add a state that follows it")]
    [InlineData("", "(x - 1)_+*dt", "7:14", "(x - 1)^+")]
    [InlineData("[definitions]|'V(r)' = 'r^2'", "V′(x)*dt", "8:7", "no derivative")]
    [InlineData("", "cot(x)*dt", "7:7", "write 1/tan(x)")]
    [InlineData("", "sigh(x)*dt", "7:7", "did you mean")]
    [InlineData("", "foo(x)*dt", "7:7", "define it under [definitions]")]
    [InlineData("", "x*dN", "7:9", "no jumps")]
    [InlineData("", "x(t - 1)*dt", "7:8", "no delays")]
    [InlineData("[boundaries]", "dt", "3:2", "no reflecting or absorbing walls")]
    [InlineData("[parameters]|beta = 1", "zeta*dt", "8:7", "declare it under [parameters]")]
    [InlineData("[parameters]|sign = 1", "sign(x)*dt", "8:11", "rename yours")]
    public void A_mistake_is_reported_once_where_it_is_written(
        string sections,
        string equation,
        string place,
        string cause
    )
    {
        var ran = Solve(Text($"{sections}|[initial]|x = 0|[equations]|dx = '{equation}'|[outputs]|m = 't'"));
        ran.IsRefused($"model.toml:{place}: ", cause);
        Assert.True(ran.MessageLines.Length == 1, ran.Messages);
    }

    [Fact]
    public void A_model_may_be_pasted_with_its_fence() =>
        Assert.Equal(Solve(Clean).Values, Solve($"```toml\n{Clean}```").Values);

    [Theory]
    [InlineData("dx =", "'tau*dx' =", "write dx, and divide the right side by tau")]
    [InlineData("dx =", "'dlog(x)' =", "make log(x) a state")]
    [InlineData("x = 1", "x = 'N(0, 1)'", "normal(mean, sd)")]
    [InlineData("[initial]", "[indices]\ni = ['E', 'I']\n[initial]", "a range of whole numbers")]
    public void A_habit_from_papers_gets_the_way_to_write_it(string part, string written, string advice) =>
        Solve(Clean.Edit(part, written)).IsRefused(advice);

    [Fact]
    public void A_conditional_mean_is_named() =>
        Solve(Clean.Edit("E[x^2]", "E[x | x > 0]")).IsRefused("no conditional means");

    [Fact]
    public void A_plus_that_may_be_a_positive_part_gets_a_warning() =>
        Assert.Contains("for a positive part", Solve(Clean.Edit("E[x^2]", "E[x^+ - 2]")).Messages);

    [Fact]
    public void Definitions_that_double_at_each_level_meet_the_limit()
    {
        var levels = Enumerable.Range(1, 60).Select(k => $"'f{k}(r)' = 'f{k - 1}(sin(r)) + f{k - 1}(cos(r))'|");
        Solve(
                Text(
                    $"[definitions]|'f0(r)' = 'r'|{string.Concat(levels)}[initial]|x = 0|[equations]|dx = 'f60(x)*dt'|[outputs]|m = 't'"
                )
            )
            .IsRefused("limit of 1000000 symbols");
    }

    /// <summary>A model with a horizon of 1, whose lines are parted by bars.</summary>
    private static string Text(string lines) => $"horizon = 1|calculus = 'ito'|{lines}".Replace('|', '\n');

    private static Problem Problem(string lines) => new ModelText(Text(lines)).ToProblem().ThrowIfFail();
}
