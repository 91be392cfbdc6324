using System.Runtime.Versioning;
using System.Xml.Linq;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

public sealed class Plots : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mccub-");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("solve", "--tol 1e-3", "t")]
    [InlineData("solve", "--steps 4 --at 0.5", "t")]
    [InlineData("sweep", "--vary a=0:1:3 --vary sigma=0.1,0.2 --steps 2", "sigma = 0.2")]
    [InlineData("sweep", "--vary a=1:1:1 --steps 2", "a")]
    [InlineData("converge", "--steps 4,8,16", "error in second")]
    public void A_plot_is_one_whole_file_of_SVG(string command, string options, string label)
    {
        File.WriteAllText(PathOf("plot.svg"), "an older plot");
        Assert.Equal(0, Plot(command, Clean, options, "plot.svg").Code);
        Assert.Superset(new HashSet<string> { "Clean", label }, Texts("plot.svg").ToHashSet());
        Assert.Equal(["model.toml", "plot.svg"], Files());
    }

    [Fact]
    public void A_plot_changes_no_printed_digit() =>
        Assert.Equal(
            Solve(Clean, "--steps 3 --json").Values,
            Plot("solve", Clean, "--steps 3 --json", "plot.svg").Values
        );

    [Fact]
    public void An_average_over_time_is_drawn_without_its_start() =>
        Assert.Equal(0, Plot("solve", Clean.Edit("E[x^2]", "E[integral(x)]/t"), "--tol 1e-3", "plot.svg").Code);

    [Fact]
    public void A_constant_output_and_errors_of_zero_can_be_drawn()
    {
        var constant = Clean.Edit("E[x^2]", "0");
        Assert.Equal(0, Plot("solve", constant, "--steps 2", "a.svg").Code);
        Assert.Equal(0, Plot("converge", constant, "--steps 2,4", "b.svg").Code);
        Assert.DoesNotContain("NaN", File.ReadAllText(PathOf("a.svg")), StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", File.ReadAllText(PathOf("b.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void Names_and_titles_stay_text()
    {
        const string Written = @"""</text><b>&a^{2} σ\u0007\uFFFF""";
        const string Shown = "</text><b>&a^\u2060{2} σ\\u0007\uFFFD";
        var model = Clean.Edit("\"Clean\"", Written).Edit("second", Written);
        Assert.Equal(0, Plot("solve", model, "--steps 2", "plot.svg").Code);
        Assert.Equal(2, Texts("plot.svg").Count(text => text == Shown));
    }

    [Theory]
    [InlineData("missing/plot.svg", "folder does not exist")]
    [InlineData("model.toml/plot.svg", "--plot")]
    [InlineData("plot.png", "end the name with .svg")]
    [InlineData(".", "this is a folder")]
    [InlineData("model.toml", "overwrite the model")]
    public void A_bad_path_is_refused_before_the_computation(string name, string cause)
    {
        Plot("solve", Clean, "", name).IsRefused(cause);
        Assert.Equal(["model.toml"], Files());
    }

    [RealProcess.UnixFact]
    public void A_link_to_the_model_is_not_written_through()
    {
        File.CreateSymbolicLink(PathOf("plot.svg"), PathOf("model.toml"));
        Plot("sweep", Clean, "--vary a=0,1", "plot.svg").IsRefused("overwrite the model");
        Assert.Equal(Clean, File.ReadAllText(PathOf("model.toml")));
    }

    [RealProcess.UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void An_older_plot_keeps_its_mode()
    {
        // The usual umask would widen the first and narrow the second.
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        const UnixFileMode Shared = Private | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;
        Assert.All([Private, Shared], mode =>
        {
            File.WriteAllText(PathOf("plot.svg"), "an older plot");
            File.SetUnixFileMode(PathOf("plot.svg"), mode);
            Assert.Equal(0, Plot("solve", Clean, "--steps 2", "plot.svg").Code);
            Assert.Contains("Clean", Texts("plot.svg"));
            Assert.Equal(mode, File.GetUnixFileMode(PathOf("plot.svg")));
        });
    }

    [Fact]
    public void A_failed_solve_leaves_the_older_plot()
    {
        File.WriteAllText(PathOf("plot.svg"), "an older plot");
        Assert.Equal(1, Plot("solve", Clean.Edit(RightSide, "100*x^3*dt"), "--steps 3", "plot.svg").Code);
        Assert.Equal("an older plot", File.ReadAllText(PathOf("plot.svg")));
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private IEnumerable<string> Files() => folder.GetFileSystemInfos().Select(file => file.Name).Order();

    private IEnumerable<string> Texts(string name) =>
        XDocument.Load(PathOf(name)).Descendants("{http://www.w3.org/2000/svg}text").Select(text => text.Value);

    private Ran Plot(string command, string model, string options, string name)
    {
        File.WriteAllText(PathOf("model.toml"), model);
        return Run([command, PathOf("model.toml"), .. Words(options), "--plot", PathOf(name)]);
    }
}
