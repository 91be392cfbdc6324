using LanguageExt;

namespace McCub;

/// <summary>
/// The time derivatives of a model's means, as formulas of expectations. By Ito's formula the derivative of
/// E[g] is E[D g], where D is the generator plus the total derivative through time and the means in g.
/// This is the paper's operator T, for any number of means.
/// </summary>
internal sealed class TaylorSeries
{
    // In graph nodes visited: about a second of differentiation.
    private const long MostWork = 2_000_000;

    private readonly Model model;
    private readonly int order;
    private readonly Expr[] derivatives;
    private readonly Expectations expectations;

    private TaylorSeries(Model model, int order, Expr[] derivatives) =>
        (this.model, this.order, this.derivatives, expectations) = (model, order, derivatives, new Expectations(derivatives, model.States));

    public static Fin<TaylorSeries> Of(Model model, int order, long mostWork = MostWork)
    {
        if (order == 0 || model.Means.IsEmpty)
        {
            return new TaylorSeries(model, order, []);
        }

        if (model.Means.FirstOrDefault(mean => Graph.HasSwitch([mean])) is { } rough)
        {
            return new InvalidInput($"the Taylor method needs smooth means, and {Printer.Brief(rough)} has a kink or jump; use the Lagrange method");
        }

        return model.Drift(Calculus.Ito).Bind<TaylorSeries>(drift =>
        {
            var generator = new Generator(model, drift, mostWork);
            List<Expr> found = [.. model.Means];
            for (var i = 0; i < order * model.Means.Length; i++)
            {
                found.Add(generator.Apply(found[i]));
            }

            return generator.IsExhausted ? new LimitExceeded($"the derivatives of the means grow too large at order {order}; use a lower order or the Lagrange method")
                : !Derivatives.AreKnown(found) ? new InvalidInput("the Taylor method needs derivatives, which a delegate does not have; use the Lagrange method")
                : new TaylorSeries(model, order, [.. found.Skip(model.Means.Length)]);
        });
    }

    public Fin<MeanPath> About(Frontier frontier, Workers workers)
    {
        var (values, count) = (expectations.Evaluate(frontier, workers), model.Means.Length);
        if (Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var bad)
        {
            return expectations.Explain($"derivative {bad / count + 1} of {Printer.Brief(model.Means[bad % count])}", derivatives[bad], frontier);
        }

        var coefficients = new double[count][];
        for (var a = 0; a < count; a++)
        {
            coefficients[a] = new double[order + 1];
            coefficients[a][0] = frontier.History[^1].Values[a];
            var factorial = 1.0;
            for (var k = 1; k <= order; k++)
            {
                coefficients[a][k] = values[(k - 1) * count + a] / (factorial *= k);
            }
        }

        return Interpolation.Nested(coefficients, [.. Enumerable.Repeat(frontier.Time, order + 1)]);
    }

    /// <summary>The operator D, which gives up once its work is spent.</summary>
    private sealed class Generator(Model model, ImmutableArray<Expr> drift, long work)
    {
        private readonly Dictionary<Expr, Expr> rates = [];

        public bool IsExhausted => work < 0;

        public Expr Apply(Expr g)
        {
            var transport = Along(g, leaf => leaf.Op switch
            {
                Op.Time => 1,
                Op.State => drift[model.States.IndexOf(leaf)],
                _ => rates.TryGetValue(leaf, out var rate) ? rate : rates[leaf] = Algebra.Mean(Apply(leaf.Left)),
            });
            return g.HasState ? transport + 0.5 * Algebra.Sum(model.States.Select((x, i) => SecondOrder(Along(g, leaf => leaf == x ? 1 : 0), i))) : transport;
        }

        /// <summary>Row i of the diffusion matrix, applied to the gradient of the i-th partial derivative.</summary>
        private Expr SecondOrder(Expr partial, int i) => Algebra.Sum(model.Diffusion.Where(field => partial.HasState && !field[i].IsZero)
            .Select(field => field[i] * Along(partial, leaf => leaf.Op == Op.State ? field[model.States.IndexOf(leaf)] : 0)));

        private Expr Along(Expr g, Func<Expr, Expr> rate)
        {
            work -= IsExhausted ? 0 : Graph.Surface([g]).Count;
            return IsExhausted ? 0 : Derivatives.Along([g], rate)[0];
        }
    }
}
