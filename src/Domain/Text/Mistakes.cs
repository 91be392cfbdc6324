using System.Text;
using LanguageExt.Common;

namespace McCub.Text;

/// <summary>Collects what is wrong with one text, so that reading can go on and report it all at once.</summary>
internal sealed class Mistakes(string text, string source)
{
    /// <summary>The place of a mistake that is not in the text.</summary>
    public const int Nowhere = -1;

    private const int LongestQuote = 60;

    private readonly List<Mistake> kept = [];
    private readonly HashSet<Mistake> warnings = [];
    private readonly HashSet<(int Place, string Kind)> reported = [];

    public int Count { get; private set; }

    /// <summary>Whether the text that is being read is known not to be evaluated.</summary>
    public bool IgnoresValues { get; set; }

    /// <summary>The user's text in quotes, on one line and short enough for a message.</summary>
    public static string Quote(string words) => $"'{Shorten(words)}'";

    public static string Shorten(string words)
    {
        var characters = words.EnumerateRunes();
        var shown = string.Concat(characters.Take(LongestQuote).Select(c => Rune.IsControl(c) ? " " : c.ToString()));
        return characters.Skip(LongestQuote).Any() ? $"{shown}..." : shown;
    }

    /// <summary>Adds a mistake. Past the limit it is only counted.</summary>
    public void Add(int place, string cause)
    {
        Count++;
        if (Count <= Limits.ReportedMistakes)
        {
            kept.Add(new(place, cause));
        }
    }

    /// <summary>Adds a mistake whose wording takes a search, which is spared if it will only be counted.</summary>
    public void Add(int place, Func<string> cause) => Add(place, Count < Limits.ReportedMistakes ? cause() : "");

    /// <summary>Adds a mistake in text that may be read many times, unless its place has one of that kind.</summary>
    public void AddOnce(int place, Func<string> cause, string kind = "")
    {
        if (reported.Add((place, kind)))
        {
            Add(place, cause);
        }
    }

    /// <summary>The same for a mistake that matters only where the text is evaluated.</summary>
    public void AddOfValue(int place, string cause)
    {
        if (!IgnoresValues)
        {
            AddOnce(place, () => cause);
        }
    }

    /// <summary>Notes something that is probably not meant, but leaves the text readable.</summary>
    public void Warn(int place, string cause) => warnings.Add(new(place, cause));

    /// <summary>The warnings in the order of the text, each after its place.</summary>
    public string[] ToWarnings() => warnings.Count == 0 ? [] : [.. Locate(warnings).Select(warning => warning.Message)];

    /// <summary>
    /// The mistakes in the order of the text: one <see cref="InvalidInput"/>, or <see cref="ManyErrors"/> of them.
    /// </summary>
    public Error ToError()
    {
        var located = Locate(kept);
        List<Error> errors = [.. located];
        if (Count > kept.Count)
        {
            var last = located[^1].Position ?? new Position(source, 1, 1);
            errors.Add(new InvalidInput($"and {Count - kept.Count} more mistakes; mend these first", last));
        }

        return errors.Count == 1 ? errors[0] : new ManyErrors(LanguageExt.Prelude.toSeq(errors));
    }

    /// <summary>Sorts mistakes by place, and finds their lines and columns in one pass over the text.</summary>
    private List<InvalidInput> Locate(IEnumerable<Mistake> mistakes)
    {
        List<InvalidInput> located = [];
        var reached = 0;
        var position = new Position(source, 1, 1);
        foreach (var (place, cause) in mistakes.OrderBy(mistake => mistake.Place))
        {
            if (place == Nowhere)
            {
                located.Add(new InvalidInput(cause));
                continue;
            }

            position = Advance(position, reached, place);
            reached = place;
            located.Add(new InvalidInput(cause, position));
        }

        return located;
    }

    /// <summary>The position of a later place, given that of an earlier one. A surrogate pair is one column.</summary>
    private Position Advance(Position position, int from, int to)
    {
        var (_, line, column) = position;
        for (var at = from; at < to; at++)
        {
            var endsLine = text[at] == '\n' || (text[at] == '\r' && !text.AsSpan(at).StartsWith("\r\n"));
            if (endsLine)
            {
                line++;
                column = 1;
            }
            else if (!char.IsLowSurrogate(text[at]))
            {
                column++;
            }
        }

        return new Position(source, line, column);
    }

    private sealed record Mistake(int Place, string Cause);
}
