using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace McCub.Acceptance;

/// <summary>Runs the programs in examples/ as their users do.</summary>
public class Examples
{
    // From examples/references.json.
    private const double Coherence = 0.803226394028;

    private static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    [Fact]
    public async Task The_quick_start_reaches_its_tolerance() =>
        Assert.Equal(Coherence, Number(await Run("quick-start"), ""), 2e-8);

    [Fact]
    public void The_manual_opens_with_the_code_of_the_quick_start()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "McCub.sln")))
        {
            root = root.Parent!;
        }

        var program = File.ReadAllLines(Path.Combine(root.FullName, "examples", "QuickStart.cs"));
        string[] code =
        [
            .. program.TakeWhile(line => !line.StartsWith("namespace", StringComparison.Ordinal)),
            .. program
                .SkipWhile(line => line != "    {")
                .Skip(1)
                .SkipLast(2)
                .Select(line => line.Length > 0 ? line[8..] : line),
        ];
        string[] pages =
        [
            .. new[] { "README.md", "docs/library.md", "src/PACKAGE.md" }
                .Select(page => Path.Combine(root.FullName, page))
                .Where(File.Exists),
        ];
        Assert.NotEmpty(pages);
        Assert.All(pages, page =>
            Assert.Equal(
                code,
                File.ReadLines(page).SkipWhile(line => line != "```csharp").Skip(1).TakeWhile(line => line != "```")
            )
        );
    }

    // The mean obeys m' = m - 2 m.
    [Fact]
    public async Task An_own_step_gets_a_tolerance_an_error_and_an_order()
    {
        var output = await Run("own-step");
        var error = Number(output.Replace(" ± ", "\nerror "), "error ");
        Assert.InRange(error, 0, 1e-8);
        Assert.Equal(Math.Exp(-1), Number(output, "mean "), error);
        Assert.Equal(2, Number(output, "order "), 0.1);
    }

    [Fact]
    public async Task An_own_step_keeps_its_three_laws() =>
        Assert.Equal(3, Regex.Count(await Run("own-step-laws"), "Ok, passed 25 tests"));

    // The law stays symmetric about its mean, so the odd force does not move that.
    [Fact]
    public async Task A_delegate_is_solved_without_its_derivatives()
    {
        var output = await Run("delegates");
        Assert.Equal(1 + 0.25 * 2, Number(output, "mean "), 3e-6);
        Assert.Contains("method Splitting", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_calibration_recovers_the_parameters()
    {
        var output = await Run("calibration");
        Assert.Equal(1, Number(output, "coupling "), 1e-3);
        Assert.Equal(0.8, Number(output, "sigma "), 1e-3);
    }

    [Fact]
    public async Task An_own_formula_has_its_degree_and_its_property() =>
        Assert.Matches(@"degree 5\s+Ok, passed 100 tests", await Run("own-cubature"));

    // The mean is exp(-t), and the variance is that of an Ornstein-Uhlenbeck process.
    [Fact]
    public async Task The_workbench_gives_values()
    {
        var output = await Run("workbench");
        Assert.Equal(2, Number(output, "observed "), 0.1);
        Assert.Equal(Math.Exp(-2) + (1 - Math.Exp(-4)) / 4, Number(output, "sigma=1 "), 2e-6);
    }

    [Fact]
    public async Task An_FSharp_script_solves_a_model_and_composes_a_scheme()
    {
        var output = await Dotnet("fsi", $"--lib:{AppContext.BaseDirectory}", Path.Combine("examples", "kuramoto.fsx"));
        Assert.Equal(Coherence, Number(output, "sigma=0.8 "), 2e-8);
        Assert.Equal(Coherence, Number(output, "composed "), 2e-6);
    }

    [PythonFact]
    public async Task A_Python_script_calibrates_through_the_tool()
    {
        var start = new ProcessStartInfo(PythonFactAttribute.Python!, [Path.Combine("examples", "calibrate.py")]);
        start.Environment["MCCUB"] = $"'{Host}' '{typeof(Cli.Commands.Tool).Assembly.Location}'";
        var output = await OutputOf(start);
        Assert.Equal(1, Number(output, "coupling "), 1e-3);
        Assert.Equal(0.8, Number(output, "sigma "), 1e-3);
    }

    private static double Number(string output, string label) =>
        double.Parse(
            Regex.Match(output, $@"^{Regex.Escape(label)}(\S+)", RegexOptions.Multiline).Groups[1].Value,
            CultureInfo.InvariantCulture
        );

    private static Task<string> Run(string example) => Dotnet("McCub.Examples.dll", example);

    private static Task<string> Dotnet(params string[] arguments) => OutputOf(new(Host, arguments));

    private static async Task<string> OutputOf(ProcessStartInfo start)
    {
        start.WorkingDirectory = AppContext.BaseDirectory;
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var streams = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, streams[1]);
        return streams[0];
    }

    private sealed class PythonFactAttribute : FactAttribute
    {
        public PythonFactAttribute() => Skip = Python is null ? "This needs python3 on the path." : null;

        public static string? Python =>
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, "python3"))
                .FirstOrDefault(File.Exists);
    }
}
