using System.Text.Json.Nodes;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>A sweep with a folder of results, whole or in shards.</summary>
public sealed class StoredSweeps : IDisposable
{
    private const string Grid = "--vary a=0.1:0.5:3 --vary sigma=0.1,0.2";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Results => Path.Combine(folder.FullName, "results");

    private string[] Points => [.. Directory.GetFiles(Results, "0*", SearchOption.AllDirectories).Order()];

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("")]
    [InlineData("--csv --every 0.5")]
    [InlineData("--error-parts --output second")]
    public void Gathered_shards_print_and_plot_what_a_plain_sweep_does(string options)
    {
        Sweep($"{Grid} {options} --shard 0/3");
        Sweep($"{Grid} {options} --shard 2/3");
        Assert.Equal(4, Points.Length);

        var (gathered, plain) = (Path.Combine(folder.FullName, "a.svg"), Path.Combine(folder.FullName, "b.svg"));
        Assert.Equal(
            Piped(Clean, ["sweep", "-", "--plot", plain, .. Words($"{Grid} {options}")]),
            Sweep($"{Grid} {options}", Clean, "--plot", gathered)
        );
        Assert.Equal(File.ReadAllText(plain), File.ReadAllText(gathered));
    }

    // The JSON has the time that each solve took, so it would differ if a point were solved again.
    [Fact]
    public void Stored_points_are_read_whatever_the_threads_and_the_comments() =>
        Assert.Equal(Sweep($"{Grid} --json"), Sweep($"{Grid} --json --threads 1", "# again\n" + Clean));

    [Theory]
    [InlineData("--vary a=0.1:0.5:4 --vary sigma=0.1,0.2", "another grid")]
    [InlineData(Grid + " --tol 1e-3", "other tolerances")]
    [InlineData(Grid + " --degree 3", "another scheme")]
    [InlineData(Grid + " --at 0.5", "other output times")]
    [InlineData(Grid + " --set horizon=2", "other values")]
    public void Another_sweep_is_refused_and_changes_nothing(string options, string cause)
    {
        var first = Sweep($"{Grid} --json");
        Sweep(options).IsRefused(cause);
        Assert.Equal(first, Sweep($"{Grid} --json"));
    }

    [Fact]
    public void Another_model_is_refused_even_without_the_record_of_the_first()
    {
        var other = Clean.Edit("2*x", "3*x");
        Sweep(Grid);
        Sweep(Grid, other).IsRefused("another model");
        File.Delete(Path.Combine(Results, "sweep.json"));
        Sweep(Grid, other).IsRefused("another sweep");
    }

    [Fact]
    public void A_damaged_point_is_solved_again_with_a_warning()
    {
        var (whole, points) = (Sweep(Grid), Points);
        File.WriteAllText(points[0], "");
        File.WriteAllText(points[1], File.ReadAllText(points[1])[..100]);
        File.WriteAllText(points[2], File.ReadAllText(points[2]).Edit("\"value\":0.", "\"value\":1."));
        File.Copy(points[4], points[3], overwrite: true);

        var mended = Sweep(Grid);
        Assert.Equal((0, whole.Output), (mended.Code, mended.Output));
        Assert.Equal(4, mended.MessageLines.Count(line => line.Contains("was damaged", StringComparison.Ordinal)));
        Assert.Equal(whole, Sweep(Grid));
    }

    [Fact]
    public void A_point_that_cannot_be_stored_ends_the_sweep()
    {
        Directory.CreateDirectory(Results);
        File.WriteAllText(Path.Combine(Results, "points"), "in the way");
        var ran = Sweep(Grid);
        Assert.Equal(1, ran.Code);
        Assert.Contains("could not be stored", ran.Messages);
    }

    [Fact]
    public void A_point_that_missed_its_tolerance_is_solved_again_only_with_more_time()
    {
        const string Hopeless = "--vary a=1 --tol 1e-17 --json --time-limit";
        var first = Sweep($"{Hopeless} 0.5");
        Assert.Equal(3, first.Code);
        Assert.Equal(first, Sweep($"{Hopeless} 0.5"));
        Assert.NotEqual(first, Sweep($"{Hopeless} 0.6"));
    }

    [Theory]
    [InlineData("2/2", "no shard 2 of 2")]
    [InlineData("0/0", "from 1 to")]
    [InlineData("half", "K/N")]
    [InlineData("auto", "no launcher")]
    public void A_shard_that_cannot_be_is_refused_before_the_folder_is_made(string shard, string cause)
    {
        Sweep($"{Grid} --shard {shard}").IsRefused(cause);
        Assert.False(Directory.Exists(Results));
    }

    [Fact]
    public void A_flag_is_not_taken_for_the_folder() =>
        Command("sweep", Clean, $"{Grid} --results --json").IsRefused("needs the name of a folder");

    // MPI would end the other ranks if one exited with another code.
    [Fact]
    public void A_rank_that_stored_its_share_exits_with_0_and_leaves_the_code_to_the_gathering()
    {
        var model = Path.Combine(AppContext.BaseDirectory, "Tool", "stored", "model.toml");
        string[] sweep = ["sweep", model, "--vary", "a=0,4", "--tol", "1e-3", "--results", Results];
        var variables = new Dictionary<string, string> { ["PMI_RANK"] = "1", ["PMI_SIZE"] = "2" };
        var rank = RunIn([.. sweep, "--shard", "auto"], terminal =>
            terminal with
            {
                Variable = variables.GetValueOrDefault,
            }
        );
        Assert.Contains("blows up", rank.Messages);
        Assert.Equal((0, 1, 1), (rank.Code, Points.Length, Run(sweep).Code));
    }

    // The frozen folder has two solutions and an explosion, and beside it is what was printed then. Neither may change.
    [Fact]
    public void A_folder_of_format_1_opens_whole()
    {
        var frozen = Path.Combine(AppContext.BaseDirectory, "Tool", "stored");
        var original = Path.Combine(frozen, "format-1");
        foreach (var file in Directory.GetFiles(original, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(Path.Combine(Results, Path.GetRelativePath(original, file)));
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }

        var ran = Sweep(
            "--vary a=0,0.5,4 --at 0.5 --tol 1e-5 --error-parts --json",
            File.ReadAllText(Path.Combine(frozen, "model.toml"))
        );
        Assert.Equal(
            JsonNode.Parse(File.ReadAllText(original + ".json"))!.ToJsonString(),
            JsonNode.Parse(ran.Output)!.ToJsonString()
        );
    }

    private Ran Sweep(string options, string model = Clean, params string[] more) =>
        Piped(model, ["sweep", "-", "--results", Results, .. Words(options), .. more]);
}
