using System.Text;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>
/// Comparing or hashing a LanguageExt type can make it scan every assembly, which takes longer than most solves.
/// It is not precompiled, so the runtime's trace of the methods that it compiled shows whether that happened.
/// </summary>
public sealed class AssemblyScan : IDisposable
{
    private const string Scanner = "LanguageExt.ClassInstances.ClassInstancesAssembly";
    private const string CompilerEvents = "Microsoft-Windows-DotNETRuntime:0x10:5";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mccub-");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("solve", "--tol 1e-3 --every 0.5 --error-parts --set a=1", 0)]
    [InlineData("solve", "--steps 4 --method taylor --json", 0)]
    [InlineData("converge", "--steps 2,4 --method lagrange,particles --nodes 64", 0)]
    [InlineData("sweep", "--vary a=0:1:3 --steps 2 --csv", 0)]
    [InlineData("sweep", "--vary horizon=1,-1 --steps 2 --json", 2)]
    [InlineData("check", "--point x=sin(1)", 0)]
    public async Task No_command_scans(string command, string options, int code)
    {
        var (ran, scanned) = await Trace(command, Clean, options);
        Assert.Equal(code, ran.Code);
        Assert.False(scanned);
    }

    [Fact]
    public async Task Reporting_several_mistakes_does_not_scan()
    {
        var faulty = Clean.Edit("title", "titel").Edit("sigma*x", "sigam*x");
        var (ran, scanned) = await Trace("solve", faulty, "--tol x");
        ran.IsRefused("titel", "sigam", "--tol");
        Assert.False(scanned);
    }

    [Fact]
    public async Task A_scan_is_noticed()
    {
        var hook = ("DOTNET_STARTUP_HOOKS", typeof(StartupHook).Assembly.Location);
        var (ran, scanned) = await Trace("solve", Clean, Quick, hook);
        Assert.Equal(0, ran.Code);
        Assert.True(scanned);
    }

    /// <summary>A run of the tool, and whether the scanner was compiled for it.</summary>
    private async Task<(Ran Ran, bool Scanned)> Trace(
        string command,
        string model,
        string options,
        params (string Name, string Value)[] environment
    )
    {
        var modelPath = Path.Combine(folder.FullName, "model.toml");
        var tracePath = Path.Combine(folder.FullName, "compiled.nettrace");
        await File.WriteAllTextAsync(modelPath, model);

        // The compiler's own log (JitStdOutFile) will not do: it crashes a process that exits while a thread compiles.
        (string, string)[] tracing =
        [
            ("DOTNET_EnableEventPipe", "1"),
            ("DOTNET_EventPipeOutputPath", tracePath),
            ("DOTNET_EventPipeConfig", CompilerEvents),
        ];
        using var process = ToolProcess.Start([command, modelPath, .. Words(options)], [.. tracing, .. environment]);
        var ran = await ToolProcess.Finish(process);
        var trace = await File.ReadAllBytesAsync(tracePath);
        Assert.True(Names(trace, "McCub.Cli.Commands."), "The trace names no method of the tool.");
        return (ran, Names(trace, Scanner));
    }

    private static bool Names(ReadOnlySpan<byte> trace, string name) =>
        trace.IndexOf(Encoding.Unicode.GetBytes(name)) >= 0;
}
