using McCub.Expressions;
using static McCub.Text.Mistakes;

namespace McCub.Text;

// What a model declares: states, parameters, definitions, and those of them that have indices.
internal sealed partial class Parser
{
    private readonly HashSet<string> refusedNames = [];

    private Term Named(Token name) =>
        name.Text switch
        {
            _ when bindings.TryGetValue(name.Text, out var bound) && !YieldsToBuiltIn(name) => bound.Copy(),
            _ when HasSubscripts(name) => Element(name),
            _ when scope.Knows(name.Text) && !YieldsToBuiltIn(name) => Declared(name),
            _ => BuiltIn(name),
        };

    /// <summary>
    /// A declared name hides a built-in one, but for what could not be a product without its sign: E[x], beta(2, 3).
    /// </summary>
    private bool YieldsToBuiltIn(Token name) =>
        Names.IsBuiltIn(name.Text)
        && !scope.Definitions.TakesArguments(name.Text)
        && (
            (Names.IsAverage(name.Text) && After(Next.Kind == Symbol.Prime ? 1 : 0).Text == "[")
            || (Next.Kind == Symbol.Open && Ahead(next + 1).Any(ahead => ahead is ({ Kind: Symbol.Comma }, 0)))
        );

    /// <summary>Where a family is named like an average, E[i] is a member and E[E[i]] its mean.</summary>
    private bool HasSubscripts(Token name)
    {
        var open = next + (Next.Kind == Symbol.Prime ? 1 : 0);
        return tokens[open].Text == "["
            && (scope.IsFamily(name.Text) || scope.IsNoise(name.Text))
            && (!Names.IsAverage(name.Text) || Ahead(open + 1).All(ahead => MayBeInSubscript(ahead.Token)));
    }

    private bool MayBeInSubscript(Token token) =>
        token.Kind != Symbol.Name
        || (
            bindings.TryGetValue(token.Text, out var bound)
                ? bound.Plain is { HasState: false }
                : scope.IsConstant(token.Text) || (!scope.Knows(token.Text) && Names.IsBuiltIn(token.Text))
        );

    private Term Element(Token name)
    {
        var isPrimed = Next.Kind == Symbol.Prime && Take() is not null;
        if (Subscripts() is not { } subscripts)
        {
            // A prime or arguments may follow, which would look like a further mistake.
            next += Next.Kind == Symbol.Prime ? 1 : 0;
            _ = Next.Kind == Symbol.Open && TryReadList(out _, out _);
            return Term.Faulty;
        }

        var element = name with { Text = name.Text + subscripts };
        return isPrimed ? Copy(element) : Declared(element);
    }

    /// <summary>The bracket that is next, as [1,2]; or null if it has no such value.</summary>
    public string? Subscripts()
    {
        var open = Next;
        Term[] items = [];
        if (!As(Role.Constant, () => TryReadList(out items, out _)) || !items.All(item => item.Plain.IsConstant))
        {
            return null;
        }

        var values = Array.ConvertAll(items, item => item.Plain.Value);
        return values.All(value => scope.Indices.IsWhole(open, value))
            ? Names.Subscripts(values.Select(value => (int)Math.Round(value)))
            : null;
    }

    private Term Declared(Token name)
    {
        var stem = Names.Stem(name.Text);
        if (Next.Kind == Symbol.Prime && (scope.States.ContainsKey(stem) || scope.StateFamilies.Contains(stem)))
        {
            Take();
            return Copy(name);
        }

        return scope.Definitions.Has(stem) ? Defined(name) : Variable(name);
    }

    private Term Variable(Token name)
    {
        var isReported = refusedNames.Contains(name.Text);
        var meaning = isReported ? Term.Faulty : scope.Resolve(name, role, insideMean: meanDepth > 0);
        if (!meaning.IsFaulty)
        {
            return meaning;
        }

        if (!scope.Mistakes.IgnoresValues)
        {
            refusedNames.Add(name.Text);
        }

        // A misspelt differential must not be reported again, as a term with no dt or noise.
        return Names.LooksLikeDifferential(name.Text) ? Term.Faulty : new PlainTerm(Scope.Unknown);
    }

    private Term Copy(Token name)
    {
        if (!isInKernel && role != Role.Definition)
        {
            return Refuse(name, Syntax.OutsideKernel(name));
        }

        var own = scope.Resolve(name, Role.Definition, insideMean: true);
        return own.Plain.Op == Op.State ? new PlainTerm(Notation.Prime(own.Plain))
            : own.IsFaulty ? own
            : Refuse(name, $"{Quote(name.Text)} is no state, so it takes no prime");
    }

    /// <summary>A definition and its arguments may be anything. What comes of them must suit the place.</summary>
    private Term Defined(Token name)
    {
        Term[] arguments = [];
        var arity = scope.Definitions.Arity(Names.Stem(name.Text));
        var isRead = arity == 0 || As(Role.Definition, () => TryReadArguments(name, arity..arity, out arguments));
        var value = isRead ? scope.Definitions.Value(name, arguments) : Term.Faulty;
        return value.IsFaulty || role == Role.Definition || Misfit(name, value) is not { } misfit
            ? value
            : Refuse(name, misfit);
    }

    private string? Misfit(Token name, Term value)
    {
        var (quoted, formulas) = (Quote(name.Text), value.Formulas);
        return role switch
        {
            not Role.Equation when value is DifferentialTerm =>
                $"{quoted} has dt or a noise, so it may stand only in an equation",
            _ when !isInKernel && formulas.Any(f => f.HasCopy) =>
                $"{quoted} has a primed state, so it must stand inside E'[...]",
            Role.Output when meanDepth == 0 && formulas.Any(f => f.HasOwnState) =>
                $"{quoted} has a state outside E[...], so the output would be random; write E[{Shorten(name.Text)}]",
            Role.Constant when !value.Plain.IsConstant && !value.Plain.HasUnknown => Scope.Varies(name),
            _ => null,
        };
    }

    /// <summary>sum(j, ...) or prod(j, ...), whose second argument is read once for each value of the index.</summary>
    private Term OverIndex(Token name)
    {
        var open = Take();
        if (!scope.Indices.Has(Next.Text) || After(1).Kind != Symbol.Comma)
        {
            return Abandon(
                name,
                $"{name.Text} takes an index and a formula, as in {name.Text}(j, x[j]), with j = \"1..n\" under [indices]"
            );
        }

        var (index, body, outer) = (Take(), next + 1, bindings);
        var values = scope.Indices.Values(index, outer, cost: Ahead(body).Count() + 1);
        Term whole = name.Text == "sum" ? new PlainTerm(0) { IsWrittenZero = true } : new PlainTerm(1);
        foreach (var value in (values ?? []).TakeWhile(_ => !isAbandoned && !scope.Expansion.IsSpent))
        {
            var term = Body(new PlainTerm(value));
            whole = name.Text == "sum" ? arithmetic.Total(name, whole, term) : arithmetic.Product(name, whole, term);
        }

        if (values is null or [])
        {
            Unless(isSkipped: true, () => Body(new PlainTerm(Scope.Unknown)));
        }

        bindings = outer;
        return scope.Expansion.IsSpent ? Abandon()
            : TryClose(open) && values is not null ? whole
            : Term.Faulty;

        Term Body(Term value)
        {
            (next, bindings) = (body, outer.SetItem(index.Text, value));
            return Condition();
        }
    }

    private T As<T>(Role other, Func<T> read)
    {
        var own = role;
        role = other;
        var result = read();
        role = own;
        return result;
    }
}
