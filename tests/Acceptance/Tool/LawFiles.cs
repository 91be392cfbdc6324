using System.Xml.Linq;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>The law on the command line.</summary>
public class LawFiles
{
    private static readonly string Angle = Linear.Edit(
        "[equations]",
        "[domains]\nx = \"circle(-pi, pi)\"\n[equations]"
    );

    [Fact]
    public void Json_has_a_density_for_each_time_and_a_list_for_each_path()
    {
        var json = Solve(Linear, "--at 0.5 --density x=1:2:5 --paths 3 --json").Json;
        var densities = json.GetProperty("densities").EnumerateArray().ToList();
        Assert.Equal([0.5, 1], densities.Select(density => density.GetProperty("t").GetDouble()));
        Assert.Equal(1.5, densities[1].GetProperty("grid")[0][2].GetDouble());
        Assert.Equal(1 / (0.2 * Math.Sqrt(Math.Tau)), densities[1].GetProperty("values")[2].GetDouble(), 5e-3);
        var paths = json.GetProperty("paths");
        Assert.Equal(
            paths.GetProperty("t").GetArrayLength(),
            paths.GetProperty("states").GetProperty("x")[2].GetArrayLength()
        );
    }

    [Theory]
    [InlineData("--density x=1:2:5 --csv", "t,x,density,density_error")]
    [InlineData("--paths 2 --csv", "path,t,x")]
    [InlineData("--density x", "density of x at t = 1")]
    public void Csv_and_the_table_show_the_law(string options, string line) =>
        Assert.Contains(line, Solve(Linear, options).Output);

    [Theory]
    [InlineData("--density y", "no state")]
    [InlineData("--density x,x", "two different")]
    [InlineData("--density x=0:1", "FROM:TO:COUNT")]
    [InlineData("--density x=0:1:99999 --every 0.1", "limit of 200000")]
    [InlineData("--paths 10001", "from 1 to 10000")]
    [InlineData("--paths 1 --density x --csv", "one table")]
    [InlineData("--law nodes.txt", ".csv")]
    [InlineData("--set horizon=inf --every 1", "--at")]
    [InlineData("--set horizon=inf --steps 8", "infinite horizon")]
    public void A_mistake_is_named(string options, string cause) => Solve(Linear, options).IsRefused(cause);

    [Fact]
    public void The_state_of_rest_has_the_horizon_inf()
    {
        var ran = Solve(Linear.Edit("a*dt", "(a - x)*dt").Edit("horizon = 1", "horizon = inf"), "--json");
        Assert.Equal((0, "inf"), (ran.Code, ran.Json.GetProperty("horizon").GetString()));
        Assert.Equal(0.5, ran.Values[0], 2e-6);
    }

    [Fact]
    public void An_angle_is_reported_in_its_range() =>
        Assert.Equal(6 - Math.Tau, Solve(Angle, "--set a=5 --json").Values[0], 1e-5);

    [Fact]
    public void An_angle_needs_periodic_dynamics() => Solve(Angle.Edit("a*dt", "x*dt")).IsRefused("does not repeat");

    [Fact]
    public void Two_states_are_drawn_as_a_map()
    {
        var plot = Path.Combine(Path.GetTempPath(), $"mccub-{Guid.NewGuid():N}.svg");
        var model = Linear
            .Edit("x = 1", "x = 1\ny = 0")
            .Edit("[outputs]", "dy = 'dW2'\n[outputs]")
            .Edit("sigma*dW", "sigma*dW1");
        Assert.Equal(0, Solve(model, $"--density x=1:2:9,y=-2:2:9 --plot {plot}").Code);
        var picture = XDocument.Load(plot);
        File.Delete(plot);
        Assert.True(picture.Descendants().Select(shape => (string?)shape.Attribute("style")).Distinct().Count() > 9);
    }

    [Fact]
    public void The_nodes_and_the_plot_are_written()
    {
        var folder = Directory.CreateTempSubdirectory();
        var (nodes, plot) = (Path.Combine(folder.FullName, "law.csv"), Path.Combine(folder.FullName, "law.svg"));
        Assert.Equal(0, Solve(Linear, $"--at 0.5 --density x --paths 2 --law {nodes} --plot {plot}").Code);
        var rows = File.ReadAllLines(nodes);
        var points = rows[1..]
            .Select(row =>
                Array.ConvertAll(row.Split(','), cell =>
                    double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)
                )
            );
        Assert.Equal("x,weight", rows[0]);
        Assert.Equal(1.5, points.Sum(point => point[0] * point[1]), 1e-9);
        Assert.Contains("density", XDocument.Load(plot).Root!.Value);
        folder.Delete(recursive: true);
    }
}
