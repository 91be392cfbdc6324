using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Sorts the entries of a text into <see cref="Sections"/>.</summary>
internal sealed class SectionReader(Mistakes mistakes)
{
    private readonly Sections sections = new();
    private readonly FixedKeys fixedKeys = new(mistakes);
    private readonly HashSet<string> seen = [];
    private int symbols;

    /// <summary>The sections of a text, unless it is past a limit.</summary>
    public bool TryRead(string text, out Sections read)
    {
        read = sections;
        if (text.Length > Limits.Characters)
        {
            mistakes.Add(0, $"the model is longer than the limit of {Limits.Characters} characters");
            return false;
        }

        if (!new Toml(text, mistakes).TryRead(out var entries))
        {
            return false;
        }

        EmptyTables.Report(entries, mistakes);
        var misplaced = new MisplacedKeys(entries);
        foreach (var entry in entries)
        {
            Add(entry, misplaced);
            if (symbols > Limits.Symbols)
            {
                mistakes.Add(
                    entry.Path[^1].Start,
                    $"the formulas up to here are longer than the limit of {Limits.Symbols} symbols"
                );
                return false;
            }
        }

        return true;
    }

    private void Add(TomlEntry entry, MisplacedKeys misplaced)
    {
        var isInSection = entry.Path.Length > 1;
        if (!fixedKeys.TryFind(entry.Path[0], isSection: isInSection || entry is TomlTable, out var key))
        {
            return;
        }

        if (!isInSection)
        {
            AddAtTop(key, entry);
        }
        else if (entry is not TomlTable)
        {
            AddUnder(key, entry, misplaced);
        }
    }

    private void AddAtTop(string key, TomlEntry entry)
    {
        var place = entry.Path[0].Start;
        if (!seen.Add(key))
        {
            var cause =
                entry is TomlTable
                    ? $"the section [{key}] is given twice; join the two"
                    : $"'{key}' is given twice; keep one";
            mistakes.Add(place, cause);
            return;
        }

        switch (key)
        {
            case "title" when entry is TomlValue title:
                sections.Title = title.Value.Text;
                break;
            case "calculus":
                // A faulty calculus counts as given, so that its absence is not reported too.
                sections.Calculus = entry is TomlValue calculus ? ReadCalculus(calculus.Value) : Calculus.Ito;
                break;
            case "sample" when entry is TomlValue sample:
                sections.Sample = sample.Value;
                break;
            case Names.Start:
                sections.Start = Define(key, place, entry);
                break;
            case Names.Horizon:
                sections.Parameters.Add(Define(key, place, entry));
                break;
        }
    }

    private void AddUnder(string section, TomlEntry entry, MisplacedKeys misplaced)
    {
        var written = string.Join('.', entry.Path.Skip(1).Select(part => part.Text));
        var name = section == "outputs" ? written : Names.Plain(written);
        var last = entry.Path[^1];
        if (misplaced.Includes(section, name, entry))
        {
            mistakes.Add(
                last.Start,
                $"'{name}' is a reserved key, which here falls under [{section}]; "
                    + "move it to the top, above the first section"
            );
            Add(entry with { Path = [last] }, misplaced);
        }
        else if (seen.Add($"{section}.{name}"))
        {
            DefinitionsOf(section).Add(Define(name, entry.Path[1].Start, entry));
        }
        else
        {
            mistakes.Add(last.Start, $"{Quote(name)} is given twice under [{section}]; keep one");
        }
    }

    private List<Definition> DefinitionsOf(string section) =>
        section switch
        {
            "indices" => sections.Indices,
            "definitions" => sections.Definitions,
            "initial" => sections.Initial,
            "domains" => sections.Domains,
            "equations" => sections.Equations,
            "correlations" => sections.Correlations,
            "outputs" => sections.Outputs,
            _ => sections.Parameters,
        };

    private Definition Define(string name, int place, TomlEntry entry)
    {
        if (entry is not TomlValue formula)
        {
            return new(name, place, []);
        }

        var tokens = Lexer.Read(formula.Value);
        symbols += tokens.Count - 1;
        return new(name, place, tokens);
    }

    private Calculus ReadCalculus(Excerpt written)
    {
        var word = written.Text.Trim().ToLowerInvariant();
        if (word == "stratonovich")
        {
            return Calculus.Stratonovich;
        }

        if (word is not ("ito" or "itô" or "itō" or "ito\u0302" or "ito\u0304"))
        {
            var remedy = Spelling.Suggest(word, ["ito", "stratonovich"], "write \"ito\" or \"stratonovich\"");
            mistakes.Add(written.Start, $"unknown calculus {Quote(written.Text)}; {remedy}");
        }

        return Calculus.Ito;
    }
}
