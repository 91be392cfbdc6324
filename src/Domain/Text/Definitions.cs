namespace McCub.Text;

/// <summary>
/// The entries of [definitions], and the parameters that have subscripts. Each is read when it is first used, and again
/// for other arguments.
/// </summary>
internal sealed class Definitions(Scope scope)
{
    private readonly Dictionary<string, List<Definition>> written = [];
    private readonly HashSet<string> parameters = [];
    private readonly Dictionary<string, Dictionary<string, Definition>> members = [];
    private readonly Dictionary<string, Term> known = [];
    private readonly HashSet<int> used = [];

    public IEnumerable<string> Stems => written.Keys;

    public IEnumerable<Definition> Entries => written.Values.SelectMany(family => family);

    /// <summary>Values that take the place of those of parameters.</summary>
    public IReadOnlyDictionary<string, Expr> Given { get; set; } = new Dictionary<string, Expr>();

    /// <summary>Adds an entry, and tells whether it is of the same kind as the others of its name.</summary>
    public bool TryDeclare(Definition entry, bool isParameter)
    {
        var stem = Names.Stem(entry.Name);
        if (!written.TryGetValue(stem, out var family))
        {
            written[stem] = [entry];
            return !isParameter || parameters.Add(stem);
        }

        var isAlike =
            IsFamily(stem)
            && stem != entry.Name
            && Arity(stem) == entry.Formals.Length
            && IsParameter(stem) == isParameter;
        family.AddRange(isAlike ? [entry] : []);
        return isAlike;
    }

    public bool Has(string stem) => written.ContainsKey(stem);

    public bool IsParameter(string stem) => parameters.Contains(stem);

    public bool IsFamily(string stem) => Has(stem) && written[stem][0].Name != stem;

    public int Arity(string stem) => written[stem][0].Formals.Length;

    public bool TakesArguments(string stem) => Has(stem) && Arity(stem) > 0;

    /// <summary>What a name stands for with these arguments.</summary>
    public Term Value(Token name, Term[] arguments)
    {
        if (
            scope.Mistakes.IgnoresValues
            || MembersOf(name) is not { } family
            || arguments.Any(argument => argument.IsFaulty)
        )
        {
            return Term.Faulty;
        }

        if (!family.TryGetValue(name.Text, out var entry))
        {
            scope.Mistakes.AddOfValue(name.Place, Advice.OnMember(name.Text, family.Keys));
            return Term.Faulty;
        }

        // A condition and its indicator are one formula.
        var call =
            $"{name.Text} {string.Join(' ', arguments.Select(a => a is PlainTerm { IsCondition: true } ? -a.Plain.Id : a.Plain.Id))}";
        var isPlain = Array.TrueForAll(arguments, argument => argument is PlainTerm);
        if (!isPlain || !known.TryGetValue(call, out var value))
        {
            value = scope.Expansion.Within(name, () => Read(name, entry, arguments), Term.Faulty);
            known[isPlain ? call : ""] = value;
        }

        return value.Copy();
    }

    /// <summary>
    /// Enters every member of a family of parameters in the scope, and reads the unused definitions for their mistakes.
    /// </summary>
    public void Finish(bool areParameters)
    {
        foreach (var (stem, entries) in written.Where(family => IsParameter(family.Key) == areParameters))
        {
            var family = MembersOf(new(Symbol.Name, stem, entries[0].Place)) ?? [];
            foreach (var (name, entry) in family.Where(member => areParameters || !used.Contains(member.Value.Place)))
            {
                var value = Value(
                    new(Symbol.Name, name, entry.Place),
                    [.. entry.Formals.Select(_ => new PlainTerm(Scope.Unknown) { IsCondition = true })]
                );
                if (areParameters)
                {
                    scope.Parameters[name] = value.Plain;
                }
            }
        }
    }

    private Dictionary<string, Definition>? MembersOf(Token name)
    {
        var stem = Names.Stem(name.Text);
        if (
            !members.ContainsKey(stem)
            && scope.Expansion.Within(
                name with
                {
                    Text = $"{stem}[...]",
                },
                () => scope.Indices.Expanded(written[stem]),
                null
            )
                is { } all
        )
        {
            members[stem] = all.ToDictionary(entry => entry.Name);
        }

        return members.GetValueOrDefault(stem);
    }

    private Term Read(Token name, Definition entry, Term[] arguments)
    {
        used.Add(entry.Place);
        if (!entry.IsLegible || (arguments.Length > 0 && !scope.Expansion.TrySpend(name.Place, entry.Formula.Count)))
        {
            return Term.Faulty;
        }

        var isParameter = IsParameter(Names.Stem(name.Text));
        var bound = entry with
        {
            Bindings = entry.Bindings.SetItems(entry.Formals.Zip(arguments, KeyValuePair.Create)),
        };
        var value = bound.Parser(scope, isParameter ? Role.Constant : Role.Definition).Formula();
        return isParameter ? new PlainTerm(Given.GetValueOrDefault(name.Text, value.Plain)) : value;
    }
}
