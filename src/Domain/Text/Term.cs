namespace McCub.Text;

/// <summary>
/// The value of part of a formula: a plain formula, the coefficients of dt and the noises, or a reported mistake.
/// Keeping the first two apart while parsing splits an equation without expanding it.
/// </summary>
internal abstract class Term
{
    /// <summary>
    /// Stands for a reported mistake. Whatever is made from it is faulty too, with no further report.
    /// </summary>
    public static Term Faulty { get; } = new FaultyTerm();

    public bool IsFaulty => this == Faulty;

    /// <summary>The plain formula, or the coefficients.</summary>
    public abstract IReadOnlyCollection<Expr> Formulas { get; }

    /// <summary>The formula of a plain term, and else <see cref="Scope.Unknown"/>.</summary>
    public Expr Plain => this is PlainTerm plain ? plain.Formula : Scope.Unknown;

    /// <summary>The same for another use, which a sum may take over.</summary>
    public Term Copy() => this is DifferentialTerm ? Map(coefficient => coefficient) : this;

    public abstract Term Map(Func<Expr, Expr> f);

    /// <summary>The sum of two terms of one kind.</summary>
    public abstract Term Plus(Term other);

    private sealed class FaultyTerm : Term
    {
        public override IReadOnlyCollection<Expr> Formulas => [];

        public override Term Map(Func<Expr, Expr> f) => this;

        public override Term Plus(Term other) => this;
    }
}

/// <summary>A formula with no dt or noise.</summary>
internal sealed class PlainTerm(Expr formula) : Term
{
    public Expr Formula => formula;

    /// <summary>Whether it is the indicator of comparisons.</summary>
    public bool IsCondition { get; init; }

    /// <summary>Whether it is 0 whatever the parameters, as a written 0 and an empty sum are.</summary>
    public bool IsWrittenZero { get; init; }

    public override IReadOnlyCollection<Expr> Formulas => [formula];

    public override Term Map(Func<Expr, Expr> f) => new PlainTerm(f(formula)) { IsWrittenZero = IsWrittenZero };

    public override Term Plus(Term other) =>
        other is PlainTerm plain
            ? new PlainTerm(formula + plain.Formula) { IsWrittenZero = IsWrittenZero && plain.IsWrittenZero }
            : Faulty;
}

/// <summary>A sum a dt + b dW + ..., as the coefficient of each differential.</summary>
internal sealed class DifferentialTerm(Dictionary<string, Expr> coefficients) : Term
{
    public DifferentialTerm(string differential, Expr coefficient)
        : this(new() { [differential] = coefficient }) { }

    /// <summary>One of its differentials, to name in a message.</summary>
    public string Name => Mistakes.Shorten(coefficients.Keys.First());

    public override IReadOnlyCollection<Expr> Formulas => coefficients.Values;

    public Expr CoefficientOf(string differential) => coefficients.GetValueOrDefault(differential, 0);

    public override Term Map(Func<Expr, Expr> f) =>
        new DifferentialTerm(coefficients.ToDictionary(pair => pair.Key, pair => f(pair.Value)));

    /// <summary>The sum takes over this term's coefficients, so a long sum costs no copying.</summary>
    public override Term Plus(Term other) => other is DifferentialTerm differential ? differential.AddTo(this) : Faulty;

    private DifferentialTerm AddTo(DifferentialTerm sum)
    {
        foreach (var (differential, coefficient) in coefficients)
        {
            sum.Add(differential, coefficient);
        }

        return sum;
    }

    private void Add(string differential, Expr coefficient) =>
        coefficients[differential] = coefficients.TryGetValue(differential, out var earlier)
            ? earlier + coefficient
            : coefficient;
}
