using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>A wrong or ambiguous file gets its line, the cause and a remedy, and exit 2.</summary>
public class RefusedFiles
{
    private const string ThreeNoises =
        "horizon = 1\n[initial]\nx = 0\n[equations]\ndx = 'dW1 + dW2 + dW3'\n[outputs]\nm = 'E[x]'\n[correlations]\n";

    [Theory]
    [InlineData("sigma*x", "sigam*x", "13:27", "unknown name 'sigam'; did you mean 'sigma'?")]
    [InlineData("sigma*x", "Sigma*x", "13:27", "did you mean 'sigma'?")]
    [InlineData("sigma*x", "volatility*x", "13:27", "declare it under [parameters]")]
    [InlineData("dW", "dw", "13:35", "did you mean 'dW'?")]
    [InlineData("2*x", "sinn(x)", "13:17", "unknown function 'sinn'; did you mean 'sin'?")]
    [InlineData("2*x", "np.sin(x)", "13:17", "no prefix")]
    [InlineData("2*x", "e^x", "13:17", "write exp(x)")]
    [InlineData("2*x", "2x", "13:18", "missing '*' between '2' and 'x'")]
    [InlineData("2*x", "2(x)", "13:18", "missing '*'")]
    [InlineData("2*x", "x(t)", "13:18", "only marks its time")]
    [InlineData("2*x", "x²^3", "13:18", "unexpected character '²'")]
    [InlineData("sigma*x*dW", "sigma dW", "13:33", "missing '*' between 'sigma' and 'dW'")]
    [InlineData("x*dW", "x ∘ dW", "13:35", "stratonovich")]
    [InlineData("2*x", "|x|", "13:17", "abs(x)")]
    [InlineData("2*x", "sin x", "13:17", "in brackets")]
    [InlineData("2*x", "max(x)", "13:17", "takes at least 2 arguments, not 1")]
    [InlineData("2*x", "x/(a - 0.5)", "13:18", "division by zero")]
    [InlineData("2*x", "sqrt(-a)", "13:17", "not finite")]
    [InlineData("2*x", "(-2)^x", "13:21", "positive base")]
    [InlineData("2*x", "2*", "13:19", "expected a number")]
    [InlineData("2*x", "normal(0, 1)", "13:17", "only under [initial]")]
    [InlineData("sigma*x", "0,2*x", "13:28", "decimal comma; write a decimal point, as in 0.2")]
    [InlineData("2*x", "max(x, 0,5)", "13:17", "decimal comma")]
    [InlineData("0.5", "0,5", "6:5", "decimal comma")]
    [InlineData("0.5", "\"0,5\"", "6:7", "decimal comma")]
    [InlineData("0.5", "1/2", "6:5", "needs quotes: a = \"1/2\"")]
    [InlineData("horizon = 1", "horizon = [1, 2]", "2:11", "cannot be a list")]
    [InlineData("0.5", "true", "6:5", "true or false")]
    [InlineData("0.5", "", "6:5", "has no value")]
    [InlineData("0.5", "\"x\"", "6:6", "formula of parameters")]
    [InlineData("a = 0.5", "a: 0.5", "6:1", "expected name = value")]
    [InlineData($"\"{RightSide}\"", RightSide, "13:6", "needs quotes")]
    [InlineData($"\"{RightSide}\"", $"“{RightSide}”", "13:6", "typographic quotes")]
    [InlineData(" + sigma", "\n  + sigma", "13:6", "several lines")]
    [InlineData("sigma*x", "\\sigma*x", "13:27", "backslash")]
    [InlineData("2*x)", "2*x", "13:9", "'(' is never closed")]
    [InlineData("*dW", "*dW)", "13:37", "')' closes nothing")]
    [InlineData("E[x] ", "E[x) ", "13:13", "'[' is closed by ')'")]
    [InlineData(")*dt", ")", "13:7", "the term 'a*(E[x]-2*x)' has no dt or noise")]
    [InlineData("*dW", "", "13:27", "the term 'sigma*x' has no dt or noise")]
    [InlineData("*dW", "*dW + 0*x", "13:40", "has no dt or noise")]
    [InlineData(RightSide, "-x", "13:7", "has no dt or noise")]
    [InlineData("*dW", "*dW*dW", "13:37", "dW*dW is a product of differentials")]
    [InlineData("*dW", "*dt*dW", "13:37", "dt*dW is a product of differentials")]
    [InlineData("*dW", "*sin(dW)", "13:35", "dW cannot stand inside sin(...)")]
    [InlineData("*dW", "*E[dW]", "13:35", "dW cannot stand inside E(...)")]
    [InlineData("*dW", "*dW^2", "13:37", "inside a power")]
    [InlineData("*dW", "/dW", "13:34", "division by dW")]
    [InlineData("*dW", "*dx", "13:35", "write out the right side")]
    [InlineData("dx =", "dx/dt =", "13:1", "write an equation as dx =")]
    [InlineData("dx =", "x =", "13:1", "write an equation as dx =")]
    [InlineData("x = 1", "", "13:1", "the state 'x' has no initial value")]
    [InlineData("x = 1", "x = 1\nvelocity = 0", "11:1", "'velocity' has an initial value but no equation")]
    [InlineData("x = 1", "x = \"normal(0, -1)\"", "10:6", "negative standard deviation")]
    [InlineData("x = 1", "x = \"lognormal(0, -1)\"", "10:6", "negative standard deviation")]
    [InlineData("x = 1", "x = \"uniform(1, 0)\"", "10:6", "lower end above")]
    [InlineData("x = 1", "x = \"Normal(0, 1)\"", "10:6", "did you mean 'normal'?")]
    [InlineData("a = 0.5", "a = 0.5\na = 1", "7:1", "'a' is given twice")]
    [InlineData("a = 0.5", "a = 0.5\nx = 1", "7:1", "'x' is used twice")]
    [InlineData("second", "sigma", "16:1", "'sigma' is used twice")]
    [InlineData("horizon = 1", "horizon = 1\nHORIZON = 2", "3:1", "given twice")]
    [InlineData("x = 1", "x = 1\n[Initial]", "11:2", "[initial] is given twice")]
    [InlineData("a = 0.5", "a = 0.5\nt = 1", "7:1", "reserved for the time")]
    [InlineData("a = 0.5", "a = 0.5\npi = 3", "7:1", "reserved")]
    [InlineData("a = 0.5", "a = 0.5\nexp = 3", "7:1", "reserved for a function")]
    [InlineData("a = 0.5", "a = 0.5\ndW2 = 3", "7:1", "reserved for a noise")]
    [InlineData("a = 0.5", "a = 0.5\nk-1 = 3", "7:1", "cannot be a name")]
    [InlineData("x", "W", "13:35", "differential of the state 'W'")]
    [InlineData("0.5", "\"a + 1\"", "6:6", "circle, a -> a")]
    [InlineData("0.5\nsigma = 0.2", "\"sigma\"\nsigma = \"2*a\"", "7:12", "circle, a -> sigma -> a")]
    [InlineData("E[x^2]", "x*E[x]", "16:11", "the state 'x' is outside E[...]")]
    [InlineData("E[x^2]", "P[x]", "16:11", "needs a comparison")]
    [InlineData("E[x^2]", "E[x*dW]", "16:15", "only on the right side of an equation")]
    [InlineData("second = \"E[x^2]\"", "", "1:1", "no outputs")]
    [InlineData("title", "titel", "1:1", "unknown key 'titel'; did you mean 'title'?")]
    [InlineData("horizon", "horizont", "2:1", "did you mean 'horizon'?")]
    [InlineData("[parameters]", "[paramters]", "5:2", "unknown section [paramters]; did you mean [parameters]?")]
    [InlineData("[parameters]", "[[parameters]]", "5:1", "single brackets")]
    [InlineData("calculus = \"ito\"\n\n[parameters]", "[parameters]\ncalculus = \"ito\"", "4:1", "move it to the top")]
    [InlineData("calculus = \"ito\"", "", "13:1", "set calculus = \"ito\" or \"stratonovich\"")]
    [InlineData("ito", "stratonovic", "3:12", "did you mean 'stratonovich'?")]
    [InlineData("horizon = 1", "", "1:1", "the horizon is missing")]
    [InlineData("horizon = 1", "horizon = 0", "2:1", "must be positive")]
    [InlineData("horizon = 1", "horizon = -1", "2:1", "must be positive")]
    [InlineData("horizon = 1", "horizon = nan", "2:11", "not finite")]
    [InlineData("horizon = 1", "horizon = \"nan\"", "2:12", "not finite")]
    [InlineData("horizon = 1", "horizon = 1e999", "2:11", "not finite")]
    public void One_mistake_gets_one_message(string part, string replacement, string place, string cause) =>
        HasOneMessage(Solve(Clean.Edit(part, replacement)), place, cause);

