using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>
/// Evaluates parameters that depend on each other, in any order. It does not recurse, for a chain may be long. Indices,
/// definitions and families are read when they are used, so here they only pass on what they depend on.
/// </summary>
internal sealed class Parameters
{
    private readonly Dictionary<string, Definition> plain;
    private readonly Dictionary<string, Definition[]> unvisited;
    private readonly IReadOnlyDictionary<string, Expr> given;
    private readonly Scope scope;

    // Each name of the chain waits for the value of the next.
    private readonly List<Waiting> chain = [];
    private readonly Dictionary<string, int> placeInChain = [];

    private Parameters(List<Definition> parameters, IReadOnlyDictionary<string, Expr> given, Scope scope)
    {
        plain = parameters.ToDictionary(parameter => parameter.Name);
        unvisited = parameters
            .Concat(scope.Indices.Entries)
            .Concat(scope.Definitions.Entries)
            .GroupBy(entry => Names.Stem(entry.Name))
            .ToDictionary(family => family.Key, family => family.ToArray());
        this.given = given;
        this.scope = scope;
    }

    /// <summary>Enters each parameter's value in the scope. A given value takes the place of its formula's.</summary>
    /// <param name="parameters">The parameters without subscripts.</param>
    /// <param name="times">The horizon and the start, which may be given though they are not written.</param>
    /// <param name="given">The given values.</param>
    /// <param name="scope">The scope.</param>
    public static void Evaluate(
        List<Definition> parameters,
        string[] times,
        Dictionary<string, Expr> given,
        Scope scope
    )
    {
        var finite = given.Where(pair => IsFinite(pair.Key, pair.Value.Value, scope)).ToDictionary();
        foreach (var name in parameters.Select(parameter => parameter.Name).Concat(times.Where(given.ContainsKey)))
        {
            scope.Parameters[name] = finite.GetValueOrDefault(name, Scope.Unknown);
        }

        scope.Definitions.Given = finite;
        var evaluation = new Parameters(parameters, finite, scope);
        parameters.ForEach(parameter => evaluation.EvaluateWithAllItUses(parameter.Name));
        scope.Definitions.Finish(areParameters: true);
        foreach (var name in given.Keys.Where(name => !scope.Parameters.ContainsKey(name)))
        {
            scope.Mistakes.Add(
                Nowhere,
                $"cannot set {Quote(name)}, which is no parameter of the model; {Remedy(name, times, scope)}"
            );
        }
    }

    private static bool IsFinite(string name, double value, Scope scope)
    {
        var isFinite = double.IsFinite(value) || (name == Names.Horizon && value > 0);
        if (!isFinite)
        {
            scope.Mistakes.Add(Nowhere, $"cannot set {Quote(name)} to {(Expr)value}, which is not finite");
        }

        return isFinite;
    }

    // The name of a state is no misspelling.
    private static string Remedy(string name, string[] times, Scope scope)
    {
        var names = scope.Parameters.Keys.Union(times).ToList();
        return scope.Definitions.IsParameter(Names.Stem(name))
            ? Advice.OnMember(name, names.Where(member => Names.Stem(member) == Names.Stem(name)))
            : Spelling.Suggest(
                name,
                scope.IsState(name) ? [] : names,
                $"you can set {Shorten(string.Join(", ", names))}"
            );
    }

    private static IEnumerable<Token> Uses(Definition entry)
    {
        var key = Names.Stem(entry.Name) == entry.Name ? [] : Key.Symbols(entry.Name, entry.Place).Skip(1);
        return key.Concat(entry.Formula)
            .Where(token => token.Kind == Symbol.Name && !entry.Formals.Contains(token.Text));
    }

    private void EvaluateWithAllItUses(string name)
    {
        Visit(name);
        while (chain.Count > 0)
        {
            if (!chain[^1].Uses.TryDequeue(out var used))
            {
                Finish(chain[^1].Name);
            }
            else if (!placeInChain.TryGetValue(used.Text, out var place))
            {
                Visit(used.Text);
            }
            else if (chain.FindLastIndex(link => plain.ContainsKey(link.Name)) >= place)
            {
                scope.Mistakes.AddOnce(used.Place, () =>
                    $"parameters depend on each other in a circle, {Expanding.Circle(chain.Select(link => link.Name), used.Text)}; "
                    + "give one of them a number"
                );
            }
        }
    }

    private void Visit(string name)
    {
        if (unvisited.Remove(name, out var entries))
        {
            placeInChain[name] = chain.Count;
            chain.Add(new Waiting(name, new(entries.SelectMany(Uses).DistinctBy(token => token.Text))));
        }
    }

    // The formula is read even where a value is given, so that its mistakes are reported.
    private void Finish(string name)
    {
        if (plain.TryGetValue(name, out var parameter))
        {
            var written = IsRest(parameter) ? double.PositiveInfinity : parameter.Read(scope, Role.Constant);
            scope.Parameters[name] = given.GetValueOrDefault(name, written);
        }

        chain.RemoveAt(chain.Count - 1);
        placeInChain.Remove(name);
    }

    private bool IsRest(Definition parameter) =>
        parameter is { Name: Names.Horizon, Formula: [.. ([] or [{ Text: "+" }]), var word, _] }
        && Names.IsInfinity(word.Text)
        && !scope.Knows(word.Text);

    private sealed record Waiting(string Name, Queue<Token> Uses);
}
