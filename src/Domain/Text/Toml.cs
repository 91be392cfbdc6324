using System.Diagnostics.CodeAnalysis;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>
/// Reads the TOML that model files need: tables, lists, strings and numbers. Unlike a general reader it resumes at the
/// next line after a mistake, names the mistakes that people make with formulas, and takes Greek keys unquoted.
/// </summary>
/// <remarks>A step that returns false has reported its mistake, and the rest of its line is skipped.</remarks>
internal sealed class Toml(string text, Mistakes mistakes)
{
    // The deepest key of a model file is correlations.dW1.dW2.
    private const int LongestPath = 3;

    private readonly TomlCursor cursor = new(text);
    private readonly List<TomlEntry> entries = [];
    private Excerpt[] section = [];

    public static string TooManyEntries => $"the model has more than the limit of {Limits.Entries} entries";

    /// <summary>The entries in order, unless there are more than the limit.</summary>
    public bool TryRead(out List<TomlEntry> read)
    {
        read = entries;
        for (var lines = 1; cursor.TrySkipToText(); lines++)
        {
            if (Math.Max(lines, entries.Count) > Limits.Entries)
            {
                return Refuse(cursor.Place, TooManyEntries);
            }

            ReadLine();
        }

        return true;
    }

    private void ReadLine()
    {
        var isSound = cursor.Next == '[' ? TryReadHeader() : TryReadEntry(section, inline: false);
        if (isSound && !cursor.AtLineEnd)
        {
            var place = cursor.Place;
            mistakes.Add(
                place,
                $"unexpected {Quote(cursor.TakeRestOfLine())}; put each entry on its own line, "
                    + "each formula in one pair of quotes, and # before a comment"
            );
        }

        cursor.SkipRestOfLine();
    }

    private bool TryReadHeader()
    {
        var start = cursor.Place;
        var isDoubled = cursor.Rest.StartsWith("[[");
        cursor.Place += isDoubled ? 2 : 1;
        if (isDoubled)
        {
            mistakes.Add(start, "a section's name takes single brackets, as in [equations]");
        }

        if (!TryReadKey([], out var path))
        {
            return false;
        }

        section = path;
        entries.Add(new TomlTable(path));
        if (isDoubled)
        {
            return false;
        }

        return cursor.TryTake(']') || Refuse(cursor.Place, "expected ']' after the section's name, as in [equations]");
    }

    private bool TryReadEntry(Excerpt[] table, bool inline)
    {
        var start = cursor.Place;
        if (!TryReadKey(table, out var path))
        {
            return false;
        }

        if (!cursor.TryTake('='))
        {
            return RefuseWithoutEquals(path, start);
        }

        return cursor.Next switch
        {
            '{' => TryReadInlineTable(path),
            '[' when path.Length > 1 => new TomlLists(cursor, mistakes, entries).TryRead(path) || SkipContinuation(),
            _ => TryReadValue(path, inline),
        };
    }

    private bool RefuseWithoutEquals(Excerpt[] path, int start)
    {
        // The name of "sigma: 1" is still declared, so that its uses are no further mistakes.
        if (cursor.Next == ':')
        {
            entries.Add(new TomlFaultyValue(path));
        }

        cursor.Place = start;
        if (cursor.Rest.StartsWith("```"))
        {
            // A Markdown fence has come along with a model that was pasted.
            cursor.SkipRestOfLine();
            return true;
        }

        var line = Quote(cursor.TakeRestOfLine());
        return Refuse(start, $"expected name = value, not {line}; a name has no spaces, and a comment starts with #");
    }

    private bool TryReadValue(Excerpt[] path, bool inline)
    {
        var isQuoted = cursor.AtQuote;
        var entry = isQuoted ? ReadString(path) : ReadNumber(path, stops: inline ? ",}#\r\n" : "#\r\n");
        entries.Add(entry);
        cursor.SkipBlanks();

        // Within braces even a faulty number is sure to end at the comma.
        var isEndKnown = entry is TomlValue || (inline && !isQuoted);
        return isEndKnown || SkipContinuation();
    }

    private TomlEntry ReadString(Excerpt[] path) =>
        TomlStrings.TryRead(cursor, mistakes, out var value) ? new TomlValue(path, value) : new TomlFaultyValue(path);

    private TomlEntry ReadNumber(Excerpt[] path, string stops)
    {
        var value = cursor.TakeUntil(stops);
        if (TomlNumbers.Faults(value.Text, key: path[^1].Text).FirstOrDefault() is { } fault)
        {
            mistakes.Add(value.Start, fault);
            return new TomlFaultyValue(path);
        }

        return new TomlValue(path, value);
    }

    private bool TryReadInlineTable(Excerpt[] path)
    {
        entries.Add(new TomlTable(path));
        var open = cursor.Place;
        cursor.Place++;
        while (cursor.TrySkipToText() && cursor.Next != '}' && entries.Count <= Limits.Entries)
        {
            if (!TryReadEntry(path, inline: true))
            {
                return false;
            }

            if (cursor.TrySkipToText() && !cursor.TryTake(','))
            {
                break;
            }
        }

        if (cursor.TryTake('}'))
        {
            return true;
        }

        var isPastLimit = entries.Count > Limits.Entries;
        return Refuse(open, isPastLimit ? TooManyEntries : "this '{' is never closed; write { a = 1, b = 2 }");
    }

    private bool TryReadKey(Excerpt[] table, out Excerpt[] path)
    {
        path = table;
        do
        {
            if (!TryReadName(out var name))
            {
                return false;
            }

            if (name.Text.Length > Limits.KeyLength)
            {
                return Refuse(name.Start, $"this name is longer than the limit of {Limits.KeyLength} characters");
            }

            if (path.Length == LongestPath)
            {
                return Refuse(name.Start, "this key has too many parts; write name = value under a [section]");
            }

            path = [.. path, name];
        } while (cursor.TryTake('.'));
        return true;
    }

    private bool TryReadName([NotNullWhen(true)] out Excerpt? name)
    {
        cursor.SkipBlanks();
        if (cursor.AtQuote)
        {
            return TomlStrings.TryRead(cursor, mistakes, out name);
        }

        name = cursor.TakeName();
        return name.Text.Length > 0 || Refuse(name.Start, "expected a name here, as in name = value");
    }

    /// <summary>
    /// Passes the lines that only continue a faulty value, which would each look like another mistake, and fails.
    /// </summary>
    private bool SkipContinuation()
    {
        cursor.SkipRestOfLine();
        var end = cursor.Place;
        while (cursor.TrySkipToText() && cursor.Next != '[' && !cursor.TakeRestOfLine().Contains('='))
        {
            end = cursor.Place;
        }

        cursor.Place = end;
        return false;
    }

    private bool Refuse(int place, string cause)
    {
        mistakes.Add(place, cause);
        return false;
    }
}
