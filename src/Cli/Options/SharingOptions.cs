using System.CommandLine;
using System.Globalization;
using McCub.Cli.Shell;

namespace McCub.Cli.Options;

/// <summary>Which points this process takes, where they are stored, and whether a launcher chose them.</summary>
internal sealed record Sharing(Shard Shard, string? Results, bool IsLaunched);

/// <summary>The options by which processes share a sweep.</summary>
internal sealed class SharingOptions
{
    private readonly Option results = Declare.Valued(
        "--results",
        "DIR",
        "Store each point in this folder, and solve none that is there already"
    );
    private readonly Option shard = Declare.Valued(
        "--shard",
        "K/N|auto",
        "Take only share K, from 0, of N; auto asks MPI or Slurm"
    );

    public SharingOptions(Command command) => Array.ForEach([results, shard], command.Add);

    public Sharing Read(OptionValues values, Terminal terminal)
    {
        var folder = values.TryText(results, out var name) ? name : null;
        if (
            folder is not null
            && (string.IsNullOrWhiteSpace(folder) || folder.StartsWith("--", StringComparison.Ordinal))
        )
        {
            values.Refuse("--results needs the name of a folder");
        }

        return !values.TryText(shard, out var text) ? new(Shard.Whole, folder, IsLaunched: false)
            : text == "auto"
                ? new(
                    Shard.OfLauncher(terminal.Variable).IfFail(error => Refuse($"--shard auto: {error.Message}")),
                    folder,
                    IsLaunched: true
                )
            : new(
                Parsed() ?? Refuse($"--shard takes K/N, as in 0/4, or auto, and not '{text}'"),
                folder,
                IsLaunched: false
            );

        Shard? Parsed() =>
            text.Split('/') is [var k, var n] && Whole(k) is { } index && Whole(n) is { } count
                ? new(index, count)
                : null;

        Shard Refuse(string cause)
        {
            values.Refuse(cause);
            return Shard.Whole;
        }
    }

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value : null;
}
