using System.CommandLine;

namespace McCub.Cli.Commands;

/// <summary>Lets options stand before their command, where the parser would not know them.</summary>
internal static class WordOrder
{
    /// <summary>The arguments with the command moved in front of any options that precede it.</summary>
    public static string[] CommandFirst(string[] arguments, Command root)
    {
        if (arguments is not [['-', ..], ..])
        {
            return arguments;
        }

        // An option's value may be spelt like a command, as in --output check.
        var places = Enumerable.Range(1, arguments.Length - 1).Where(i => IsCommand(arguments[i], root)).ToList();
        var unclaimed = places.Where(i => !TakesValue(arguments[i - 1], root));
        return unclaimed.Concat(places).ToList() is [var place, ..]
            ? [arguments[place], .. arguments[..place], .. arguments[(place + 1)..]]
            : arguments;
    }

    private static bool IsCommand(string word, Command root) => root.Subcommands.Any(command => command.Name == word);

    private static bool TakesValue(string word, Command root) =>
        root
            .Subcommands.SelectMany(command => command.Options)
            .Any(option => option.Name == word && option.HelpName is not null);
}
