using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Tables within a section that hold no value, such as extra = {}. They declare nothing.</summary>
internal static class EmptyTables
{
    /// <summary>Adds a warning for each.</summary>
    public static void Report(List<TomlEntry> entries, Mistakes mistakes)
    {
        var tables = entries.FindAll(entry => entry is TomlTable { Path.Length: > 1 });
        if (tables.Count == 0)
        {
            return;
        }

        var filled = entries
            .Where(entry => entry is not TomlTable)
            .Select(value => NameOf(value.Path[..^1]))
            .ToHashSet();
        foreach (var table in tables.Where(table => !filled.Contains(NameOf(table.Path))))
        {
            mistakes.Warn(
                table.Path[1].Start,
                $"{Quote(NameOf(table.Path))} is an empty table, and is ignored; give it a value, or remove it"
            );
        }
    }

    // Only a section's own name takes any letter case.
    private static string NameOf(Excerpt[] path) =>
        string.Join('.', path.Select((part, i) => i == 0 ? part.Text.ToLowerInvariant() : part.Text));
}
