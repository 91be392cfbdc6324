using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Text;

/// <summary>The operations on terms. Each refuses what is not linear in the differentials, or not finite.</summary>
internal sealed class Arithmetic(Mistakes mistakes)
{
    private const string Linear = "an equation must be linear in dt and the noises, as in a*dt + b*dW";

    private int expansion;

    /// <summary>Each pair mean as it was written, in order of appearance.</summary>
    public List<PairMean> PairMeans { get; } = [];

    public Term Sum(Token at, Term a, Term b) => Finite(at, a.Plus(b));

    public Term Negation(Token at, Term a) => Distribute(at, a, x => -x);

    public Term Product(Token at, Term a, Term b) =>
        (a, b) switch
        {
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
            PlainTerm { Formula.IsZero: true } => Refuse(at, "division by zero; check the divisor and its parameters"),
            PlainTerm divisor => Distribute(at, a, x => x / divisor.Formula),
            DifferentialTerm divisor => Refuse(at, $"division by {divisor.Name}; {Linear}"),
            _ => Term.Faulty,
        };

    /// <summary>A function, a power or a comparison, none of which takes a differential.</summary>
    public Term Apply(Token function, params Term[] arguments)
    {
        if (Array.Find(arguments, argument => argument is DifferentialTerm) is DifferentialTerm differential)
        {
            return Refuse(function, $"{differential.Name} cannot stand inside {Describe(function)}; {Linear}");
        }

        if (arguments[0] is not PlainTerm first || arguments[^1] is not PlainTerm last)
        {
            return Term.Faulty;
        }

        var (x, y) = (first.Formula, last.Formula);
        if (function.Text is "E'" or "P'")
        {
            return OverCopy(function, x);
        }
        return function.Text == "^" && x.IsConstant && x.Value <= 0 && !y.IsConstant
            ? Refuse(function, "a power with a varying exponent needs a positive base")
            : Finite(function, new PlainTerm(Apply(function.Text, x, y)));
    }

    /// <summary>A density or a quantile.</summary>
    public Term Statistic(Token name, Expr of, Expr at)
    {
        var statistic = Nodes.Binary(name.Text == "density" ? Op.Spike : Op.Rank, of, at);
        return at != Scope.Unknown && ModelFaults.OfStatistic(statistic).FirstOrDefault() is { } fault
            ? Refuse(name, fault)
            : new PlainTerm(E(statistic));
    }

    /// <summary>
    /// A finished formula, searched once for the overflows that simplification has moved out of sight.
    /// </summary>
    public Term Whole(Token start, Term term) =>
        Graph.Order(term.Formulas).Exists(node => !double.IsFinite(node.Value))
            ? Refuse(start, "a constant in this formula is not finite; look for an overflow")
            : term;

    private static string Describe(Token function) =>
        function.Kind switch
        {
            Symbol.Name => $"{function.Text}(...)",
            Symbol.Comparison => "a comparison",
            _ => "a power",
        };

    private static Expr Apply(string function, Expr x, Expr y) =>
        function switch
        {
            "^" => Pow(x, y),
            "<" => Indicator(x < y),
            "<=" => Indicator(x <= y),
            ">" => Indicator(x > y),
            ">=" => Indicator(x >= y),
            "E" or "P" => E(x),
            "sin" => Sin(x),
            "cos" => Cos(x),
            "tan" => Tan(x),
            "atan" or "arctan" => Atan(x),
            "exp" => Exp(x),
            "log" or "ln" => Log(x),
            "sqrt" => Sqrt(x),
            "sinh" => Sinh(x),
            "cosh" => Cosh(x),
            "tanh" => Tanh(x),
            "abs" => Abs(x),
            "min" => Min(x, y),
            "max" => Max(x, y),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };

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
        var mean = EPrime(kernel);
        if (mean.Op == Op.Pair && Diagonal.Faults(kernel).FirstOrDefault() is { } fault)
        {
            return Refuse(at, fault);
        }

        PairMeans.Add(new(Algebra.Pair(kernel), mean));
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
        mistakes.Add(at.Place, cause);
        return Term.Faulty;
    }
}
