using LanguageExt.Common;

namespace McCub.Cli.Shell;

/// <summary>The tool's surroundings: results go to one writer, and messages and progress to the other.</summary>
internal sealed record Terminal(
    TextWriter Output,
    TextWriter Messages,
    bool ShowsProgress = false,
    CancellationToken Interrupt = default
)
{
    /// <summary>Whether the reader of the results has gone, as <c>head</c> does.</summary>
    public Func<bool> IsOutputClosed { get; init; } = () => false;

    /// <summary>Opens standard input.</summary>
    public Func<Stream> Input { get; init; } = () => Stream.Null;

    /// <summary>The value of an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = _ => null;

    /// <summary>A progress line, if it would be seen. Dispose of it before anything else is printed.</summary>
    public ProgressLine? StartProgress() => ShowsProgress ? new(Messages) : null;

    public void Warn(string warning) => Messages.WriteLine("warning: " + InertText.Of(warning));

    /// <summary>Prints warnings after the results that they are about.</summary>
    public void Warn(IEnumerable<string> warnings)
    {
        Output.Flush();
        foreach (var warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>Prints an error, or several one a line, and gives the exit code.</summary>
    public int Report(Error error)
    {
        if (error is ManyErrors many)
        {
            return many.Errors.ToList().ConvertAll(Report).Max();
        }

        var startsWithItsPlace = error is InvalidInput { Position: not null };
        var prefix = startsWithItsPlace ? "" : "mccub: ";
        Messages.WriteLine(prefix + InertText.Of(error.Message));
        return ExitCode.Of(error);
    }
}
