using System.Text.RegularExpressions;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Enters the names that a model declares in its scope, and reports those that it cannot have.</summary>
internal sealed partial class Declarations(Scope scope)
{
    private readonly Dictionary<string, string> kinds = [];

    /// <summary>
    /// The equation under the name of its state, if its key is dx, dx[i] or dS/S and that name is sound.
    /// </summary>
    public IEnumerable<Definition> State(Definition equation)
    {
        var sides = Array.ConvertAll(equation.Name.Split('/', 2), side => side.Trim());
        var name = sides[0] is ['d', _, ..] ? sides[0][1..] : "";
        var isRelative = sides.Length == 2 && Names.OfSetting(sides[1]) == Names.OfSetting(name);
        if (!Names.IsName(Names.Stem(name)) || (sides.Length == 2 && !isRelative))
        {
            RefuseMalformedKey(equation);
            return [];
        }

        var stem = Names.Stem(name);
        if (!TryClaim(stem, equation.Place, stem == name ? "a state" : "states with indices", isShared: true))
        {
            return [];
        }

        Declare(name);
        return [equation with { Name = name, IsRelative = isRelative }];
    }

    /// <summary>Declares a parameter, and tells whether it is a plain one that may have its name.</summary>
    public bool IsPlainParameter(Definition parameter)
    {
        var stem = Names.Stem(parameter.Name);
        if (stem == parameter.Name)
        {
            return stem == Names.Horizon || TryClaim(stem, parameter.Place, "a parameter");
        }

        _ =
            TryClaim(stem, parameter.Place, "parameters with indices", isShared: true)
            && scope.Definitions.TryDeclare(parameter, isParameter: true);
        return false;
    }

    public void Index(Definition index)
    {
        if (Names.Stem(index.Name) != index.Name)
        {
            scope.Mistakes.AddOnce(index.Place, () =>
                "an index is a range of whole numbers, as in i = \"1..2\", and no list"
            );
        }
        else if (TryClaim(index.Name, index.Place, "an index"))
        {
            scope.Indices.Declare(index);
        }
    }

    /// <summary>Declares f, f[i], f(a, b) or f[i](a, b).</summary>
    public void Definition(Definition written)
    {
        var call = Call().Match(written.Name);
        var entry = call.Success
            ? written with
            {
                Name = call.Groups[1].Value,
                Formals = call.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries),
            }
            : written;
        if (entry.Formals.Where(formal => formal != "t").SelectMany(Names.Faults).FirstOrDefault() is { } fault)
        {
            Refuse(entry.Place, $"among the arguments of {Quote(entry.Name)}, {fault}");
        }
        else if (entry.Formals.Distinct().Count() < entry.Formals.Length)
        {
            Refuse(entry.Place, $"two arguments of {Quote(entry.Name)} have one name; rename one");
        }

        var stem = Names.Stem(entry.Name);
        if (
            TryClaim(stem, entry.Place, "a definition", isShared: true)
            && !scope.Definitions.TryDeclare(entry, isParameter: false)
        )
        {
            Refuse(
                entry.Place,
                $"{Quote(stem)} is defined twice; keep one, or give all its entries indices and the same arguments"
            );
        }
    }

    [GeneratedRegex(@"^([^()]*?)\s*\(([^()]*)\)$")]
    private static partial Regex Call();

    private bool TryClaim(string name, int place, string kind, bool isShared = false)
    {
        if (Names.Faults(name).FirstOrDefault() is { } fault)
        {
            scope.Mistakes.AddOnce(place, () =>
                fault + (kind == "a parameter" && name.Contains('(') ? "; a function belongs under [definitions]" : "")
            );
            return false;
        }

        return kinds.TryAdd(name, kind)
            || (isShared && kinds[name] == kind)
            || Refuse(place, $"the name {Quote(name)} is used twice, for {kind} and for {kinds[name]}; rename one");
    }

    // The likely state is declared all the same, so that its uses are no further mistakes.
    private void RefuseMalformedKey(Definition equation)
    {
        var key = equation.Name;
        var (factor, differential) =
            key.LastIndexOf('*') is > 0 and var star && key[(star + 1)..].TrimStart() is ['d', _, ..]
                ? (key[..star].Trim(), key[(star + 1)..].Trim())
                : ("", key);
        var afterD = differential is ['d' or 'D', _, ..] ? differential[1..] : differential;
        var likely = afterD[..Names.Length(afterD)];
        if (!Names.Faults(likely).Any())
        {
            Declare(likely);
        }

        var example = likely.Length > 0 ? Shorten(likely) : "x";
        var advice =
            factor.Length > 0 ? $"write d{example}, and divide the right side by {Shorten(factor)}"
            : Functions.Plain.ContainsKey(likely) && afterD.Contains('(')
                ? $"make {Shorten(afterD)} a state with a name of its own"
            : $"write an equation as d{example} = \"a*dt + b*dW\"";
        Refuse(equation.Place, $"{Quote(key)} is not the differential of a state; {advice}");
    }

    private void Declare(string state)
    {
        if (Names.Stem(state) == state)
        {
            scope.States[state] = Notation.State(state);
        }
        else
        {
            scope.StateFamilies.Add(Names.Stem(state));
        }
    }

    private bool Refuse(int place, string cause)
    {
        scope.Mistakes.Add(place, cause);
        return false;
    }
}
