using McCub.Models;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Reads the entries of [initial].</summary>
internal sealed class InitialLaws(Scope scope)
{
    /// <summary>Takes the place of a faulty or missing law, so that its equation is still checked.</summary>
    public static readonly Law StandIn = Law.Point(0);

    private static readonly string[] Zeros = ["0", "_0", "₀"];

    /// <summary>The law of each state that has an entry.</summary>
    public Dictionary<string, Law> Read(List<Definition> written)
    {
        var entries = OfStates(scope, written.ConvertAll(entry => entry with { Name = StateOf(entry.Name) }));
        var laws = entries.ToDictionary(entry => entry.Name, Read);
        List<(Expr, Law)> all =
        [
            .. scope.States.Select(state => (state.Value, laws.GetValueOrDefault(state.Key, StandIn))),
        ];
        foreach (var (state, fault) in InitialLaw.Faults(all).Take(1))
        {
            scope.Mistakes.Add(entries.Find(entry => entry.Name == state.Name)?.Place ?? written[0].Place, fault);
            return laws.ToDictionary(law => law.Key, _ => StandIn);
        }

        return laws;
    }

    /// <summary>Entries by state. The bare name of a family stands for each member that has none of its own.</summary>
    public static List<Definition> OfStates(Scope scope, List<Definition> written)
    {
        var entries = scope.Indices.Expanded(written);
        var general = entries
            .Where(entry => scope.StateFamilies.Contains(entry.Name))
            .ToDictionary(entry => entry.Name);
        var shared =
            from state in scope.States.Keys.Except(entries.Select(entry => entry.Name))
            where general.ContainsKey(Names.Stem(state))
            select general[Names.Stem(state)] with
            {
                Name = state,
            };
        return [.. entries.Where(entry => !general.ContainsKey(entry.Name)), .. shared];
    }

    /// <summary>The state of a key such as x, x0, x_0 or x(0), each with any subscripts.</summary>
    private string StateOf(string key)
    {
        var bare = Names.OfSetting(key).EndsWith("(0)", StringComparison.Ordinal)
            ? key[..key.LastIndexOf('(')].TrimEnd()
            : key;
        var stem = Names.Stem(bare);
        var shortened = Zeros
            .Where(zero => stem.EndsWith(zero, StringComparison.Ordinal))
            .Select(zero => stem[..^zero.Length]);
        return shortened
            .Prepend(stem)
            .Where(scope.IsState)
            .Select(state => state + bare[stem.Length..])
            .FirstOrDefault(key);
    }

    private Law Read(Definition initial)
    {
        if (!scope.States.TryGetValue(initial.Name, out var state) && scope.States.Count > 0)
        {
            scope.Mistakes.AddOnce(initial.Place, () => NoEquation(initial.Name));
        }

        var isFile = state is null && initial.Name == "sample";
        return (initial.IsLegible && !isFile ? initial.Parser(scope, Role.Initial).InitialLaw(state) : null) ?? StandIn;
    }

    private string NoEquation(string name)
    {
        var guess = Spelling.TryFindNearest(name, scope.States.Keys, out var state)
            ? $"did you mean {Quote(state)}? If not, "
            : "";
        return name is "sample" or Names.Start
            ? $"'{name}' is no state; move it to the top, above the first section"
            : $"{Quote(name)} has an initial value but no equation; {guess}add d{Shorten(name)} = \"...\" under [equations]";
    }
}
