namespace McCub.Text;

/// <summary>Tells a key that belongs above the first section from a name that is only spelt like it.</summary>
internal sealed class MisplacedKeys(List<TomlEntry> entries)
{
    private HashSet<string>? givenAtTop;
    private HashSet<string>? declared;

    private HashSet<string> GivenAtTop =>
        givenAtTop ??= [
            .. from entry in entries
            where entry is { Path.Length: 1 } and not TomlTable
            select entry.Path[0].Text.ToLowerInvariant(),
        ];

    private HashSet<string> Declared => declared ??= [.. entries.Select(entry => Names.Plain(entry.Path[^1].Text))];

    /// <summary>Whether the entry of this name under this section was meant for the top.</summary>
    public bool Includes(string section, string name, TomlEntry entry)
    {
        if (!FixedKeys.IsKey(name))
        {
            return false;
        }

        var key = name.ToLowerInvariant();
        var isReserved = name == key;
        return section switch
        {
            "equations" or "correlations" => true,
            "parameters" or "initial" or "definitions" or "indices" when isReserved => true,
            _ when GivenAtTop.Contains(key) => false,
            _ => isReserved || key == Names.Horizon || HasWords(entry),
        };
    }

    /// <summary>A title or a calculus has words, which mean nothing in a formula.</summary>
    private bool HasWords(TomlEntry entry) => entry is TomlValue text && Lexer.Read(text.Value).Exists(IsWord);

    private bool IsWord(Token token) =>
        token.Kind == Symbol.Name
        && !Declared.Contains(token.Text)
        && !Names.Faults(token.Text).Any()
        && !Names.IsBuiltIn(token.Text);
}
