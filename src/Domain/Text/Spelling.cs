using System.Diagnostics.CodeAnalysis;

namespace McCub.Text;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    // A shorter name is the start of too many others.
    private const int ShortestPrefix = 3;

    // A short name is one edit from too many others.
    private const int ShortestWithSlip = 4;
    private const int ShortestWithTwo = 8;

    private static readonly string[] Greek =
        "alpha beta gamma delta epsilon zeta theta iota kappa lambda sigma upsilon omega".Split(' ');

    /// <summary>
    /// The known name that this one is a slip of the finger for, or differs from in letter case alone.
    /// </summary>
    public static bool TryFindNearest(string name, IEnumerable<string> known, [NotNullWhen(true)] out string? nearest)
    {
        var mostEdits =
            name.Length >= ShortestWithTwo ? 2
            : name.Length >= ShortestWithSlip && !Greek.Contains(name) ? 1
            : 0;
        var candidates = known.Where(candidate => Digits(candidate) == Digits(name)).ToList();
        nearest = Enumerable
            .Range(0, mostEdits + 1)
            .SelectMany(edits => candidates.Where(candidate => Within(edits, name, candidate)))
            .Concat(candidates.Where(candidate => IsSwap(name, candidate)))
            .FirstOrDefault();
        return nearest is not null;
    }

    /// <summary>The same among a few fixed words, of which one may also be cut short.</summary>
    public static bool TryFindWord(string name, string[] known, [NotNullWhen(true)] out string? nearest)
    {
        nearest = TryFindNearest(name, known, out var slip)
            ? slip
            : Array.Find(known, word => Extends(name, word) || Extends(word, name.TrimEnd('s')));
        return nearest is not null;
    }

    /// <summary>The end of a message about an unknown name: the nearest one, or else the given remedy.</summary>
    public static string Suggest(string name, IEnumerable<string> known, string otherwise) =>
        TryFindNearest(name, known, out var nearest) ? $"did you mean {Mistakes.Quote(nearest)}?" : otherwise;

    /// <summary>k1 is another name than k2, and sigma2 than sigma.</summary>
    private static string Digits(string name) => string.Concat(name.Where(char.IsDigit));

    private static bool IsSwap(string a, string b) =>
        a.Length > 2 && Within(1, a, b) && a.Order().SequenceEqual(b.Order());

    private static bool Extends(string name, string start) =>
        start.Length >= ShortestPrefix && name.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Whether so many insertions, deletions, replacements and swaps of neighbours turn one into the other.
    /// </summary>
    private static bool Within(int edits, ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        if (Math.Abs(a.Length - b.Length) > edits)
        {
            return false;
        }

        while (a.Length > 0 && b.Length > 0 && Same(a[0], b[0]))
        {
            a = a[1..];
            b = b[1..];
        }

        if (a.IsEmpty || b.IsEmpty)
        {
            return true;
        }

        if (edits == 0)
        {
            return false;
        }

        var areSwapped = a.Length > 1 && b.Length > 1 && Same(a[0], b[1]) && Same(a[1], b[0]);
        return Within(edits - 1, a[1..], b[1..])
            || Within(edits - 1, a[1..], b)
            || Within(edits - 1, a, b[1..])
            || (areSwapped && Within(edits - 1, a[2..], b[2..]));
    }

    private static bool Same(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
