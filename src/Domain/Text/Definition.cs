namespace McCub.Text;

/// <summary>A name at its place, with the symbols of its formula.</summary>
internal sealed record Definition(string Name, int Place, List<Token> Formula)
{
    /// <summary>The values of the indices in its key.</summary>
    public ImmutableDictionary<string, Term> Bindings { get; init; } = [];

    /// <summary>The names of its arguments.</summary>
    public string[] Formals { get; init; } = [];

    /// <summary>Whether it is an equation for dS/S.</summary>
    public bool IsRelative { get; init; }

    /// <summary>
    /// Whether it has a formula. A value with a reported mistake leaves no symbols, not even the end.
    /// </summary>
    public bool IsLegible => Formula.Count > 0;

    public Parser Parser(Scope scope, Role role) => new(Formula, scope, role, Bindings);

    /// <summary>The formula, which is <see cref="Scope.Unknown"/> after a reported mistake.</summary>
    public Expr Read(Scope scope, Role role) => IsLegible ? Parser(scope, role).PlainFormula() : Scope.Unknown;
}
