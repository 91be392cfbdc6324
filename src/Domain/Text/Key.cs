using System.Text.RegularExpressions;

namespace McCub.Text;

/// <summary>The key of an entry, as text with subscripts in it.</summary>
internal sealed partial class Key
{
    private readonly Definition entry;
    private readonly Scope scope;

    // Each innermost square bracket that is a subscript, by where it starts in the key.
    private readonly Dictionary<int, List<Token>> subscripts;

    public Key(Definition entry, Scope scope, bool isFreeText)
    {
        (this.entry, this.scope) = (entry, scope);
        subscripts = entry.Name.Contains('[')
            ? Bracket()
                .Matches(entry.Name)
                .Select(bracket => (bracket.Index, Tokens: Symbols(bracket.Value, entry.Place)))
                .Where(bracket => !isFreeText || IsOfIndices(bracket.Tokens))
                .ToDictionary()
            : [];
        Indices = [.. subscripts.Values.SelectMany(tokens => tokens).Where(IsIndex).DistinctBy(token => token.Text)];
    }

    /// <summary>The indices for whose values it stands.</summary>
    public Token[] Indices { get; }

    /// <summary>The symbols that are read for each of them.</summary>
    public int Cost => entry.Formula.Count + subscripts.Values.Sum(tokens => tokens.Count);

    /// <summary>The symbols of a key, or of a part, which all have its place.</summary>
    public static List<Token> Symbols(string text, int place) =>
        Lexer.Read(new(text, place, [.. Enumerable.Repeat(place, text.Length + 1)]));

    /// <summary>The entry for values of the indices, unless a subscript has a mistake.</summary>
    public IEnumerable<Definition> With(ImmutableDictionary<string, Term> bindings)
    {
        if (subscripts.Count == 0)
        {
            return [entry];
        }

        var values = subscripts.ToDictionary(
            at => at.Key,
            at => new Parser(at.Value, scope, Role.Constant, bindings).Subscripts()
        );
        var name = Bracket().Replace(entry.Name, bracket => values.GetValueOrDefault(bracket.Index) ?? bracket.Value);
        return values.ContainsValue(null) ? [] : [entry with { Name = name, Bindings = bindings }];
    }

    [GeneratedRegex(@"\[[^\[\]]*\]")]
    private static partial Regex Bracket();

    private bool IsIndex(Token token) => token.Kind == Symbol.Name && scope.Indices.Has(token.Text);

    private bool IsOfIndices(List<Token> tokens) =>
        tokens.Exists(IsIndex) && tokens.TrueForAll(token => token.Kind != Symbol.Name || scope.IsConstant(token.Text));
}
