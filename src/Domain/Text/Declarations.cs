using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Checks the names that a model gives its states and parameters, and reports those that it cannot.</summary>
internal sealed class Declarations(Scope scope)
{
    /// <summary>Enters the state of an equation dx = ... in the scope, and tells whether its name is sound.</summary>
    public bool TryDeclareState(Definition equation)
    {
        var (key, place, _) = equation;
        if (!key.StartsWith('d') || !Names.IsName(key[1..]))
        {
            return RefuseMalformedKey(equation);
        }

        var name = key[1..];
        if (Names.IsNoise(key))
        {
            Declare(name);
            return Refuse(
                place,
                $"{Quote(key)} is reserved for a noise, so no state's name can start with W or B; rename the state"
            );
        }

        if (Names.Faults(name).FirstOrDefault() is { } fault)
        {
            return Refuse(place, fault);
        }

        Declare(name);
        return true;
    }

    /// <summary>Whether a parameter may have its name. The states must be declared first.</summary>
    public bool IsFreeForParameter(Definition parameter)
    {
        var (name, place, _) = parameter;
        if (name == Names.Horizon)
        {
            return true;
        }

        if (Names.Faults(name).FirstOrDefault() is { } fault)
        {
            return Refuse(place, fault);
        }

        if (scope.States.ContainsKey(name))
        {
            return Refuse(place, $"the name {Quote(name)} is used twice, for a parameter and for a state; rename one");
        }

        return true;
    }

    /// <summary>Those of the given values that are finite, and are for a parameter or the horizon.</summary>
    public Dictionary<string, Expr> Settable(Dictionary<string, Expr> given, List<Definition> parameters)
    {
        var names = parameters.Select(parameter => parameter.Name).Append(Names.Horizon).Distinct().ToList();
        return given.Where(pair => CanSet(pair.Key, pair.Value, names)).ToDictionary();
    }

    private bool CanSet(string name, Expr value, List<string> parameters)
    {
        if (!parameters.Contains(name))
        {
            // The name of a state is no misspelling.
            var candidates = scope.States.ContainsKey(name) ? [] : parameters;
            var remedy = Spelling.Suggest(name, candidates, $"you can set {Shorten(string.Join(", ", parameters))}");
            return Refuse(Nowhere, $"cannot set {Quote(name)}, which is no parameter of the model; {remedy}");
        }

        if (!double.IsFinite(value.Value) && !(name == Names.Horizon && value.Value > 0))
        {
            return Refuse(Nowhere, $"cannot set {Quote(name)} to {value}, which is not finite");
        }

        return true;
    }

    // The likely state is declared all the same, so that its uses are no further mistakes.
    private bool RefuseMalformedKey(Definition equation)
    {
        var key = equation.Name;
        var afterD = key is ['d' or 'D', _, ..] ? key[1..] : key;
        var likely = afterD[..Names.Length(afterD)];
        if (!Names.Faults(likely).Any())
        {
            Declare(likely);
        }

        var example = likely.Length > 0 ? Shorten(likely) : "x";
        return Refuse(
            equation.Place,
            $"{Quote(key)} is not the differential of a state; write an equation as d{example} = \"a*dt + b*dW\""
        );
    }

    private void Declare(string state) => scope.States[state] = Notation.State(state);

    private bool Refuse(int place, string cause)
    {
        scope.Mistakes.Add(place, cause);
        return false;
    }
}
