using System.Diagnostics.CodeAnalysis;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>The keys and sections of a model file. A misspelt one is reported once, and read as the nearest.</summary>
internal sealed class FixedKeys(Mistakes mistakes)
{
    private static readonly string[] ReservedKeys = ["title", Names.Horizon, "calculus"];
    private static readonly string[] Keys = [.. ReservedKeys, Names.Start, "sample"];
    private static readonly string[] Tables =
    [
        "parameters",
        "indices",
        "definitions",
        "initial",
        "domains",
        "equations",
        "correlations",
        "outputs",
    ];

    private readonly HashSet<string> reported = [];
    private readonly Dictionary<string, string> corrections = [];

    /// <summary>Whether this key can stand only above the first section.</summary>
    public static bool IsKey(string name) => ReservedKeys.Contains(name.ToLowerInvariant());

    /// <summary>The key or section that was meant, unless none is near.</summary>
    public bool TryFind(Excerpt written, bool isSection, [NotNullWhen(true)] out string? meant)
    {
        var known = isSection ? Tables : Keys;
        var lower = written.Text.ToLowerInvariant();
        if (known.Contains(lower))
        {
            meant = lower;
            return true;
        }

        var spelling = isSection ? $"[{lower}]" : lower;
        if (reported.Add(spelling))
        {
            var unknown = isSection
                ? $"unknown section [{Shorten(written.Text)}]"
                : $"unknown key {Quote(written.Text)}";
            if (Spelling.TryFindWord(lower, known, out var nearest))
            {
                corrections[spelling] = nearest;
                var guess = isSection ? $"[{nearest}]" : $"'{nearest}'";
                mistakes.Add(written.Start, $"{unknown}; did you mean {guess}?");
            }
            else
            {
                mistakes.Add(written.Start, $"{unknown}; {Lacking.Feature(lower) ?? Overview(isSection)}");
            }
        }

        return corrections.TryGetValue(spelling, out meant);
    }

    private static string Overview(bool sectionsFirst)
    {
        var keys = string.Join(", ", Keys);
        var sections = $"[{string.Join("], [", Tables)}]";
        return sectionsFirst
            ? $"the sections are {sections}, and above them stand {keys}"
            : $"only {keys} stand above the first section, and the rest under {sections}";
    }
}