    [Theory]
    [InlineData("dW1.dW2 = 1.01", "9:1", "outside [-1, 1]")]
    [InlineData("dW1.dW4 = 0.5", "9:1", "unknown noise 'dW4'; the equations have dW1, dW2, dW3")]
    [InlineData("dW1.dW1 = 0.5", "9:1", "with itself")]
    [InlineData("dW1 = 0.5", "9:1", "not a pair")]
    [InlineData("dW1.dW2 = 0.5\ndW2.dW1 = 0.5", "10:1", "given twice")]
    [InlineData("dW1.dW2 = 0.9\ndW1.dW3 = 0.9\ndW2.dW3 = -0.9", "9:1", "not positive semi-definite")]
    public void An_impossible_correlation_is_refused(string entries, string place, string cause) =>
        HasOneMessage(Solve(ThreeNoises + entries), place, cause);

    [Fact]
    public void All_mistakes_come_in_one_go_in_the_order_of_the_file()
    {
        var ran = Solve(
            Clean
                .Edit("title", "titel")
                .Edit("0.5", "0,5")
                .Edit("x = 1", "x = 'normal(0, -1)'")
                .Edit("sigma*x*dW", "sigam*x + dW")
                .Edit("E[x^2]", "x"),
            "--tol x"
        );
        ran.IsRefused();
        Assert.Equal(
            [
                "model.toml:1:1:",
                "model.toml:6:5:",
                "model.toml:10:6:",
                "model.toml:13:27:",
                "model.toml:13:27:",
                "model.toml:16:11:",
                "mccub:",
            ],
            ran.MessageLines.Select(line => line.Split(' ')[0])
        );
    }

