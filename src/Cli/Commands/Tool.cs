using System.CommandLine;
using System.CommandLine.Help;
using System.Reflection;
using McCub.Cli.Options;
using McCub.Cli.Shell;

namespace McCub.Cli.Commands;

/// <summary>The whole tool as a function from arguments to an exit code.</summary>
internal static class Tool
{
    private const string Summary = "Solves McKean-Vlasov SDEs by cubature on Wiener space. Try: mccub solve model.toml";

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var code = Dispatch(arguments, terminal);
            terminal.Output.Flush();
            return code;
        }
        catch (Exception e)
        {
            return ReportException(e.GetBaseException(), terminal);
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        var version = new Option<bool>("--version") { Description = "Show the version" };
        var root = new Command("mccub", Summary)
        {
            new SolveCommand(terminal),
            new ConvergeCommand(terminal),
            new SweepCommand(terminal),
            new CheckCommand(terminal),
            new HelpOption(),
            version,
        };

        // A model's name may start with @, which would otherwise name a file of further arguments.
        var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        if (arguments.Length == 0)
        {
            root.Parse(["--help"], syntax).Invoke(new() { Output = terminal.Messages });
            return ExitCode.BadInput;
        }

        var asWritten = root.Parse(arguments, syntax);
        if (asWritten.GetResult(version) is { Implicit: false })
        {
            terminal.Output.WriteLine(Version());
            return ExitCode.Done;
        }

        var streams = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Messages,
            EnableDefaultExceptionHandler = false,
        };
        var ordered = WordOrder.CommandFirst(arguments, root);
        var parsed = ordered == arguments ? asWritten : root.Parse(ordered, syntax);
        return parsed.Action is HelpAction
            ? parsed.Invoke(streams)
            : Usage.Check(parsed).Match(wellFormed => wellFormed.Invoke(streams), terminal.Report);
    }

    /// <summary>The version without the commit that the build appends to it.</summary>
    private static string Version()
    {
        var attribute = typeof(Tool).Assembly.GetCustomAttributes<AssemblyInformationalVersionAttribute>().Single();
        return attribute.InformationalVersion.Split('+')[0];
    }

    private static int ReportException(Exception e, Terminal terminal)
    {
        var message = e switch
        {
            OutOfMemoryException => "out of memory; lower --nodes or --steps, or loosen --tol",
            IOException or UnauthorizedAccessException => $"cannot write the results: {e.Message}",
            _ => $"internal error ({e.GetType().Name}: {e.Message}); please report it with the model and the command",
        };
        try
        {
            terminal.Messages.WriteLine("mccub: " + InertText.Of(message));
        }
        catch (Exception closed) when (closed is IOException or UnauthorizedAccessException)
        {
            // With standard error gone too, only the exit code can tell.
        }

        return e is OutOfMemoryException ? ExitCode.BadInput : ExitCode.Failed;
    }
}
