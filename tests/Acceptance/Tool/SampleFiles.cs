using System.Text;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>The initial law from a CSV file.</summary>
public sealed class SampleFiles : IDisposable
{
    private const string Model =
        "horizon = 1\nsample = 'points.csv'\n[equations]\ndx = 'dW'\ndv = '0'\n[outputs]\nm = 'E[x]'\nboth = 'E[x*v]'\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    // Each has the points (0.5, 2) and (1.5, -4), equally weighted.
    [Theory]
    [InlineData("x,v\n0.5,2\n1.5,-4\n")]
    [InlineData("\uFEFFV;X\r\n2;0,5\r\n-4;1,5\r\n;\r\n")]
    [InlineData("Points of x and v\n\n\"x\"\t\"v\"\n\"0,5\"\t2\n\n1,5\t−4")]
    [InlineData("sep=|\nx | v\n0.5 | 2\n1.5 | -4")]
    [InlineData("```\nx,v\nm,m/s^2\n# first\n０．５,2\n1.5,(4)\n```")]
    [InlineData(",x,v\n0,0.5,2\n1,1.5,-4\n")]
    [InlineData("\"x\" \"v\"\n\"1\" 0.5 2\n\"2\" 1.5 -4\n")]
    [InlineData("# x v\n  5.0e-01   2.0D+00\n  1.5e+00  -4.0D+00\n")]
    [InlineData("x,v\n\"0,5\",2\n\"1,5\",-4\n")]
    [InlineData("x (m),v [m/s],Weight\n0.5,2,1\n0.5,2,2\nx (m),v [m/s],Weight\n1.5,-4,3\n9,9,0")]
    [InlineData("x;v;weight\n0,5;2;1.000,0\n1,5;-4;1 000\n")]
    public void A_file_is_read_as_it_was_written(string content)
    {
        var ran = SolveWith(content);
        Assert.Equal("", ran.Messages);
        Assert.Equal([1, -2.5], ran.Values, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("x;v\n1,500;2\n", "2:1", "could be a decimal one")]
    [InlineData("x;v\n0.5;2\n0,7;1\n", "3:1", "another decimal mark")]
    [InlineData("x,v\n0,5,2\n", "2:1", "3 cells and the header 2")]
    [InlineData("x,v\n1,2\n\n,3\n", "4:1", "'x' has no value")]
    [InlineData("x,v\n1,NaN\n", "2:1", "'NaN' in the column 'v'")]
    [InlineData(",x,v\n1,1,2\nTotal,1,2\n", "3:1", "labelled 'Total'")]
    [InlineData("x,v,size\n1,2,3\"\n4,5,6\"\n", "2:1", "quote")]
    [InlineData("x,v\n#DIV/0!,2\n1,2\n", "2:1", "not a finite number")]
    [InlineData("x,v\nNA,NA\n1,2\n", "2:1", "not a finite number")]
    [InlineData("x,u\n1,2\n", "1:1", "no column is named 'v'")]
    [InlineData("1,2\n3,4\n", "1:1", "a header such as x,v")]
    [InlineData("x,v,x\n1,2,3\n", "1:1", "two columns are named 'x'")]
    [InlineData("x,v,weight\n1,2,-1\n", "2:1", "negative")]
    [InlineData("x,v\n", "1:1", "no point")]
    [InlineData("", "1:1", "empty")]
    public void What_is_ambiguous_or_wrong_is_refused_with_its_line(string content, string place, string cause) =>
        SolveWith(content).IsRefused($"points.csv:{place}: ", cause);

    [Theory]
    [InlineData("x\n0,5\n1,5\n")]
    [InlineData("0.5\n1.5\n")]
    public void Another_state_may_depend_on_a_sampled_one(string content)
    {
        var model = Model + "[initial]\nv = '2*x + normal(0, 1)'";
        Assert.Equal(2.5, SolveWith(content, model).Values[1], 1e-6);
        Assert.Equal(2.5, SolveWith(content, model, "--reduce sample --tol 1e-2").Values[1], 4e-2);
    }

    [Fact]
    public void A_column_that_is_not_read_is_named() =>
        Assert.Contains("'mass' is ignored", SolveWith("x,v,mass\n1,2,3").Messages);

    [Theory]
    [InlineData("v")]
    [InlineData("weight")]
    public void What_law_writes_starts_the_next_model(string state)
    {
        var model = Model.Replace("dv", $"d{state}").Replace("x*v", $"x*x*{state}");
        var first = model.Edit("sample = 'points.csv'", "") + $"[initial]\nx = 1\n{state} = 3";
        Assert.Equal(0, SolveWith(null, first, $"--law {PathOf("points.csv")}").Code);
        Assert.Equal(3 * (1 + 2), SolveWith(null, model).Values[1], 1e-6);
        SolveWith(null, model, $"--law {PathOf("points.csv")}").IsRefused("overwrite the sample");
    }

    [Fact]
    public void A_large_sample_is_solved_as_its_own_law()
    {
        double[] points = [.. Enumerable.Range(0, 100_000).Select(i => Math.Sin(i) + i / 1e5)];
        var content = "x\n" + string.Join('\n', points.Select(x => FormattableString.Invariant($"{x}")));
        var model = Model.Edit("E[x*v]", "E[cos(x + v)]") + "[initial]\nv = 'normal(0, 1)'";
        Assert.Equal(points.Average(Math.Cos) / Math.E, SolveWith(content, model).Values[1], 2e-6);
    }

    [Fact]
    public void A_missing_or_needless_sample_is_a_mistake()
    {
        SolveWith(null).IsRefused("points.csv: no such file");
        SolveWith("x\n1", Model + "[initial]\nx = 0\nv = 0").IsRefused("the sample is not used");
        Assert.Contains("WithSample", ((LanguageExt.Common.Error)new ModelText(Model).ToProblem()).Message);
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private Ran SolveWith(string? content, string model = Model, string options = "")
    {
        if (content is not null)
        {
            File.WriteAllBytes(PathOf("points.csv"), Encoding.UTF8.GetBytes(content));
        }

        File.WriteAllText(PathOf("model.toml"), model);
        return Run(["solve", PathOf("model.toml"), "--json", .. Words(options)]);
    }
}