    [Fact]
    public void A_missing_calculus_is_reported_beside_other_mistakes() =>
        Solve(Clean.Edit("calculus = \"ito\"", "").Edit("E[x^2]", "x").Edit("0.2", "0.2\nunused = 0,5"))
            .IsRefused("set calculus", "outside E[...]", "decimal comma");

    [Fact]
    public void A_mistake_in_a_formula_over_several_lines_has_its_own_line() =>
        HasOneMessage(
            Solve(Clean.Edit($"\"{RightSide}\"", "\"\"\"\n  a*x*dt\n  + sigam*dW\"\"\"").Edit("\n", "\r\n")),
            "15:5",
            "sigam"
        );

    [Fact]
    public void A_file_that_is_no_model_is_named_as_such()
    {
        Solve("").IsRefused("model.toml:1:1", "no equations");
        Solve([0x50, 0x4B, 3, 4, 0, 0]).IsRefused("model.toml:1:5", "not plain text");
        Run(["solve", "no-such-model.toml"]).IsRefused("no-such-model.toml: no such file");
        Run(["solve", ExampleFiles.PathOf("kuramoto")[..^5]]).IsRefused("did you mean", "kuramoto.toml");
        Run(["solve", AppContext.BaseDirectory]).IsRefused("is a folder");
    }

    private static void HasOneMessage(Ran ran, string place, string cause)
    {
        ran.IsRefused($"model.toml:{place}: ", cause);
        Assert.True(ran.MessageLines.Length == 1, ran.Messages);
    }
}
