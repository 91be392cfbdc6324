using System.Globalization;
using System.Text.Json;
using McCub.Cli.Reports;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

public class PrintedResults
{
    [Fact]
    public void Json_has_the_documented_fields()
    {
        var ran = Solve(
            Linear,
            "--steps 4 --method taylor --order 2 --degree 5 --partition Kusuoka --gamma 2 --reduce none --json"
        );
        var json = ran.Json;
        var scheme = json.GetProperty("scheme");
        Assert.Equal((0, ""), (ran.Code, ran.Messages));
        Assert.Equal(
            ["title", "start", "horizon", "outputs", "converged", "seconds", "warnings", "scheme"],
            json.EnumerateObject().Select(field => field.Name)
        );
        Assert.True(json.GetProperty("converged").GetBoolean());
        Assert.Equal(
            JsonValueKind.Null,
            json.GetProperty("outputs").GetProperty("mean").GetProperty("error").ValueKind
        );
        Assert.Equal(
            ["taylor", "2", "5", "4", "kusuoka", "2", "none", "81"],
            "method order degree steps partition gamma reduce peakNodes"
                .Split(' ')
                .Select(name => scheme.GetProperty(name).ToString())
        );
    }

    [Theory]
    [InlineData(typeof(Method), "lagrange taylor particles")]
    [InlineData(typeof(Spacing), "uniform kusuoka modified-kusuoka")]
    [InlineData(typeof(Reduction), "none recombine sample")]
    public void The_released_words_for_a_scheme_stay(Type enumeration, string released) =>
        Assert.Equal(Words(released), EnumWords.All(enumeration)[..3]);

    [Theory]
    [InlineData("--method", typeof(Method))]
    [InlineData("--partition", typeof(Spacing))]
    [InlineData("--reduce", typeof(Reduction))]
    public void The_help_names_every_choice(string option, Type enumeration)
    {
        var line = Lines(Run(["solve", "--help"]).Output).Single(line => Words(line)[0] == option);
        Assert.All(EnumWords.All(enumeration), word => Assert.Contains(word, line, StringComparison.Ordinal));
    }

    [Fact]
    public void Set_overrides_parameters_and_the_horizon() =>
        Assert.Equal(1 - 3 * 2, Solve(Linear, $"{Quick} --json --set a=-3 --set horizon=2").Values[0], 1e-12);

    [Fact]
    public void At_and_every_give_a_series_at_round_times()
    {
        var series = Solve(Linear, $"{Quick} --json --set horizon=0.4 --every 0.1 --at 0.25,0.1 --at 0")
            .Json.GetProperty("series")
            .EnumerateArray()
            .ToList();
        Assert.Equal([0, 0.1, 0.2, 0.25, 0.3, 0.4], series.Select(row => row.GetProperty("t").GetDouble()));
        Assert.All(series, row =>
            Assert.Equal(
                1 + row.GetProperty("t").GetDouble() / 2,
                row.GetProperty("outputs").GetProperty("mean").GetProperty("value").GetDouble(),
                1e-12
            )
        );
    }

    [Fact]
    public void Csv_has_a_row_for_each_time_and_ends_at_the_horizon()
    {
        var rows = Lines(Solve(Linear, $"{Quick} --csv --at 0.5").Output).Select(line => line.Split(',')).ToList();
        Assert.Equal(["t", "mean", "mean_error"], rows[0]);
        Assert.Equal(
            [("0.5", 1.25, ""), ("1", 1.5, "")],
            rows[1..]
                .Select(row => (row[0], Math.Round(double.Parse(row[1], CultureInfo.InvariantCulture), 12), row[2]))
        );
    }

    [Fact]
    public void The_parts_of_an_error_add_up_to_it()
    {
        var output = Solve(Clean, "--tol 1e-3 --json --error-parts").Json.GetProperty("outputs").GetProperty("second");
        var error = output.GetProperty("error").GetDouble();
        var parts = output.GetProperty("errorParts").EnumerateObject().Select(part => part.Value.GetDouble());
        Assert.InRange(error, 1e-12, 2e-3);
        Assert.Equal(error, parts.Sum(), 1e-15);
    }

    [Fact]
    public void A_seed_repeats_a_random_run()
    {
        double Value(int seed) =>
            Solve(Clean, $"--steps 2 --method particles --nodes 1e3 --seed {seed} --json").Values[0];
        Assert.Equal(Value(7), Value(7));
        Assert.NotEqual(Value(7), Value(8));
    }

