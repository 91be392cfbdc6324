using System.CommandLine;
using System.CommandLine.Parsing;
using LanguageExt;

namespace McCub.Cli.Options;

/// <summary>Checks the shape of a command line: unknown commands and options, and missing or extra values.</summary>
internal static class Usage
{
    /// <summary>The command line, or its first mistake.</summary>
    public static Fin<ParseResult> Check(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (StrayWords(parsed).FirstOrDefault(word => word is ['-', _, ..]) is { } unknown)
        {
            return UnknownOption(unknown, command);
        }

        if (command.Subcommands.Count > 0)
        {
            return parsed.UnmatchedTokens is [var word, ..]
                ? UnknownCommand(word, command)
                : new InvalidInput($"give a command; {SeeHelp(command)}");
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            const string Remedy = "give one model, repeat --set for each value, and write lists without spaces";
            return new InvalidInput($"unexpected argument '{extra}'; {Remedy}");
        }

        if (command.Options.FirstOrDefault(option => LacksValue(parsed.GetResult(option))) is { } empty)
        {
            return new InvalidInput($"{empty.Name} needs a value: {empty.Name} {empty.HelpName}");
        }

        return parsed.Errors is [var error, ..] ? new InvalidInput(Reworded(error, command)) : parsed;
    }

    /// <summary>The words that no option took. An unknown option before the model is taken for its path.</summary>
    private static IEnumerable<string> StrayWords(ParseResult parsed)
    {
        var pathMayStartWithDash = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);
        var arguments = parsed.CommandResult.Tokens.Select(token => token.Value);
        return pathMayStartWithDash ? parsed.UnmatchedTokens : arguments.Concat(parsed.UnmatchedTokens);
    }

    private static InvalidInput UnknownOption(string word, Command command)
    {
        var name = word.Split('=')[0];
        if (command.Subcommands.SelectMany(owner => owner.Options).Any(option => option.Name == name))
        {
            return new($"{name} needs a command, such as solve; {SeeHelp(command)}");
        }

        var known = command.Options.Select(option => option.Name).ToList();
        return command.Options.FirstOrDefault(option => option.Name == name) switch
        {
            null => new($"unknown option '{name}'; {Suggestion.For(name, known, otherwise: SeeHelp(command))}"),
            { HelpName: null } when word != name => new($"{name} takes no value; remove '{word[name.Length..]}'"),
            _ => new($"{name} is no option after '--'; put it before that"),
        };
    }

    private static InvalidInput UnknownCommand(string word, Command root)
    {
        var known = root.Subcommands.Select(command => command.Name).ToList();
        var looksLikeFile = word.Contains('.');
        var remedy = looksLikeFile
            ? $"did you mean 'mccub solve {word}'?"
            : Suggestion.For(word, known, otherwise: $"the commands are: {string.Join(", ", known)}");
        return new($"unknown command '{word}'; {remedy}");
    }

    private static string Reworded(ParseError error, Command command) =>
        error.SymbolResult switch
        {
            OptionResult { Tokens.Count: > 1 } result => $"{result.Option.Name} is given more than once; keep one",
            ArgumentResult => $"the model file is missing; write mccub {command.Name} MODEL.toml",
            _ => $"{error.Message.TrimEnd('.')}; {SeeHelp(command)}",
        };

    private static bool LacksValue(OptionResult? result) =>
        result is { Option.HelpName: not null } && result.Tokens.Count < result.IdentifierTokenCount;

    private static string SeeHelp(Command command) =>
        command.Subcommands.Count > 0 ? "see mccub --help" : $"see mccub {command.Name} --help";
}
