using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>The rarer corners of TOML are read, and nothing is ignored in silence.</summary>
public class ValidToml
{
    /// <summary>E[x] is 3 at the horizon. Further lines fall under [outputs].</summary>
    private const string Model = "horizon = 2\n[initial]\nx = 1\n[equations]\ndx = 'dt + dW'\n[outputs]\n";

    [Theory]
    [InlineData("0x10", 16)]
    [InlineData("0o17", 15)]
    [InlineData("0b11", 3)]
    [InlineData("0x0", 0)]
    [InlineData("0x1e3", 483)]
    [InlineData("0x00dead_BEEF", 3735928559)]
    [InlineData("0x7FFFFFFFFFFFFFFF", 9223372036854775807.0)]
    [InlineData("'0x1e+0o17 - 0b11'", 42)]
    public void An_integer_may_have_another_base(string written, double value) =>
        Assert.Equal([value], Solve($"{Model}m = 'a'\n[parameters]\na = {written}").Values);

    [Theory]
    [InlineData("0x")]
    [InlineData("0b12")]
    [InlineData("0o8")]
    [InlineData("0x_1")]
    [InlineData("0x1_")]
    [InlineData("0X1")]
    public void A_malformed_integer_is_refused(string written) =>
        Solve($"{Model}m = {written}").IsRefused("model.toml:7:5", "is no integer");

    [Fact]
    public void An_integer_past_the_largest_number_is_refused() =>
        Solve($"{Model}m = 0b{new string('1', 100_000)}").IsRefused("model.toml:7:5", "not finite");

    [Theory]
    [InlineData("", "horizon")]
    [InlineData("", "Horizon")]
    [InlineData("", "Title")]
    [InlineData("title = 'A drift'\n", "title")]
    [InlineData("Calculus = 'ito'\n", "calculus")]
    public void An_output_may_be_named_like_a_key(string top, string name)
    {
        var output = Solve($"{top}{Model}{name} = 'E[x]*horizon'").Json.GetProperty("outputs").GetProperty(name);
        Assert.Equal(6, output.GetProperty("value").GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("Title")]
    [InlineData("Horizon")]
    [InlineData("CALCULUS")]
    public void A_parameter_or_a_state_may_be_a_key_in_another_case(string name)
    {
        var parameter = $"{Model}m = '{name}*E[x]'\n[parameters]\n{name} = 'sqrt(a)'\na = 25";
        Assert.Equal(15, Solve(parameter).Values[0], 1e-12);
        Assert.Equal(3, Solve((Model + "m = 'E[x]'").Edit("x", name)).Values[0], 1e-12);
    }

    [Theory]
    [InlineData("title = 'A drift'")]
    [InlineData("Title = 'A drift'")]
    [InlineData("Calculus = 'Ito'")]
    [InlineData("[parameters]\nTitle = 'Drift'")]
    [InlineData("[parameters]\ntitle = 2")]
    public void A_misplaced_key_keeps_its_hint(string lines) => HasOnlyTheHint(Solve($"{Model}m = 'E[x]'\n{lines}"));

    [Theory]
    [InlineData("horizon = 2")]
    [InlineData("[parameters]\nHorizon = 2")]
    public void A_misplaced_horizon_keeps_its_hint(string lines) =>
        HasOnlyTheHint(Solve($"{Model.Edit("horizon = 2", "")}m = 'E[x]'\n{lines}"));

    [Theory]
    [InlineData("solve", Quick)]
    [InlineData("sweep", "--vary horizon=1,2 " + Quick)]
    [InlineData("converge", "--steps 2,4 --exact m=4")]
    [InlineData("check", "")]
    public void Each_empty_table_gets_one_warning(string command, string options)
    {
        var ran = Command(command, Model + "m = 'E[x]'\nextra = {}\n[outputs.more]\n[correlations.dW]", options);
        Assert.Equal(0, ran.Code);
        Assert.Equal(
            [
                "warning: model.toml:8:1: 'outputs.extra'",
                "warning: model.toml:9:10: 'outputs.more'",
                "warning: model.toml:10:15: 'correlations.dW'",
            ],
            from line in ran.MessageLines
            where line.Contains("empty table", StringComparison.Ordinal)
            select line.Split(" is ")[0]
        );
    }

    [Fact]
    public void A_table_with_a_value_and_an_empty_section_get_no_warning()
    {
        var text = new ModelText(Model + "a = { b = 1 }\n[Outputs.c]\nd = 2\n[parameters]");
        Assert.Equal(["a.b", "c.d"], text.ToProblem().ThrowIfFail().Outputs.Select(output => output.Name));
        Assert.Empty(text.Warnings);
    }

    private static void HasOnlyTheHint(Ran ran)
    {
        ran.IsRefused("move it to the top");
        Assert.Single(ran.MessageLines);
    }
}