    [Fact]
    public void A_tolerance_out_of_reach_exits_with_3_and_still_prints()
    {
        var ran = Solve(File.ReadAllText(ExampleFiles.PathOf("square-root")), "--tol 1e-18 --time-limit 0.3 --json");
        Assert.Equal((3, false, 2), (ran.Code, ran.Json.GetProperty("converged").GetBoolean(), ran.Values.Length));
        Assert.StartsWith("warning: ", ran.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void A_time_limit_on_fixed_steps_gets_a_warning() =>
        Assert.StartsWith(
            "warning: --time-limit has no effect",
            Solve(Clean, Quick + " --time-limit 5").Messages,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_blow_up_exits_with_1()
    {
        var ran = Solve(Clean.Edit(RightSide, "100*x^3*dt"));
        Assert.Equal((1, "", 1), (ran.Code, ran.Output, ran.MessageLines.Length));
        Assert.DoesNotContain("internal error", ran.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void An_interrupt_exits_with_130() =>
        Assert.Equal(130, Run(["solve", ExampleFiles.PathOf("kuramoto")], new(canceled: true)).Code);

    [Theory]
    [InlineData("--help", "solve")]
    [InlineData("solve --help", "--time-limit")]
    [InlineData("--version", "0.")]
    public void Help_and_version_go_to_standard_output(string line, string word)
    {
        var ran = Run(line.Split(' '));
        Assert.Equal((0, ""), (ran.Code, ran.Messages));
        Assert.Contains(word, ran.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_shows_only_the_supported_digits() =>
        Assert.Equal(
            [
                "Title",
                "output   at t = 1",
                "call     0.5495 ± 3.1e-4",
                "Converged in 0.25 s: taylor of order 2, degree 5, 64 uniform steps, recombined, at most 600 nodes",
            ],
            Lines(Print(Format.Table, "call", 3e-4))
        );

    [Fact]
    public void An_unknown_error_is_null_in_json_and_empty_in_csv()
    {
        var call = JsonDocument
            .Parse(Print(Format.Json, "call", double.PositiveInfinity))
            .RootElement.GetProperty("outputs")
            .GetProperty("call");
        Assert.Equal(JsonValueKind.Null, call.GetProperty("error").ValueKind);
        Assert.Equal("1,0.5495053162,", Lines(Print(Format.Csv, "call", double.PositiveInfinity))[1]);
    }

    [Theory]
    [InlineData("=1+1", "t,'=1+1,'=1+1_error")]
    [InlineData("+a", "t,'+a,'+a_error")]
    [InlineData("-a", "t,'-a,'-a_error")]
    [InlineData("\t@a", "t,' @a,' @a_error")]
    [InlineData("a,\"b\"\n", "t,\"a,\"\"b\"\" \",\"a,\"\"b\"\" _error\"")]
    public void Names_stay_text_in_csv(string name, string header) =>
        Assert.Equal(header, Lines(Print(Format.Csv, name, 0))[0]);

    [Fact]
    public void Names_and_titles_stay_text_in_json_and_on_a_terminal()
    {
        const string Written = @"""\u001B[31m[red]<b>\""σ\\""";
        const string Meant = "\e[31m[red]<b>\"σ\\";
        var model = Clean.Edit("\"Clean\"", Written).Edit("second", Written);
        var json = Solve(model).Json;
        Assert.Equal(Meant, json.GetProperty("title").GetString());
        Assert.Equal(Meant, json.GetProperty("outputs").EnumerateObject().Single().Name);

        var table = Lines(Solve(model, Quick).Output);
        Assert.Equal(2, table.Count(line => line.StartsWith(@"\u001B[31m[red]<b>""σ\", StringComparison.Ordinal)));

        var refused = Solve(Clean.Edit("title", Written));
        refused.IsRefused("unknown key", "[31m[red]");
        Assert.DoesNotContain('\e', refused.Messages);
    }

    [Fact]
    public void A_full_disk_is_reported_in_one_line()
    {
        using var messages = new StringWriter();
        var code = Cli.Commands.Tool.Run(["--version"], new(new FullDisk(), messages));
        Assert.Equal((1, "mccub: cannot write the results: No space left"), (code, messages.ToString().Trim()));
    }

    private static string[] Lines(string text) =>
        text.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    private static string Print(Format format, string name, double error)
    {
        var problem = new ModelText(Clean.Edit("Clean", "Title")).ToProblem().ThrowIfFail();
        var scheme = new Scheme
        {
            Method = Method.Taylor,
            Order = 2,
            Degree = 5,
            Steps = 64,
            Spacing = Spacing.Uniform,
            Reduction = Reduction.Recombine,
        };
        Estimate estimate = new(name, 0.5495053162, error);
        Solution solution = new(scheme, problem.RecipeFor(new()).ThrowIfFail(), () => new InvalidInput("made up"))
        {
            Outputs = [estimate],
            Series = [],
            Outcome = Outcome.Converged,
            PeakNodes = 600,
            Warnings = [],
            Elapsed = TimeSpan.FromSeconds(0.25),
        };
        using var output = new StringWriter();
        new SolveReport(problem, solution, Parts: [], Cli.Reports.LawViews.None).Write(output, format);
        return output.ToString();
    }

    private sealed class FullDisk : StringWriter
    {
        public override void Flush() => throw new IOException("No space left");
    }
}
