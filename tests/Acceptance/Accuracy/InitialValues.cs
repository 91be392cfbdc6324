using static McCub.Notation;

namespace McCub.Acceptance.Accuracy;

/// <summary>Initial laws, as quadrature rules and as samplers, against closed forms.</summary>
public class InitialValues
{
    // The moments and transforms of each family are those of any handbook; I1(2)/I0(2) is 0.6977...
    public static TheoryData<string, string, double> Means =>
        new()
        {
            { "gamma(2.5, 2)", "x^3", 8 * 2.5 * 3.5 * 4.5 },
            { "gamma(0.05, 3)", "exp(-x)", Math.Pow(4, -0.05) },
            { "gamma(1e5, 1e-5)", "1e5*(x - 1)^2", 1 },
            { "exponential(4)", "cos(4*x)", 0.5 },
            { "beta(2, 5)", "x^2", 6.0 / 56 },
            { "beta(0.1, 0.2)", "x*(1 - x)", 0.02 / (0.3 * 1.3) },
            { "vonmises(1, 2)", "cos(x - 1)", 0.697774657964008 },
            { "vonmises(1, 0)", "(x - 1)^2", Math.PI * Math.PI / 3 },
            { "mixture(1, normal(-1, 0.5), 2, 2 + uniform(0, 1), 1, 4)", "x^2", (1.25 + 2 * 19.0 / 3 + 16) / 4 },
            { "law(x^2, 0, 2)", "x", 1.5 },
            { "law(1/sqrt(1 - x^2), -1, 1)", "x^2", 0.5 },
            { "law(max(0, 1 - abs(x - 0.3)), -5, 5)", "x^2", 0.09 + 1.0 / 6 },
            { "law([0.1 < x < 0.7], 0, 1)", "x", 0.4 },
            { "law(exp(-x^2/2), -inf, inf)", "x^4", 3 },
            { "law(x*exp(1 - x), 1, inf)", "x", 2.5 },
            { "law(exp(-x^2/2) + 1e4*exp(-1e8*(x - 30)^2/2), -inf, inf)", "x", 15 },
            { "1 + 2*exp(normal(0, 0.5))", "x", 1 + 2 * Math.Exp(0.125) },
            { "normal(0, 1)*uniform(0, 2) + normal(0, 1)", "x^2", 4.0 / 3 + 1 },
            { "0.5*y + normal(0, 1)", "x*y + x^2", 0.5 * 2 + 1.5 },
            { "normal(y, 2)", "x^2", 6 },
            { "mixture(0.25, y, 0.75, uniform(y, y + 1))", "x - y", 0.375 },
        };

    [Theory]
    [MemberData(nameof(Means))]
    public void A_rule_gives_eight_digits(string law, string integrand, double mean)
    {
        var problem = Read(law, integrand);
        var start = Frontier.Start(problem.Model, points: 48);
        Assert.Equal(mean, problem.Model.Evaluate(problem.Outputs[0].Formula, start).ThrowIfFail(), 1e-8 * (1 + mean));
    }

    [Theory]
    [MemberData(nameof(Means))]
    public void A_sample_gives_three(string law, string integrand, double mean)
    {
        var problem = Read(law, integrand);
        var sample = Steps.Draw(problem.Model, 1 << 16, seed: 1);
        Assert.Equal(mean, problem.Model.Evaluate(problem.Outputs[0].Formula, sample).ThrowIfFail(), 2e-3 * (1 + mean));
    }

    [Theory]
    [InlineData("gamma(0, 1)", "shape from 0.001")]
    [InlineData("exponential(-1)", "positive scale or rate")]
    [InlineData("mixture(normal(0, 1), 0.5)", "a number before each law")]
    [InlineData("mixture(-1, 0, 2, 1)", "not negative")]
    [InlineData("law(x, -1, 1)", "is negative")]
    [InlineData("law(log(x), -1, 1)", "has no value")]
    [InlineData("law(1/x, 0, 1)", "no finite integral")]
    [InlineData("law(1/(1 + x^2), -inf, inf)", "falls too slowly")]
    [InlineData("law(0*x, 0, 1)", "0 everywhere")]
    [InlineData("law(y, 0, 1)", "own state alone")]
    [InlineData("log(normal(0, 1))", "no finite value")]
    [InlineData("x + 1", "depends on itself")]
    [InlineData("E[y]", "varies")]
    public void What_is_no_law_is_refused(string law, string cause) =>
        Assert.Contains(
            cause,
            Assert.IsType<InvalidInput>((LanguageExt.Common.Error)Text(law, "x").ToProblem()).Message
        );

    [Fact]
    public void The_laws_of_the_library_are_those_of_the_text()
    {
        var (x, y) = (State("x"), State("y"));
        var mixed = Law.Mixture((1, Law.Gamma(2, 1)), (3, Law.ProportionalTo(x, 0, 1)));
        var model = Model.Stratonovich(
            x.From(Law.Of(z => y * z[0], mixed)).Follows(0),
            y.From(Law.Normal(1, 1)).Follows(0)
        );
        Assert.Equal(model, Read("y*mixture(1, gamma(2, 1), 3, law(x, 0, 1))", "x").Model);
    }

    // The Laplace transform of the exponential law ends at its rate.
    [Theory]
    [InlineData(0.5, Outcome.Converged)]
    [InlineData(1.5, Outcome.NotConverged)]
    public void An_exponential_tail_is_followed_far_out(double exponent, Outcome outcome)
    {
        var model = Model.Ito(State("x").From(Law.Exponential(1)).Follows(0, 1));
        var solution = new Problem(model, 1, [new("m", E(Exp(exponent * State("x"))))]).Solve().ThrowIfFail();
        Assert.Equal(outcome, solution.Outcome);
        Assert.Equal(2 * Math.Exp(0.125), solution["m"].Value, solution["m"].Error!.Value);
    }

    private static ModelText Text(string law, string integrand) =>
        new(
            $"horizon = 1\n[initial]\nx = '{law}'\ny = 'normal(1, 1)'\n[equations]\ndx = '0'\ndy = '0'\n[outputs]\nm = 'E[{integrand}]'"
        );

    private static Problem Read(string law, string integrand) => Text(law, integrand).ToProblem().ThrowIfFail();
}
