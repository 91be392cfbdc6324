using McCub.Expressions;
using McCub.Models;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>
/// Reads one formula by recursive descent. Sums and products are loops, so only nesting uses the stack.
/// A mistake of syntax abandons the formula; after any other, reading goes on.
/// </summary>
/// <param name="tokens">The formula.</param>
/// <param name="scope">The model's names.</param>
/// <param name="role">What the formula is for.</param>
/// <param name="bindings">The values of the indices and arguments that it may use.</param>
internal sealed partial class Parser(
    List<Token> tokens,
    Scope scope,
    Role role,
    ImmutableDictionary<string, Term> bindings
)
{
    // More than a message shows of a term.
    private const int MostSymbolsQuoted = 100;

    // A definition is read once, but each formula that uses it has its size.
    private const int NodesPerSymbol = 8;

    private readonly Arithmetic arithmetic = scope.Arithmetic;
    private readonly List<List<Token>> bareTerms = [];
    private int next;
    private bool isAbandoned;

    private Token Next => tokens[next];

    /// <summary>The whole formula. That of an equation has coefficients, and a definition may be of any kind.</summary>
    public Term Formula()
    {
        var whole = role == Role.Definition ? Condition() : Sum();
        var term = TryEnd() ? whole : Term.Faulty;
        if (role == Role.Equation && term is PlainTerm plain)
        {
            term = AsDifferential(plain, 0, next);
        }

        // These wait for the end, because a missing bracket or '*' makes sound terms look bare.
        foreach (var bare in bareTerms.Where(_ => !isAbandoned))
        {
            scope.Mistakes.AddOnce(bare[0].Place, () => Syntax.BareTerm(bare), kind: "term");
        }

        return role == Role.Definition ? term : Searched(term);
    }

    /// <summary>The whole of a formula that is no equation, or <see cref="Scope.Unknown"/> after a mistake.</summary>
    public Expr PlainFormula() => Formula().Plain;

    /// <summary>The two arguments of a formula that is one call, such as circle(0, 1).</summary>
    public bool TryReadCall(out Expr first, out Expr second)
    {
        var hasArguments = TryReadArguments(Take(), 2..2, out var arguments);
        (first, second) = hasArguments ? (arguments[0].Plain, arguments[1].Plain) : (Scope.Unknown, Scope.Unknown);
        return TryEnd() && hasArguments;
    }

    /// <summary>The ends of a formula such as 1..n.</summary>
    public (Expr From, Expr To) Range()
    {
        var from = Sum().Plain;
        if (Next.Kind != Symbol.Range)
        {
            return (from, Abandon(Next, "an index needs a range, as in i = \"1..n\"").Plain);
        }

        Take();
        var to = Sum().Plain;
        return (from, TryEnd() ? to : Scope.Unknown);
    }

    /// <summary>
    /// A finished formula, searched once for what simplification or a definition has moved out of sight.
    /// </summary>
    private Term Searched(Term term)
    {
        var nodes = scope.Expansion.IsSpent ? [] : Graph.Order(term.Formulas);
        scope.Expansion.TrySpend(tokens[0].Place, scope.Definitions.Stems.Any() ? nodes.Count / NodesPerSymbol : 0);
        return nodes.Exists(node => !double.IsFinite(node.Value))
                ? Refuse(tokens[0], "a constant in this formula is not finite; look for an overflow")
            : role == Role.Equation && nodes.Exists(node => node.IsOfLaw) ? Refuse(tokens[0], ModelFaults.OnlyInOutputs)
            : term;
    }

    private Token Take() => tokens[next++];

    private Token After(int symbols) => tokens[Math.Min(next + symbols, tokens.Count - 1)];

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
        if (!term.IsWrittenZero && !scope.Mistakes.IgnoresValues)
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

    // Every recursion passes through here, that through definitions too.
    private Term Signed()
    {
        if (scope.Expansion.Nesting > Limits.Nesting)
        {
            return Abandon(
                Next,
                $"the formula nests deeper than the limit of {Limits.Nesting} brackets, signs, powers and definitions; flatten it"
            );
        }

        scope.Expansion.Nesting++;
        var term = Next.Text is "+" or "-" ? AfterSign(Take()) : Power();
        scope.Expansion.Nesting--;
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
        var plus = PositivePart.Length(tokens, next, scope.Mistakes);
        next += plus;
        return plus > 0
            ? arithmetic.Apply(caret, Functions.PositivePart, term)
            : arithmetic.Apply(caret, Functions.Power, term, Signed());
    }

    private Term Atom() =>
        Next.Kind switch
        {
            Symbol.Open => Bracket(),
            Symbol.Number => Number(Take()),
            Symbol.Name => Named(Take()),
            _ when isAbandoned => Term.Faulty,
            _ => Abandon(Next, Syntax.InsteadOfValue(tokens, next)),
        };

    private Term Number(Token number)
    {
        var value = number.Value;
        return double.IsFinite(value)
            ? new PlainTerm(value) { IsWrittenZero = value == 0 }
            : Refuse(number, $"{Quote(number.Text)} is not finite; the largest number is about 1.8e308");
    }

    /// <summary>A bracket around a sum, or around a condition, which gives its indicator.</summary>
    private Term Bracket()
    {
        var open = Take();
        var inside = Condition();
        return TryClose(open) ? inside : Term.Faulty;
    }

    /// <summary>The arguments of a call, whose number must lie in a range that includes its end.</summary>
    private bool TryReadArguments(Token name, Range counts, out Term[] arguments, Func<List<Term>, Term>? read = null)
    {
        if (Next.Kind != Symbol.Open)
        {
            Abandon(
                name,
                Next.Kind == Symbol.Prime ? Lacking.Derivatives : Syntax.NoArguments(name, counts.Start.Value)
            );
            arguments = [];
            return false;
        }

        if (!TryReadList(out arguments, out var commas, read))
        {
            return false;
        }

        var fits =
            arguments.Length >= counts.Start.Value && (counts.End.IsFromEnd || arguments.Length <= counts.End.Value);
        if (!fits)
        {
            Refuse(name, Syntax.WrongArity(name, counts, tokens, commas));
        }
        else if (counts.End.IsFromEnd && Syntax.DoubtfulComma(tokens, commas) is { } doubt)
        {
            Refuse(name, doubt);
        }

        return fits;
    }

    /// <summary>
    /// The items in a bracket, with the index of each comma. How one is read may depend on those before it.
    /// </summary>
    private bool TryReadList(out Term[] items, out List<int> commas, Func<List<Term>, Term>? read = null)
    {
        var open = Take();
        List<Term> terms = [];
        commas = [];
        terms.Add(read is null ? Condition() : read(terms));
        while (Next.Kind == Symbol.Comma)
        {
            commas.Add(next);
            Take();
            terms.Add(read is null ? Condition() : read(terms));
        }

        items = [.. terms];
        return TryClose(open);
    }

    /// <summary>
    /// The symbols from here to the end of the bracket that is open, each with its depth within that.
    /// </summary>
    private IEnumerable<(Token Token, int Depth)> Ahead(int from)
    {
        for (var (i, depth) = (from, 0); i < tokens.Count && (depth > 0 || tokens[i].Kind != Symbol.Close); i++)
        {
            depth +=
                tokens[i].Kind == Symbol.Open ? 1
                : tokens[i].Kind == Symbol.Close ? -1
                : 0;
            yield return (tokens[i], depth);
        }
    }

    private bool TryClose(Token open)
    {
        if (Next.Text == Syntax.Closer(open))
        {
            Take();
            return true;
        }

        if (!isAbandoned)
        {
            Abandon(Next.Kind == Symbol.End ? open : Next, Syntax.InsteadOfCloser(tokens, next, open));
        }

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
            scope.Mistakes.AddOnce(at.Place, () => cause);
        }

        return Term.Faulty;
    }

    /// <summary>Reports a mistake of syntax, and skips to the end of the formula.</summary>
    private Term Abandon(Token at, string cause)
    {
        Refuse(at, cause);
        return Abandon();
    }

    private Term Abandon()
    {
        isAbandoned = true;
        next = tokens.Count - 1;
        return Term.Faulty;
    }
}
