using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using LanguageExt;
using LanguageExt.Common;
using McCub.Cli.Reports;

namespace McCub.Cli.Options;

/// <summary>
/// The values on a command line. Their mistakes are collected with the model's, so that one run reports them all:
/// an option whose value is refused counts as not given, and the reading goes on.
/// </summary>
internal sealed partial class OptionValues(ParseResult parsed)
{
    private List<Error> mistakes = [];
    private int? listPosition;

    /// <summary>What was read, or else every mistake so far.</summary>
    public Fin<T> UnlessMistaken<T>(Fin<T> read) => mistakes.Count == 0 ? read : AllMistakes();

    public void Add(Error mistake) => mistakes.Add(mistake);

    public void Refuse(string cause)
    {
        var isKnown = mistakes.OfType<InvalidInput>().Any(known => known.Cause == cause);
        if (!isKnown)
        {
            Add(new InvalidInput(cause));
        }
    }

    public void RefuseTogether(Option a, Option b, string reason)
    {
        if (Has(a) && Has(b))
        {
            Refuse($"{a.Name} and {b.Name} clash: {reason}; keep one");
        }
    }

    /// <summary>The same command line with each list cut down to its entry at this index, or its only one.</summary>
    public OptionValues AtListPosition(int index) => new(parsed) { mistakes = mistakes, listPosition = index };

    /// <summary>The parts of a list. A comma between subscripts, as in A[1,2], parts nothing.</summary>
    public static string[] Items(string list) => Array.ConvertAll(Comma().Split(list), item => item.Trim());

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public string Text(Argument<string> argument) => parsed.GetRequiredValue(argument);

    public IEnumerable<string> Texts(Option option) =>
        listPosition is { } index ? EntryAt(index, List(option)) : Tokens(option);

    public bool TryText(Option option, [NotNullWhen(true)] out string? text)
    {
        text = Texts(option).FirstOrDefault();
        return text is not null;
    }

    /// <summary>The entries of an option that takes lists with commas.</summary>
    public string[] List(Option option) => [.. Tokens(option).SelectMany(Items)];

    /// <summary>The pairs NAME=VALUE among the texts, each name once.</summary>
    public List<Assignment> Assignments(Option option, IEnumerable<string> texts, string example)
    {
        List<Assignment> assignments = [];
        foreach (var text in texts)
        {
            var sides = text.Split('=', StringSplitOptions.TrimEntries);
            var name = sides[0];
            if (sides.Length != 2 || name.Length == 0)
            {
                Refuse($"{option.Name} needs one {option.HelpName}, as in {option.Name} {example}, not '{text}'");
            }
            else if (assignments.Exists(earlier => earlier.Name == name))
            {
                Refuse($"{option.Name} gives '{name}' twice; keep one");
            }
            else
            {
                assignments.Add(new(name, sides[1]));
            }
        }

        return assignments;
    }

    public double? Number(Option option) =>
        TryText(option, out var text) && TryNumber(option.Name, text, out var value) ? value : null;

    public int? Count(Option option) => (int?)Whole(option, int.MaxValue);

    public long? Whole(Option option, long largest) =>
        TryText(option, out var text) && TryWhole(option.Name, text, largest, out var value) ? value : null;

    /// <summary>The member of the enumeration that the option names.</summary>
    public Enum? Choice(Option option, Type enumeration) =>
        TryText(option, out var text) && TryChoice(option.Name, text, enumeration, out var member) ? member : null;

    /// <summary>The number, or a zero that stands in for a refused one while the reading goes on.</summary>
    public double NumberOrZero(string subject, string text) => TryNumber(subject, text, out var value) ? value : 0;

    /// <summary>Reads a finite number, or refuses the text.</summary>
    public bool TryNumber(string subject, string text, out double value)
    {
        if (NumberText.TryFinite(text, out value))
        {
            return true;
        }

        Refuse(NumberText.WhyNotFinite(subject, text));
        return false;
    }

    /// <summary>Reads a whole number, or refuses the text.</summary>
    public bool TryWhole(string subject, string text, long largest, out long value)
    {
        if (NumberText.TryWhole(text, largest, out value))
        {
            return true;
        }

        Refuse(NumberText.WhyNotWhole(subject, text));
        return false;
    }

    private bool TryChoice(string subject, string text, Type enumeration, out Enum? member)
    {
        if (EnumWords.TryParse(enumeration, text, out member))
        {
            return true;
        }

        var words = EnumWords.All(enumeration);
        var remedy = Suggestion.For(text, words, otherwise: "choose one of those");
        Refuse($"{subject} is one of {string.Join(", ", words)}, not '{text}'; {remedy}");
        return false;
    }

    [GeneratedRegex(@",(?![-0-9, ]*\])")]
    private static partial Regex Comma();

    private ManyErrors AllMistakes() => new(Prelude.toSeq(mistakes));

    /// <summary>A single entry serves every index, and an empty one is no value.</summary>
    private static IEnumerable<string> EntryAt(int index, string[] entries)
    {
        var entry = entries is [var only] ? only : entries.ElementAtOrDefault(index);
        return string.IsNullOrEmpty(entry) ? [] : [entry];
    }

    private IEnumerable<string> Tokens(Option option) =>
        parsed.GetResult(option)?.Tokens.Select(token => token.Value) ?? [];
}
