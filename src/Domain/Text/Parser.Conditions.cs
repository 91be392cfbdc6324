namespace McCub.Text;

// Comparisons, their connectives, and the choice that they make.
internal sealed partial class Parser
{
    /// <summary>A sum, or comparisons of sums. 'and' binds more tightly than 'or'.</summary>
    private Term Condition()
    {
        var either = Conjunction();
        while (Next.Text == "or")
        {
            either = arithmetic.Joined(Take(), either, Unless(Is(either, true), Conjunction));
        }

        return either;
    }

    private Term Conjunction()
    {
        var both = Comparison();
        while (Next.Text == "and")
        {
            both = arithmetic.Joined(Take(), both, Unless(Is(both, false), Comparison));
        }

        return both;
    }

    private Term Comparison()
    {
        var denial = Next.Text == "not" && !scope.Declares("not") && !bindings.ContainsKey("not") ? Take() : null;
        var left = Sum();
        Term? chain = null;
        while (Next.Kind == Symbol.Comparison)
        {
            var sign = Take();
            var right = Sum();
            var link = arithmetic.Comparison(sign, left, right);
            (chain, left) = (chain is null ? link : arithmetic.Joined(sign with { Text = "and" }, chain, link), right);
        }

        return denial is null ? chain ?? left : arithmetic.Denial(denial, chain ?? left);
    }

    private Term Choice(Token name)
    {
        var isRead = TryReadArguments(name, 3..3, out var arguments, earlier =>
            Unless(earlier.Count > 0 && Is(earlier[0], earlier.Count == 2), Condition)
        );
        return !isRead || arguments[0].IsFaulty ? Term.Faulty
            : arguments[0] is not PlainTerm { IsCondition: true } test
                ? Refuse(name, "if needs a comparison first, as in if(x > 0, a, b)")
            : test.Formula.IsConstant ? arguments[test.Formula.IsZero ? 2 : 1]
            : arithmetic.Choice(name, test.Formula, arguments[1], arguments[2]);
    }

    private static bool Is(Term condition, bool truth) =>
        condition is PlainTerm { IsCondition: true } known && known.Formula.Is(truth ? 1 : 0);

    /// <summary>A part that is known not to be taken may divide by 0, or have an index out of range.</summary>
    private Term Unless(bool isSkipped, Func<Term> read)
    {
        var before = scope.Mistakes.IgnoresValues;
        scope.Mistakes.IgnoresValues |= isSkipped;
        var term = read();
        scope.Mistakes.IgnoresValues = before;
        return isSkipped ? new PlainTerm(0) { IsCondition = true, IsWrittenZero = true } : term;
    }
}
