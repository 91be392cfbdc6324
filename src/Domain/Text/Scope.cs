using McCub.Expressions;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>The names that a model declares, and what each means in a formula.</summary>
internal sealed class Scope
{
    /// <summary>
    /// Stands for a value that a reported mistake has left unknown, so that the formulas around it are still checked.
    /// </summary>
    public static readonly Expr Unknown = Nodes.Leaf(Op.Time, Expr.UnknownName);

    public Scope(Mistakes mistakes)
    {
        Mistakes = mistakes;
        Arithmetic = new(mistakes);
        Expansion = new(mistakes);
        Indices = new(this);
        Definitions = new(this);
    }

    public Mistakes Mistakes { get; }

    public Arithmetic Arithmetic { get; }

    public Expanding Expansion { get; }

    public Indices Indices { get; }

    public Definitions Definitions { get; }

    /// <summary>The states, by names such as x and x[1].</summary>
    public Dictionary<string, Expr> States { get; } = [];

    /// <summary>The x of those with subscripts.</summary>
    public HashSet<string> StateFamilies { get; } = [];

    public Dictionary<string, Expr> Parameters { get; } = [];

    public HashSet<string> Outputs { get; } = [];

    /// <summary>The noises that have been read, each with its first place.</summary>
    public Dictionary<string, int> Noises { get; } = [];

    public static string Varies(Token name) =>
        $"{Quote(name.Text)} varies, but this must be a number or a formula of parameters; [definitions] can name what varies";

    public bool IsState(string stem) => States.ContainsKey(stem) || StateFamilies.Contains(stem);

    public bool Declares(string name) =>
        IsState(name) || Parameters.ContainsKey(name) || Definitions.Has(name) || Indices.Has(name);

    public bool Knows(string name) => Declares(name) || name is "t" or "pi" or "π" or "dt" || IsNoise(name);

    public bool IsFamily(string stem) => StateFamilies.Contains(stem) || Definitions.IsFamily(stem);

    public bool IsConstant(string stem) =>
        Parameters.ContainsKey(stem) || Indices.Has(stem) || Definitions.IsParameter(stem);

    /// <summary>The key of an equation is no noise.</summary>
    public bool IsNoise(string stem) => stem is ['d', 'W' or 'B' or 'Z', ..] && !Declares(stem) && !IsState(stem[1..]);

    /// <summary>The meaning of a name, or <see cref="Term.Faulty"/> after reporting why it has none here.</summary>
    public Term Resolve(Token token, Role role, bool insideMean)
    {
        var (name, stem) = (token.Text, Names.Stem(token.Text));
        if (Parameters.TryGetValue(name, out var value))
        {
            return new PlainTerm(value);
        }

        if (IsState(stem) && role == Role.Constant)
        {
            return Refuse(token, Varies(token));
        }

        if (States.TryGetValue(name, out var state))
        {
            return role == Role.Output && !insideMean ? Refuse(token, OutsideMean(name)) : new PlainTerm(state);
        }

        return name switch
        {
            "t" => role is Role.Constant or Role.Initial ? Refuse(token, Varies(token)) : new PlainTerm(Notation.Time),
            "pi" or "π" => new PlainTerm(Math.PI),
            _ when IsState(stem) => RefuseMember(token),
            _ when name != "dt" && !IsNoise(stem) => RefuseUnknown(token, role),
            _ when role is Role.Equation or Role.Definition => Differential(token),
            _ => Refuse(token, $"{Quote(name)} may stand only on the right side of an equation"),
        };
    }

    private static string OutsideMean(string state) =>
        $"the state {Quote(state)} is outside E[...], so the output would be random; write E[{Shorten(state)}]";

    private DifferentialTerm Differential(Token token)
    {
        if (token.Text != "dt" && !Mistakes.IgnoresValues)
        {
            Noises.TryAdd(token.Text, token.Place);
        }

        return new(token.Text, 1);
    }

    private Term RefuseMember(Token token)
    {
        var family = States.Keys.Where(state => Names.Stem(state) == Names.Stem(token.Text));
        Mistakes.AddOfValue(token.Place, Advice.OnMember(token.Text, family));
        return Term.Faulty;
    }

    private Term RefuseUnknown(Token token, Role role)
    {
        Mistakes.AddOnce(token.Place, () => Advice.OnName(token.Text, this, role));
        return Term.Faulty;
    }

    private Term Refuse(Token token, string cause)
    {
        Mistakes.AddOnce(token.Place, () => cause);
        return Term.Faulty;
    }
}
