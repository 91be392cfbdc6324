using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>No two columns of CSV have one name, and only a column that clashes is renamed.</summary>
public class CsvNames
{
    [Theory]
    [InlineData("m = 1\nconverged = 2", "t,m,m_error,converged,converged_error", 0)]
    [InlineData("m = 1\nm_error = 2", "t,m,m_error,m_error_2,m_error_error", 1)]
    [InlineData("m_error = 2\nm = 1", "t,m_error_2,m_error_error,m,m_error", 1)]
    [InlineData(
        "m = 1\nm_error = 2\nm_error_2 = 3",
        "t,m,m_error,m_error_3,m_error_error,m_error_2,m_error_2_error",
        1
    )]
    [InlineData("'a b' = 1\n'a\tb' = 2", "t,a b,a b_error,a b_2,a b_error_2", 2)]
    [InlineData("'-a' = 1\n\"'-a\" = 2", "t,'-a,'-a_error,'-a_2,'-a_error_2", 2)]
    public void A_solve_has_distinct_columns(string outputs, string header, int warnings)
    {
        var ran = Solve(Model(outputs), $"{Quick} --csv");
        Assert.Equal((0, header, warnings), (ran.Code, Lines(ran)[0], ran.MessageLines.Length));
    }

    [Theory]
    [InlineData("horizon", "m = 1", "horizon,m,m_error,converged", 0)]
    [InlineData("horizon", "horizon = 1", "horizon,horizon_2,horizon_error,converged", 1)]
    [InlineData("converged", "m = 1", "converged_2,m,m_error,converged", 1)]
    [InlineData("m_error", "m = 1", "m_error_2,m,m_error,converged", 1)]
    public void A_sweep_has_distinct_columns(string varied, string outputs, string header, int warnings)
    {
        var model = Model(outputs) + "\n[parameters]\nconverged = 1\nm_error = 1";
        var ran = Command("sweep", model, $"--vary {varied}=1,2 {Quick} --csv");
        Assert.Equal((0, header, warnings), (ran.Code, Lines(ran)[0], ran.MessageLines.Length));
    }

    [Fact]
    public void The_warning_names_the_column_that_holds_the_value()
    {
        var ran = Command("sweep", Model("converged = 7"), $"--vary horizon=2 {Quick} --csv");
        Assert.Equal(["horizon,converged_2,converged_error,converged", "2,7,,true"], Lines(ran));
        Assert.StartsWith(
            "warning: the output 'converged' is in the CSV column converged_2,",
            Assert.Single(ran.MessageLines),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_part_of_an_error_keeps_its_name()
    {
        var ran = Solve(Model("m = 1\nm_error_rounding = 2"), "--error-parts --csv");
        Assert.Contains(",m_error_rounding,m_error_rounding_2,", Lines(ran)[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Other_formats_need_no_warning() => Assert.Empty(Solve(Model("m = 1\nm_error = 2")).Messages);

    private static string Model(string outputs) =>
        $"horizon = 1\n[initial]\nx = 0\n[equations]\ndx = 'dW'\n[outputs]\n{outputs}";

    private static string[] Lines(Ran ran) =>
        ran.Output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
}
