using McCub.Models;

namespace McCub.Text;

// The words of the notation: functions, averages and laws.
internal sealed partial class Parser
{
    private int meanDepth;
    private bool isInKernel;

    // Only an initial value has these.
    private LawCalls? laws;

    /// <summary>The whole of an initial value, unless it has a mistake.</summary>
    public Law? InitialLaw(Expr? state)
    {
        laws = new(scope.Mistakes, state);
        return laws.Of(tokens[0], PlainFormula());
    }

    private Term BuiltIn(Token name)
    {
        var isCall = Next.Kind == Symbol.Open;
        return name.Text switch
        {
            "E" or "P" => Mean(name),
            _ when !isCall && !Names.IsReserved(name.Text) => Next.Text == "."
                ? Abandon(name, Syntax.Prefix(name))
                : Variable(name),
            "if" => Choice(name),
            "sum" or "prod" => OverIndex(name),
            "density" or "quantile" => OfLaw(name),
            "integral" when IsOfNumbers => Abandon(name, Scope.Varies(name)),
            _ when Functions.Statistics.TryGetValue(name.Text, out var statistic) => Averaged(name, () =>
                Call(name, statistic)
            ),
            _ when Functions.Plain.TryGetValue(name.Text, out var function) => Call(name, function),
            _ when LawCalls.Arities.TryGetValue(name.Text, out var arity) => Drawn(name, arity),
            _ => UnknownFunction(name),
        };
    }

    private bool IsOfNumbers => role is Role.Constant or Role.Initial;

    private Term Call(Token name, Function function) =>
        TryReadArguments(name, function.Arity, out var arguments)
            ? arithmetic.Apply(name, function, arguments)
            : Term.Faulty;

    /// <summary>E[...] or P[...], or with a prime the same over the copy.</summary>
    private Term Mean(Token letter)
    {
        var isPair = Next.Kind == Symbol.Prime;
        var name = isPair ? letter with { Text = letter.Text + Take().Text } : letter;
        if (Next.Kind != Symbol.Open)
        {
            return Abandon(
                name,
                $"'{name.Text}' needs brackets, as in E[x] or P[x > 0], or a declaration under [parameters]"
            );
        }

        return isPair && isInKernel ? Abandon(name, Syntax.NestedPair) : Averaged(name, Read, isPair);

        Term Read()
        {
            var inside = Bracket();
            return letter.Text == "P" && inside is not PlainTerm { IsCondition: true } && !inside.IsFaulty
                    ? Refuse(name, $"{name.Text}[...] needs a comparison, as in P[x > 0]")
                : isPair ? arithmetic.OverCopy(name, inside)
                : arithmetic.Apply(name, Functions.Statistics["mean"], inside);
        }
    }

    /// <summary>Reads what stands under an average, over the member or over its copy.</summary>
    private Term Averaged(Token name, Func<Term> read, bool isPair = false)
    {
        if (IsOfNumbers)
        {
            return Abandon(name, $"{name.Text}[...] varies, but this must be a number or a formula of parameters");
        }

        var tooDeep = $"expectations nest deeper than the limit of {Model.MaxMeanDepth}";
        if (meanDepth == Model.MaxMeanDepth)
        {
            return Abandon(name, tooDeep);
        }

        var outer = (meanDepth, isInKernel);
        (meanDepth, isInKernel) = (meanDepth + (isPair ? 0 : 1), isPair);
        var average = read();
        (meanDepth, isInKernel) = outer;
        return average.Plain.MeanDepth > Model.MaxMeanDepth ? Abandon(name, tooDeep) : average;
    }

    private Term OfLaw(Token name) =>
        role == Role.Equation || IsOfNumbers
            ? Abandon(name, ModelFaults.OnlyInOutputs)
            : Averaged(name, () =>
                TryReadArguments(name, 2..2, out var arguments)
                    ? arithmetic.Statistic(name, arguments[0].Plain, arguments[1].Plain)
                    : Term.Faulty
            );

    private Term Drawn(Token name, Range arity) =>
        laws is null || role == Role.Constant ? Abandon(name, Syntax.MisplacedLaw(name))
        : TryReadArguments(name, arity, out var arguments, earlier =>
            name.Text == "law" && earlier.Count > 0 ? End() : Condition()
        )
            ? new PlainTerm(laws.Draw(name, Array.ConvertAll(arguments, argument => argument.Plain)))
        : Term.Faulty;

    /// <summary>An end of a range, which may be infinite.</summary>
    private Term End()
    {
        var signs = Next.Text is "+" or "-" ? 1 : 0;
        if (!Names.IsInfinity(After(signs).Text) || scope.Knows(After(signs).Text))
        {
            return Sum();
        }

        var end = Next.Text == "-" ? double.NegativeInfinity : double.PositiveInfinity;
        next += signs + 1;
        return new PlainTerm(end);
    }

    private Term UnknownFunction(Token name)
    {
        var isIndexed = Next.Text == "[" && scope.Indices.Has(After(1).Text);
        scope.Mistakes.AddOnce(name.Place, () => Advice.OnCall(name.Text, isIndexed, scope, role));

        // The arguments may have mistakes of their own, but what they may hold is not known.
        As(Role.Definition, () => TryReadList(out _, out _));
        return Term.Faulty;
    }
}
