using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Reads a list as an entry for each of its items: a = [4, 5] is "a[1]" = 4 and "a[2]" = 5.</summary>
internal sealed class TomlLists(TomlCursor cursor, Mistakes mistakes, List<TomlEntry> entries)
{
    private const string DecimalCommas =
        "this comma parts two numbers, though others in the list have a space after them; decimals take a point";

    private int? tightComma;
    private bool hasSpacedComma;

    /// <summary>Reads the list that is next. After a mistake its name is still declared.</summary>
    public bool TryRead(Excerpt[] path)
    {
        var first = entries.Count;
        if (!TryReadItems(path, []))
        {
            entries.RemoveRange(first, entries.Count - first);
            entries.Add(new TomlFaultyValue(WithSubscripts(path, [1], path[^1].Start)));
            return false;
        }

        if (tightComma is { } place && hasSpacedComma)
        {
            mistakes.Warn(place, DecimalCommas);
        }

        return true;
    }

    private static Excerpt[] WithSubscripts(Excerpt[] path, int[] subscripts, int place) =>
        [.. path[..^1], new(path[^1].Text + Names.Subscripts(subscripts), place)];

    private bool TryReadItems(Excerpt[] path, int[] outer)
    {
        var open = cursor.Place++;
        if (outer.Length == Limits.ListDepth)
        {
            return Refuse(open, $"lists nest deeper than the limit of {Limits.ListDepth}");
        }

        var count = 0;
        while (cursor.TrySkipToText() && cursor.Next != ']')
        {
            if (!TryReadItem(path, [.. outer, ++count]))
            {
                return false;
            }

            if (!cursor.TrySkipToText() || cursor.Next != ',')
            {
                break;
            }

            PassComma();
        }

        return !cursor.TryTake(']')
            ? Refuse(open, "this '[' is never closed; write a list as [1, 2, 3]")
            : count > 0 || Refuse(open, "this list is empty; give it a value, or remove it");
    }

    private bool TryReadItem(Excerpt[] path, int[] subscripts)
    {
        var place = cursor.Place;
        if (entries.Count > Limits.Entries)
        {
            return Refuse(place, Toml.TooManyEntries);
        }

        if (cursor.Next == '[')
        {
            return TryReadItems(path, subscripts);
        }

        if (!(cursor.AtQuote ? TomlStrings.TryRead(cursor, mistakes, out var value) : TryReadNumber(out value)))
        {
            return false;
        }

        entries.Add(new TomlValue(WithSubscripts(path, subscripts, place), value!));
        return true;
    }

    private bool TryReadNumber(out Excerpt value)
    {
        value = cursor.TakeUntil(",]#\r\n");
        return TomlNumbers.IsNumber(value.Text)
            || Refuse(
                value.Start,
                $"{Quote(value.Text)} is not a number; part the items by commas, write decimals with a point, and put a formula in quotes"
            );
    }

    private void PassComma()
    {
        var after = cursor.Rest[1..];
        tightComma ??= after is [>= '0' and <= '9', ..] && char.IsAsciiDigit(cursor.Previous) ? cursor.Place : null;
        hasSpacedComma |= after is [' ', >= '0' and <= '9' or '-', ..];
        cursor.Place++;
    }

    private bool Refuse(int place, string cause)
    {
        mistakes.Add(place, cause);
        return false;
    }
}
