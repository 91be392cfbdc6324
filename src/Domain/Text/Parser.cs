using McCub.Models;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>
/// Reads one formula by recursive descent. Sums and products are loops, so only nesting uses the stack.
/// A mistake of syntax abandons the formula; after any other, reading goes on.
/// </summary>
internal sealed class Parser(List<Token> tokens, Scope scope, Role role)
{
    // More than a message shows of a term.
    private const int MostSymbolsQuoted = 100;

    private readonly Arithmetic arithmetic = scope.Arithmetic;
    private readonly HashSet<string> refusedNames = [];
    private readonly List<List<Token>> bareTerms = [];
    private int next;
    private int nesting;
    private int meanDepth;
    private bool isInKernel;
    private bool isAbandoned;

    private Token Next => tokens[next];

    /// <summary>The whole formula. That of an equation has coefficients, and any other is plain.</summary>
    public Term Formula()
    {
        var sum = Sum();
        var term = TryEnd() ? sum : Term.Faulty;
        if (role == Role.Equation && term is PlainTerm plain)
        {
            term = AsDifferential(plain, 0, next);
        }

        // These wait for the end, because a missing bracket or '*' makes sound terms look bare.
        foreach (var bare in bareTerms)
        {
            Refuse(bare[0], Syntax.BareTerm(bare));
        }

        return arithmetic.Whole(tokens[0], term);
    }

    /// <summary>The whole of a formula that is no equation, or <see cref="Scope.Unknown"/> after a mistake.</summary>
    public Expr PlainFormula() => PlainOrUnknown(Formula());

    /// <summary>The two arguments of a formula that is one call, such as normal(0, 1).</summary>
    public bool TryReadLaw(out Expr first, out Expr second)
    {
        var name = Take();
        var hasArguments = TryReadArguments(name, 2, out var arguments);
        first = hasArguments ? PlainOrUnknown(arguments[0]) : Scope.Unknown;
        second = hasArguments ? PlainOrUnknown(arguments[1]) : Scope.Unknown;
        if (Next.Kind == Symbol.Operator)
        {
            Abandon(
                Next,
                $"{name.Text}(...) must be the whole initial value; put any shift or scale into its arguments"
            );
        }

        return TryEnd() && hasArguments;
    }

    private static Expr PlainOrUnknown(Term term) => term is PlainTerm plain ? plain.Formula : Scope.Unknown;

    private static bool LooksLikeDifferential(string name) =>
        name[0] is 'd' or 'D'
        || name.Contains("dt", StringComparison.Ordinal)
        || name.Contains("dW", StringComparison.Ordinal);

    private Token Take() => tokens[next++];

    private Term Sum()
    {
        var startOfSum = next;
        var sum = Product();
        while (Next.Text is "+" or "-")
        {
            var endOfSum = next;
            var sign = Take();
            var term = sign.Text == "+" ? Product() : arithmetic.Negation(sign, Product());
            if (sum is PlainTerm plainSum && term is DifferentialTerm)
            {
                sum = AsDifferential(plainSum, startOfSum, endOfSum);
            }
            else if (sum is DifferentialTerm && term is PlainTerm plainTerm)
            {
                term = AsDifferential(plainTerm, endOfSum + 1, next);
            }

            sum = arithmetic.Sum(sign, sum, term);
        }

        return sum;
    }

    /// <summary>
    /// A plain term among differentials, which only a written 0 may be: a parameter that is 0 today may not be
    /// tomorrow.
    /// </summary>
    private DifferentialTerm AsDifferential(PlainTerm term, int start, int end)
    {
        var isWrittenZero = end == start + 1 && tokens[start].Kind == Symbol.Number && term.Formula.IsZero;
        if (!isWrittenZero)
        {
            bareTerms.Add(tokens[start..Math.Min(end, start + MostSymbolsQuoted)]);
        }

        return new DifferentialTerm("dt", 0);
    }

