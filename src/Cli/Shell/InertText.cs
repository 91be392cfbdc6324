using System.Text;

namespace McCub.Cli.Shell;

/// <summary>Text on one line, with whatever a terminal would obey (escapes, changes of direction) spelt out.</summary>
internal static class InertText
{
    /// <summary>The same, cut short for a message.</summary>
    public static string Brief(string text) =>
        Of(text.Length > 60 ? string.Concat(text.EnumerateRunes().Take(60)) + "..." : text);

    public static string Of(string text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (char.IsWhiteSpace(c))
            {
                shown.Append(' ');
            }
            else if (char.IsControl(c) || ChangesDirection(c))
            {
                shown.Append(FormattableString.Invariant($"\\u{(int)c:X4}"));
            }
            else
            {
                shown.Append(c);
            }
        }

        return shown.ToString();
    }

    private static bool ChangesDirection(char c) => c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
