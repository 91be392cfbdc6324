using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Assumptions;

/// <summary>
/// How a model's coefficients vary in time. Runs can all meet a periodic forcing in the same phase, or all step over
/// a brief one, so comparing them cannot show this.
/// </summary>
/// <param name="Breaks">
/// The times that cut the horizon into pieces with no switch, and at most one swing or pulse. 0 and the horizon are
/// the first and the last.
/// </param>
/// <param name="HasPoleAtEnd">Whether a coefficient has no finite value at 0 or at the horizon.</param>
internal sealed record Forcing(ImmutableArray<double> Breaks, bool HasPoleAtEnd)
{
    public const int MostPieces = 1 << 14;

    // As shares of the horizon: the shortest piece of a smooth term, and the gap at which two switches are one.
    private const double Shortest = 1e-9;
    private const double Coincident = 1e-13;

    // The innermost come first. More would take quadratic time on a deep formula.
    private const int MostTerms = 256;

    // A growing function that passes this inside another, as in a sigmoid, is judged by what is made of it.
    private const double LargestInner = 1e3;

    /// <summary>Whether more than the most pieces would be needed, so that there are none.</summary>
    public bool IsTooFast { get; private init; }

    /// <param name="model">The model.</param>
    /// <param name="horizon">The horizon.</param>
    /// <param name="accuracy">The share of a term's integral that may be left unresolved.</param>
    public static Forcing Of(Model model, double horizon, double accuracy)
    {
        var whole = new Interval(0, horizon);
        var terms = TimedTerms(model, whole);
        var switches = terms
            .Where(term => term.IsSwitch && term.IsOfTimeAlone)
            .SelectMany(term => new Signal(term.SwitchingFunction).Zeros(whole).Take(MostPieces));
        double[] breaks = [.. Apart([.. switches.Order()], horizon)];

        Signal[] signals = [.. terms.Where(term => !term.IsJump).Select(SignalOf)];
        foreach (var signal in signals.TakeWhile(_ => breaks.Length <= MostPieces))
        {
            breaks = [.. Resolving(signal, breaks, accuracy).Order()];
        }

        var hasPole = Array.Exists(signals, signal => IsPole(signal, 0) || IsPole(signal, horizon));
        return breaks.Length > MostPieces ? new([0, horizon], hasPole) { IsTooFast = true } : new([.. breaks], hasPole);

        // A numerator may vanish at the start, as that of a bridge does which ends where it began.
        Signal SignalOf(Expr term) =>
            new(Frozen(model, term.Op == Op.Divide && Frozen(model, term.Left).IsZero ? 1 / term.Right : term));

        bool IsPole(Signal signal, double end) =>
            !double.IsFinite(signal.At(end)) && double.IsFinite(signal.At(end + Shortest * (horizon / 2 - end)));
    }

    /// <summary>The nonlinear nodes that change with time, be it through a state that is a clock.</summary>
    private static List<Expr> TimedTerms(Model model, Interval whole)
    {
        HashSet<Expr> clocks = [Time, .. model.States.Where((_, k) => model.IsClock(k))];
        var timed = Graph.Above(Graph.Order(model.Coefficients), clocks.Contains);
        HashSet<Expr> outermost = [.. Graph.Order(model.Coefficients, IsNonlinear)];
        return [.. timed.Where(IsNonlinear).Take(MostTerms).Where(Matters)];

        bool Matters(Expr node) =>
            outermost.Contains(node)
            || !node.IsExponential
            || new Signal(Frozen(model, node)).Over(whole).Most < LargestInner;
    }

    private static bool IsNonlinear(Expr node) =>
        node.Op switch
        {
            Op.Constant or Op.Time or Op.State or Op.Copy or Op.Pair or Op.Mean or Op.Add or Op.Multiply or Op.Round =>
                false,
            Op.Divide => !node.Right.IsConstant,
            _ => true,
        };

    /// <summary>The formula for a member who stays at the initial mean, while the clocks run.</summary>
    private static Expr Frozen(Model model, Expr formula) =>
        model.AtPoint(formula, k => model.Initial.Mean(k) + (model.IsClock(k) ? model.WrittenDrift[k] * Time : 0));

    /// <summary>
    /// 0, those of the ordered times that coincide with no earlier one nor with an end, and the horizon.
    /// </summary>
    private static IEnumerable<double> Apart(double[] times, double horizon)
    {
        var gap = Coincident * horizon;
        var inner = times.Where((time, i) => time - (i == 0 ? 0 : times[i - 1]) > gap && horizon - time > gap);
        return [0, .. inner, horizon];
    }

    /// <summary>
    /// The breaks, with more that halve each piece on which the signal is not slow. The pieces that may hold most of
    /// its integral come first, so that it is known by the time that the others can be neglected.
    /// </summary>
    private static List<double> Resolving(Signal signal, double[] breaks, double accuracy)
    {
        List<double> all = [.. breaks];
        PriorityQueue<Interval, double> pending = new();
        Array.ForEach([.. breaks.Zip(breaks[1..], (start, end) => new Interval(start, end))], Add);
        var integral = 0.0;
        while (all.Count <= MostPieces && pending.TryDequeue(out var piece, out var order))
        {
            var middle = piece.Start + piece.Length / 2;
            if (signal.IsSlowOn(piece))
            {
                integral += Math.Abs(signal.At(middle)) * piece.Length;
            }
            else if (piece.Length > Shortest * breaks[^1] && !(-order <= accuracy * integral))
            {
                all.Add(middle);
                Array.ForEach(piece.Halves(), Add);
            }
        }

        return all;

        void Add(Interval piece) => pending.Enqueue(piece, -signal.Over(piece).Most * piece.Length);
    }
}