    private Term Product()
    {
        var product = Signed();
        while (Next.Text is "*" or "/")
        {
            var sign = Take();
            var factor = Signed();
            product =
                sign.Text == "*"
                    ? arithmetic.Product(sign, product, factor)
                    : arithmetic.Quotient(sign, product, factor);
        }

        return product;
    }

    // Every recursion passes through here.
    private Term Signed()
    {
        if (nesting > Limits.Nesting)
        {
            return Abandon(
                Next,
                $"the formula nests deeper than the limit of {Limits.Nesting} brackets, signs and powers; flatten it"
            );
        }

        nesting++;
        var term = Next.Text is "+" or "-" ? AfterSign(Take()) : Power();
        nesting--;
        return term;
    }

    private Term AfterSign(Token sign) => sign.Text == "-" ? arithmetic.Negation(sign, Signed()) : Signed();

    private Term Power()
    {
        var term = Atom();
        if (Next.Text != "^")
        {
            return term;
        }

        var caret = Take();
        return arithmetic.Apply(caret, term, Signed());
    }

    private Term Atom() =>
        Next.Kind switch
        {
            Symbol.Open => Bracket(out _),
            Symbol.Number => Number(Take()),
            Symbol.Name => Named(Take()),
            _ when isAbandoned => Term.Faulty,
            _ => Abandon(Next, Syntax.InsteadOfValue(tokens, next)),
        };

    private Term Number(Token number)
    {
        var value = number.Value;
        return double.IsFinite(value)
            ? new PlainTerm(value)
            : Refuse(number, $"{Quote(number.Text)} is not finite; the largest number is about 1.8e308");
    }

    private Term Named(Token name) =>
        name.Text switch
        {
            _ when Next.Kind == Symbol.Prime && scope.States.TryGetValue(name.Text, out var state) => Copy(name, state),
            _ when scope.Knows(name.Text) => Variable(name),
            "E" or "P" => Mean(name),
            "min" or "max" => Function(name, arity: 2),
            "density" or "quantile" when Next.Kind == Symbol.Open => Statistic(name),
            _ when Names.IsFunction(name.Text) => Function(name, arity: 1),
            _ when Names.IsLaw(name.Text) => Abandon(name, Syntax.MisplacedLaw(name)),
            _ when Next.Kind == Symbol.Open => UnknownFunction(name),
            _ when Next.Text == "." => Abandon(name, Syntax.Prefix(name)),
            _ => Variable(name),
        };

    private Term Variable(Token name)
    {
        var isReported = refusedNames.Contains(name.Text);
        var meaning = isReported ? Term.Faulty : scope.Resolve(name, role, insideMean: meanDepth > 0);
        if (!meaning.IsFaulty)
        {
            return meaning;
        }

        // A misspelt differential must not be reported again, as a term with no dt or noise.
        refusedNames.Add(name.Text);
        return LooksLikeDifferential(name.Text) ? Term.Faulty : new PlainTerm(Scope.Unknown);
    }

    private Term Copy(Token name, Expr state)
    {
        Take();
        return isInKernel ? new PlainTerm(Notation.Prime(state)) : Refuse(name, Syntax.OutsideKernel(name));
    }

    /// <summary>E[...] or P[...], or with a prime the same over the copy.</summary>
    private Term Mean(Token letter)
    {
        var isPair = Next.Kind == Symbol.Prime;
        var name = isPair ? letter with { Text = letter.Text + Take().Text } : letter;
        if (Next.Kind != Symbol.Open)
        {
            return Abandon(name, $"'{name.Text}' needs brackets, as in E[x] or P[x > 0]");
        }

        if (role == Role.Constant)
        {
            return Abandon(name, $"{name.Text}[...] varies, but this must be a number or a formula of parameters");
        }

        if (meanDepth == Model.MaxMeanDepth)
        {
            return Abandon(name, $"expectations nest deeper than the limit of {Model.MaxMeanDepth}");
        }

        if (isPair && isInKernel)
        {
            return Abandon(name, "a pair mean cannot stand directly inside another, for there is only one copy");
        }

        var outer = (meanDepth, isInKernel);
        (meanDepth, isInKernel) = (meanDepth + (isPair ? 0 : 1), isPair);
        var inside = Bracket(out var isComparison);
        (meanDepth, isInKernel) = outer;
        return letter.Text == "P" && !isComparison && !inside.IsFaulty
            ? Refuse(name, $"{name.Text}[...] needs a comparison, as in P[x > 0]")
            : arithmetic.Apply(name, inside);
    }

