using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>Pair means in model files, through every command.</summary>
public class PairFiles
{
    private const string Attraction = "E'[(x' - x)*exp(-(x' - x)^2)]";

    [Theory]
    [InlineData("E'[sin(x' - x)]")]
    [InlineData("E′[sin(x′ − x)]")]
    [InlineData("E’(sin(x’ - x))")]
    public void A_kernel_that_separates_is_its_expansion_under_any_method(string written) =>
        Assert.Equal(
            Solve(With("cos(x)*E[sin(x)] - sin(x)*E[cos(x)]"), "--steps 4 --method taylor --json").Values[0],
            Solve(With(written), "--steps 4 --method taylor --json").Values[0],
            1e-12
        );

    [Theory]
    [InlineData("--method taylor")]
    [InlineData("--method lagrange --steps 4")]
    [InlineData("--reduce none")]
    public void The_papers_methods_refuse_another_and_name_it(string options) =>
        Solve(With(Attraction), options).IsRefused(Attraction, "does not separate");

    [Theory]
    [InlineData("x' - x", "x' must stand inside E'")]
    [InlineData("E'[x*E[x']]", "no plain E[...] between")]
    [InlineData("E'[E'[x*x']]", "only one copy")]
    [InlineData("E'[x'' - x]", "one prime")]
    [InlineData("E'[a'*x]", "one prime")]
    [InlineData("P'[x']", "P'[...] needs a comparison")]
    [InlineData("E'[1/(x - x')]", "singular")]
    [InlineData("E'[log(abs(x - x'))]", "singular")]
    [InlineData("E'[(x - x')/abs(x - x')]", "[r > 0] - [r < 0]")]
    [InlineData("E'[[x' > x]*((x - x')^2)^-0.25]", "eps^2")]
    public void A_mistake_is_named_at_its_line(string drift, string cause) =>
        Solve(With(drift)).IsRefused("model.toml:13:", cause);

    [Fact]
    public void A_members_state_in_an_output_needs_its_own_expectation() =>
        Solve(Clean.Edit("E[x^2]", Attraction)).IsRefused("outside E[...]");

    [Fact]
    public void A_noise_by_rank_needs_its_calculus() =>
        Solve(Clean.Edit("calculus = \"ito\"", "").Edit(RightSide, "(1 + P'[x' < x])*dW")).IsRefused("readings");

    [Theory]
    [InlineData("--steps 4 --nodes 100000", "32768 nodes")]
    [InlineData("--steps 1000000 --nodes 30000", "pairs in a run")]
    [InlineData("--steps 4 --method particles --nodes 10000000", "32768 nodes")]
    public void A_run_of_too_many_pairs_is_refused_before_any_work(string options, string limit) =>
        Solve(With(Attraction), options).IsRefused(limit);

    [Fact]
    public void Check_says_of_each_pair_mean_whether_it_separates()
    {
        var model = With($"{Attraction} + E'[sin(x' - x)]");
        var pairs = Command("check", model, "--json").Json.GetProperty("pairMeans").EnumerateArray();
        Assert.Equal([false, true], pairs.Select(pair => pair.GetProperty("separated").GetBoolean()));
        Assert.Contains($"{Attraction} is summed over pairs", Command("check", model, "").Output);
    }

    [Fact]
    public void Check_shows_a_noise_that_jumps_in_its_own_calculus_alone()
    {
        var report = Command("check", Clean.Edit(RightSide, "(1 + [x > 0])*dW"), "--json").Json;
        Assert.Equal(
            (1, 0),
            (report.GetProperty("ito").GetArrayLength(), report.GetProperty("stratonovich").GetArrayLength())
        );
    }

    [Fact]
    public void A_study_shows_the_order_of_the_splitting()
    {
        var study = Command("converge", With(Attraction), "--steps 4,8,16 --json").Json.GetProperty("studies")[0];
        Assert.Equal(2, study.GetProperty("predictedOrder").GetDouble());
        Assert.Equal(2, study.GetProperty("observedOrder").GetDouble(), 0.05);
    }

    // Without the attraction, E[x^2] is 1 + 1/4.
    [Fact]
    public void A_sweep_may_pass_through_no_interaction()
    {
        var points = Command("sweep", With($"a*{Attraction}"), "--vary a=0,1 --json").Json.GetProperty("points");
        double[] values =
        [
            .. points
                .EnumerateArray()
                .Select(point => point.GetProperty("outputs").GetProperty("second").GetProperty("value").GetDouble()),
        ];
        Assert.Equal(1.25, values[0], 1e-6);
        Assert.InRange(values[1], 1.1, 1.22);
    }

    private static string With(string drift) => Clean.Edit(RightSide, $"({drift})*dt + 0.5*dW");
}
