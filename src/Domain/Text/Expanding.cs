using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Keeps the reading of indices and definitions within its limits, and out of circles.</summary>
internal sealed class Expanding(Mistakes mistakes)
{
    private const int LongestCircleShown = 8;

    private readonly List<string> open = [];
    private double symbols;

    /// <summary>How deep the parsers are, all together.</summary>
    public int Nesting { get; set; }

    public bool IsSpent => symbols > Limits.RepeatedSymbols;

    /// <summary>The names from one that comes again, for a message.</summary>
    public static string Circle(IEnumerable<string> chain, string again)
    {
        List<string> circle = [.. chain.SkipWhile(link => link != again), again];
        var shown = circle.Count > LongestCircleShown ? [.. circle[..4], "...", .. circle[^2..]] : circle;
        return string.Join(" -> ", shown.Select(Shorten));
    }

    /// <summary>Counts symbols before they are read, and tells whether they may be.</summary>
    public bool TrySpend(int place, double count)
    {
        var wasSpent = IsSpent;
        symbols += count;
        if (IsSpent && !wasSpent)
        {
            mistakes.Add(
                place,
                $"with its indices and definitions written out, the model passes the limit of {Limits.RepeatedSymbols} symbols here; use shorter ranges"
            );
        }

        return !IsSpent;
    }

    /// <summary>Reads what a name stands for, unless that is under way already.</summary>
    public T Within<T>(Token name, Func<T> read, T otherwise)
    {
        if (open.Contains(name.Text))
        {
            mistakes.AddOnce(name.Place, () =>
                $"{Quote(name.Text)} is defined by itself, in a circle, {Circle(open, name.Text)}; break it"
            );
            return otherwise;
        }

        open.Add(name.Text);
        var result = read();
        open.RemoveAt(open.Count - 1);
        return result;
    }
}
