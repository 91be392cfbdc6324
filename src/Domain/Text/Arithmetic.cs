using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Text;

/// <summary>The operations on terms. Each refuses what is not linear in the differentials, or not finite.</summary>
internal sealed class Arithmetic(Mistakes mistakes)
{
    public const string DivisionByZero = "division by zero; check the divisor and its parameters";

    private const string Linear = "an equation must be linear in dt and the noises, as in a*dt + b*dW";

    private int expansion;

    /// <summary>Each pair mean as it was written, in order of appearance.</summary>
    public List<PairMean> PairMeans { get; } = [];

    public Term Sum(Token at, Term a, Term b) => Finite(at, a.Plus(b));

    public Term Negation(Token at, Term a) => Distribute(at, a, x => -x);

    public Term Product(Token at, Term a, Term b) =>
        (a, b) switch
        {
            (PlainTerm { IsWrittenZero: true }, PlainTerm { Formula.IsConstant: true }) => a,
            (PlainTerm left, _) => Distribute(at, b, x => left.Formula * x),
            (_, PlainTerm right) => Distribute(at, a, x => x * right.Formula),
            (DifferentialTerm left, DifferentialTerm right) => Refuse(
                at,
                $"{left.Name}*{right.Name} is a product of differentials; {Linear}"
            ),
            _ => Term.Faulty,
        };

    public Term Quotient(Token at, Term a, Term b) =>
        b switch
        {
            PlainTerm { Formula.IsZero: true } => Refuse(at, DivisionByZero),
            PlainTerm divisor => Distribute(at, a, x => x / divisor.Formula),
            DifferentialTerm divisor => Refuse(at, $"division by {divisor.Name}; {Linear}"),
            _ => Term.Faulty,
        };

    /// <summary>The sum of two terms, of which one may be a written 0 among differentials.</summary>
    public Term Total(Token at, Term a, Term b) =>
        (a, b) switch
        {
            (PlainTerm { IsWrittenZero: true }, _) => b.Map(x => x),
            (_, PlainTerm { IsWrittenZero: true }) => a,
            (PlainTerm, DifferentialTerm) or (DifferentialTerm, PlainTerm) => Refuse(
                at,
                $"only some parts of this {at.Text}(...) have dt or a noise; {Linear}"
            ),
            _ => Sum(at, a, b),
        };

    /// <summary>A function, a power or a comparison, none of which takes a differential.</summary>
    public Term Apply(Token at, Function function, params Term[] arguments)
    {
        if (Array.Find(arguments, argument => argument is DifferentialTerm) is DifferentialTerm differential)
        {
            return Refuse(at, $"{differential.Name} cannot stand inside {Describe(at)}; {Linear}");
        }

        var formulas = Array.ConvertAll(arguments, argument => argument.Plain);
        return Array.Exists(arguments, argument => argument.IsFaulty) ? Term.Faulty
            : function.Fault(formulas) is { } fault ? Refuse(at, fault)
            : Finite(at, new PlainTerm(function.Apply(formulas)));
    }

    public Term Comparison(Token sign, Term left, Term right) =>
        AsCondition(Apply(sign, Functions.Comparison(sign.Text), left, right));

    /// <summary>Two conditions with 'and' or 'or' between them.</summary>
    public Term Joined(Token word, Term a, Term b) =>
        OfConditions(word, [a, b], both => word.Text == "and" ? both[0] & both[1] : both[0] | both[1]);

    public Term Denial(Token word, Term a) => OfConditions(word, [a], only => !only[0]);

    /// <summary>Both branches, each times the indicator that it is taken.</summary>
    public Term Choice(Token at, Expr indicator, Term yes, Term no) =>
        Total(at, Distribute(at, yes, x => indicator * x), Distribute(at, no, x => (1 - indicator) * x));

    public Term OverCopy(Token at, Term inside) =>
        Apply(at, Functions.Statistics["mean"] with { Apply = x => x[0] }, inside) is PlainTerm kernel
            ? OverCopy(at, kernel.Formula)
            : Term.Faulty;

    /// <summary>A density or a quantile.</summary>
    public Term Statistic(Token name, Expr of, Expr at)
    {
        var statistic = Nodes.Binary(name.Text == "density" ? Op.Spike : Op.Rank, of, at);
        return !at.HasUnknown && ModelFaults.OfStatistic(statistic).FirstOrDefault() is { } fault
            ? Refuse(name, fault)
            : new PlainTerm(E(statistic));
    }

    private static string Describe(Token function) =>
        function.Kind switch
        {
            Symbol.Name => $"{function.Text}(...)",
            Symbol.Comparison => "a comparison",
            _ => "a power",
        };

    private static Term AsCondition(Term term) =>
        term is PlainTerm plain ? new PlainTerm(plain.Formula) { IsCondition = true } : term;

    private Term OfConditions(Token word, Term[] terms, Func<Condition[], Condition> join) =>
        Array.Exists(terms, term => term.IsFaulty) ? Term.Faulty
        : Array.TrueForAll(terms, term => term is PlainTerm { IsCondition: true })
            ? AsCondition(new PlainTerm(Indicator(join(Array.ConvertAll(terms, term => new Condition(term.Plain))))))
        : Refuse(word, $"'{word.Text}' goes with comparisons, as in x > 0 and y < 1");

    /// <summary>
    /// Applies a linear map to each coefficient. All but the first are operations that the text has not.
    /// </summary>
    private Term Distribute(Token at, Term term, Func<Expr, Expr> f)
    {
        var unwritten = term is DifferentialTerm ? term.Formulas.Count - 1 : 0;
        expansion += unwritten;
        if (unwritten > 0 && expansion > Limits.Expansion)
        {
            return Refuse(
                at,
                "multiplying out the brackets around dt and the noises passes the limit of "
                    + $"{Limits.Expansion} operations; gather the factors into one bracket"
            );
        }

        return Finite(at, term.Map(f));
    }

    private Term OverCopy(Token at, Expr kernel)
    {
        if (kernel.HasPair && Graph.Surface([kernel]).Exists(node => node.Op == Op.Pair))
        {
            return Refuse(at, Syntax.NestedPair);
        }

        var mean = EPrime(kernel);
        if (mean.Op == Op.Pair && Diagonal.Faults(kernel).FirstOrDefault() is { } fault)
        {
            return Refuse(at, fault);
        }

        if (!mistakes.IgnoresValues && !kernel.HasUnknown)
        {
            PairMeans.Add(new(Algebra.Pair(kernel), mean));
        }

        return new PlainTerm(mean);
    }

    private Term Finite(Token at, Term term)
    {
        if (term is PlainTerm plain && !double.IsFinite(Algebra.Split(plain.Formula).Factor))
        {
            return Refuse(
                at,
                $"the result of '{at.Text}' is not finite; "
                    + "look for an overflow, or the root or logarithm of a number that is not positive"
            );
        }

        return term;
    }

    private Term Refuse(Token at, string cause)
    {
        mistakes.AddOfValue(at.Place, cause);
        return Term.Faulty;
    }
}