    private Term Statistic(Token name)
    {
        var outer = (meanDepth, isInKernel);
        (meanDepth, isInKernel) = (meanDepth + 1, false);
        var hasArguments = TryReadArguments(name, 2, out var arguments);
        (meanDepth, isInKernel) = outer;
        return role is Role.Equation or Role.Constant ? Refuse(name, ModelFaults.OnlyInOutputs)
            : hasArguments ? arithmetic.Statistic(name, PlainOrUnknown(arguments[0]), PlainOrUnknown(arguments[1]))
            : Term.Faulty;
    }

    /// <summary>A bracket around a sum, or around a comparison of two, which gives its indicator.</summary>
    private Term Bracket(out bool isComparison)
    {
        var open = Take();
        var inside = Sum();
        isComparison = Next.Kind == Symbol.Comparison;
        if (isComparison)
        {
            var comparison = Take();
            inside = arithmetic.Apply(comparison, inside, Sum());
        }

        return TryClose(open) ? inside : Term.Faulty;
    }

    private Term Function(Token name, int arity) =>
        TryReadArguments(name, arity, out var arguments) ? arithmetic.Apply(name, arguments) : Term.Faulty;

    private Term UnknownFunction(Token name)
    {
        scope.Mistakes.Add(name.Place, () => scope.UnknownFunction(name.Text, role));

        // The arguments may have mistakes of their own.
        TryReadList(out _, out _);
        return Term.Faulty;
    }

    private bool TryReadArguments(Token name, int arity, out Term[] arguments)
    {
        if (Next.Kind != Symbol.Open)
        {
            Abandon(name, Syntax.NoArguments(name, arity));
            arguments = [];
            return false;
        }

        if (!TryReadList(out arguments, out var commas))
        {
            return false;
        }

        if (arguments.Length != arity)
        {
            Refuse(name, Syntax.WrongArity(name, arity, tokens, commas));
        }

        return arguments.Length == arity;
    }

    /// <summary>The sums in a bracket, with the index of each comma between them.</summary>
    private bool TryReadList(out Term[] items, out List<int> commas)
    {
        var open = Take();
        List<Term> sums = [Sum()];
        commas = [];
        while (Next.Kind == Symbol.Comma)
        {
            commas.Add(next);
            Take();
            sums.Add(Sum());
        }

        items = [.. sums];
        return TryClose(open);
    }

    private bool TryClose(Token open)
    {
        if (Next.Text == Syntax.Closer(open))
        {
            Take();
            return true;
        }

        Abandon(Next.Kind == Symbol.End ? open : Next, Syntax.InsteadOfCloser(tokens, next, open));
        return false;
    }

    private bool TryEnd()
    {
        if (Next.Kind != Symbol.End)
        {
            Abandon(Next, Syntax.InsteadOfEnd(tokens, next));
        }

        return !isAbandoned;
    }

    private Term Refuse(Token at, string cause)
    {
        if (!isAbandoned)
        {
            scope.Mistakes.Add(at.Place, cause);
        }

        return Term.Faulty;
    }

    /// <summary>Reports a mistake of syntax, and skips to the end of the formula.</summary>
    private Term Abandon(Token at, string cause)
    {
        Refuse(at, cause);
        isAbandoned = true;
        next = tokens.Count - 1;
        return Term.Faulty;
    }
}
