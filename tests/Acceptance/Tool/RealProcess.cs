using System.Diagnostics;
using static McCub.Acceptance.Tool.ToolProcess;

namespace McCub.Acceptance.Tool;

/// <summary>What only a process of its own can show: pipes, signals, the locale and a memory limit.</summary>
public class RealProcess
{
    private static readonly string Kuramoto = ExampleFiles.PathOf("kuramoto");

    [Fact]
    public async Task A_german_locale_keeps_the_decimal_point()
    {
        using var process = Start(
            ["solve", Kuramoto, "--steps", "2", "--set", "horizon=0.5", "--csv"],
            ("LC_ALL", "de_DE.UTF-8")
        );
        Assert.Matches(@"\n0\.5,0\.\d+,,0\.\d+,\r?\n$", (await Finish(process)).Output);
    }

    [Fact]
    public async Task A_closed_pipe_ends_quietly()
    {
        using var process = Start(["solve", Kuramoto, "--steps", "2", "--json"]);
        process.StandardOutput.Close();
        var messages = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.Equal((0, ""), (process.ExitCode, messages));
    }

    [Fact]
    public async Task A_tree_too_large_for_the_memory_limit_is_refused_before_any_work()
    {
        // In a container the runtime derives this limit from the container's own.
        using var process = Start(
            ["solve", Kuramoto, "--steps", "16", "--reduce", "none"],
            ("DOTNET_GCHeapHardLimit", "0x8000000")
        );
        (await Finish(process)).IsRefused("nodes", "memory");
    }

    [Fact]
    public async Task A_solve_that_outgrows_the_memory_keeps_its_best_answer()
    {
        using var process = Start(
            ["solve", ExampleFiles.PathOf("hoermander"), "--tol", "1e-12", "--time-limit", "600", "--json"],
            ("DOTNET_GCHeapHardLimit", "0x6000000")
        );
        var ran = await Finish(process);
        Assert.Equal(3, ran.Code);
        Assert.Contains("memory", ran.Messages);
        Assert.Equal(2.5138, ran.Values[0], 0.01);
    }

    [Fact]
    public async Task The_plotting_library_is_needed_only_for_a_plot()
    {
        var copy = Directory.CreateTempSubdirectory("mccub-");
        var built = new DirectoryInfo(AppContext.BaseDirectory);
        string[] allButPlotting = ["McCub*", "LanguageExt*", "MathNet*", "System.CommandLine*"];
        foreach (var file in allButPlotting.SelectMany(built.GetFiles))
        {
            file.CopyTo(Path.Combine(copy.FullName, file.Name));
        }

        File.Delete(Path.Combine(copy.FullName, "McCub.Cli.deps.json"));
        var tool = Path.Combine(copy.FullName, "McCub.Cli.dll");
        using var plain = Start(tool, ["solve", Kuramoto, "--steps", "2"]);
        using var plotted = Start(tool, ["solve", Kuramoto, "--steps", "2", "--plot", tool + ".svg"]);
        var without = await Finish(plain);
        var with = await Finish(plotted);
        copy.Delete(recursive: true);
        Assert.Equal(0, without.Code);
        Assert.Contains("OxyPlot", with.Messages, StringComparison.Ordinal);
    }

    [UnixFact]
    public async Task A_closed_pipe_ends_a_sweep()
    {
        // The last point has no valid horizon, and would be reported if it were reached.
        using var process = Start(["sweep", Kuramoto, "--vary", "horizon=1,2,-1", "--steps", "2"]);
        process.StandardOutput.Close();
        var messages = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.Equal((0, ""), (process.ExitCode, messages));
    }

    [UnixFact]
    public async Task Ctrl_C_exits_with_130()
    {
        using var process = Start(["solve", "/dev/stdin", "--tol", "1e-13", "--json"]);

        // More than a pipe holds, so the tool is past its start when this returns.
        await process.StandardInput.WriteAsync(
            await File.ReadAllTextAsync(ExampleFiles.PathOf("square-root")) + new string('#', 1 << 20)
        );
        process.StandardInput.Close();
        using var kill = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);
        var ran = await Finish(process);
        Assert.Equal(130, ran.Code);

        // The signal may come before or after the first answer.
        if (ran.Output.Length > 0)
        {
            Assert.Equal(2, ran.Values.Length);
        }
        else
        {
            Assert.Contains("before there was any answer", ran.Messages, StringComparison.Ordinal);
        }
    }

    internal sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() =>
            Skip = OperatingSystem.IsWindows() ? "This needs the signals, pipes or links of Unix." : null;
    }
}
