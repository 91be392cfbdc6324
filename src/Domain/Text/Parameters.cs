using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>
/// Evaluates parameters that depend on each other, in any order. It does not recurse, for a chain may be long.
/// </summary>
internal sealed class Parameters
{
    private const int LongestCircleShown = 8;

    private readonly Dictionary<string, Definition> unvisited;
    private readonly Dictionary<string, Expr> given;
    private readonly Scope scope;

    // Each parameter of the chain waits for the value of the next.
    private readonly List<Waiting> chain = [];
    private readonly HashSet<string> inChain = [];

    private Parameters(List<Definition> parameters, Dictionary<string, Expr> given, Scope scope)
    {
        unvisited = parameters.ToDictionary(parameter => parameter.Name);
        this.given = given;
        this.scope = scope;
    }

    /// <summary>Enters each parameter's value in the scope. A given value takes the place of its formula's.</summary>
    public static void Evaluate(List<Definition> parameters, Dictionary<string, Expr> given, Scope scope)
    {
        foreach (var parameter in parameters)
        {
            scope.Parameters[parameter.Name] = Scope.Unknown;
        }

        foreach (var (name, value) in given)
        {
            scope.Parameters[name] = value;
        }

        var evaluation = new Parameters(parameters, given, scope);
        foreach (var parameter in parameters)
        {
            evaluation.EvaluateWithAllItUses(parameter.Name);
        }
    }

    private void EvaluateWithAllItUses(string name)
    {
        Visit(name);
        while (chain.Count > 0)
        {
            var (parameter, uses) = chain[^1];
            if (!uses.TryDequeue(out var used))
            {
                Finish(parameter);
            }
            else if (inChain.Contains(used.Text))
            {
                scope.Mistakes.Add(used.Place, () => Circle(used.Text));
            }
            else
            {
                Visit(used.Text);
            }
        }
    }

    private void Visit(string name)
    {
        if (unvisited.Remove(name, out var parameter))
        {
            var uses = parameter.Formula.Where(token => token.Kind == Symbol.Name).DistinctBy(token => token.Text);
            chain.Add(new Waiting(parameter, new Queue<Token>(uses)));
            inChain.Add(name);
        }
    }

    // The formula is read even where a value is given, so that its mistakes are reported.
    private void Finish(Definition parameter)
    {
        var written = IsRest(parameter) ? double.PositiveInfinity : parameter.Read(scope, Role.Constant);
        scope.Parameters[parameter.Name] = given.GetValueOrDefault(parameter.Name, written);
        chain.RemoveAt(chain.Count - 1);
        inChain.Remove(parameter.Name);
    }

    private bool IsRest(Definition parameter) =>
        parameter
            is {
                Name: Names.Horizon,
                Formula: [.. ([] or [{ Text: "+" }]), { Text: "inf" or "infinity" or "∞" } word, _]
            }
        && !scope.Knows(word.Text);

    private string Circle(string name)
    {
        List<string> circle = [.. chain.Select(link => link.Parameter.Name).SkipWhile(link => link != name), name];
        var shown = circle.Count > LongestCircleShown ? [.. circle[..4], "...", .. circle[^2..]] : circle;
        return $"parameters depend on each other in a circle, {string.Join(" -> ", shown.Select(Shorten))}; "
            + "give one of them a number";
    }

    private sealed record Waiting(Definition Parameter, Queue<Token> Uses);
}
