using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>Replaces the kinks and jumps of one formula by smooth ones.</summary>
internal sealed class Smoothing
{
    // Each switch costs a pass over its formula, and nested ones double it. Beyond either limit, the rest stay.
    private const int MostSwitches = 64;
    private const int MostNodesPassed = 20_000;

    private static readonly Expr Hole = State("(switch)");

    private readonly SmoothSwitches smooth;
    private int switches;
    private int nodesPassed;

    private Smoothing(SmoothSwitches smooth) => this.smooth = smooth;

    /// <summary>The formula with every expectation smoothed, the inner ones first.</summary>
    public static Expr Of(Expr formula, SmoothSwitches smooth) => new Smoothing(smooth).Apply(formula);

    /// <summary>The formula with the switches outside its expectations smoothed.</summary>
    public static Expr OfSurface(Expr formula, SmoothSwitches smooth) => new Smoothing(smooth).Integrand(formula, []);

    /// <summary>The formula with every pair kernel smoothed, inside expectations too.</summary>
    public static Expr OfKernels(Expr formula, SmoothSwitches smooth) => new Smoothing(smooth).InKernels(formula);

    private static bool IsLinearInHole(Expr f)
    {
        Dictionary<Expr, bool> usesHole = [];
        return Graph.Surface([f]).TrueForAll(IsLinear);

        bool IsLinear(Expr node)
        {
            var uses = Graph.IsMean(node) ? 0 : node.Arguments.Count(argument => usesHole[argument]);
            usesHole[node] = node == Hole || uses > 0;
            return uses == 0
                || node.Op == Op.Add
                || (node.Op == Op.Multiply && uses == 1)
                || (node.Op == Op.Divide && !usesHole[node.Right]);
        }
    }

    private Expr Apply(Expr formula) => Graph.InMeans(formula, Mean);

    /// <summary>A fringe is only a guess, so the probe makes all of it an error.</summary>
    private Expr Mean(Expr integrand) =>
        integrand.Op == Op.Fringe ? (1 + 2 * smooth.AtomProbe) * E(integrand)
        : integrand.Op == Op.Rank ? Probed(integrand)
        : integrand.IsOfLaw ? E(Widened(integrand))
        : E(Integrand(InKernels(integrand), []));

    /// <summary>A quantile inverts a jump, so the probe at that jump moves its level.</summary>
    private Expr Probed(Expr rank)
    {
        var (f, level) = (rank.Left, rank.Right);
        var s = (E(rank) - f) * Algebra.Root(Var(f), -0.5) / smooth.Width;
        return E(Widened(Nodes.Binary(Op.Rank, f, level + smooth.AtomProbe * E(StepProfile.Bump(s)))));
    }

    private Expr Widened(Expr statistic) =>
        statistic.Op == Op.Joint
            ? Nodes.Binary(Op.Joint, Widened(statistic.Left), Widened(statistic.Right))
            : Nodes.Binary(statistic.Op, statistic.Left, statistic.Right, smooth.Width);

    /// <summary>A kernel is evaluated for every pair, so it gets the cheaper profile.</summary>
    private Expr InKernels(Expr formula) => Graph.Substitute(formula, node => node.Op switch
            {
                Op.Pair => Algebra.Pair(OfSurface(InKernels(node.Left), smooth with { Profile = StepProfile.Compact })),
                Op.Mean when node.HasPair => E(InKernels(node.Left)),
                _ => null,
            });

    /// <summary>
    /// A switch that enters linearly is replaced by its smooth twin. Any other is split into its branches, joined by a
    /// smooth step, for a nonlinear function of a smoothed kink would lose the kernel's order. So would a product of
    /// two steps that lie close together, and those on one line are therefore taken apart first.
    /// </summary>
    /// <param name="f">The integrand.</param>
    /// <param name="positive">The switching functions that are positive on this branch.</param>
    private Expr Integrand(Expr f, ImmutableList<Expr> positive)
    {
        // A kernel's switches must not be taken out of their pair mean.
        var nodes = Graph.Order([f], node => node.Op is Op.Mean or Op.Pair);
        var first = nodes.FindIndex(node => node.IsSwitch && node.HasState);
        if (first < 0 || ++switches > MostSwitches || nodesPassed > MostNodesPassed)
        {
            return f;
        }

        nodesPassed += nodes.Count;
        var inner = nodes[first];
        var g = inner.SwitchingFunction;
        if (positive.Contains(g) || positive.Contains(-g))
        {
            return Integrand(Pieces.OnSide(f, inner, isAbove: positive.Contains(g)), positive);
        }

        var holed = With(Hole);
        var isLinear = IsLinearInHole(holed);
        var meetsOthers = !isLinear || Graph.HasSwitch([Derivatives.Partial(holed, Hole)]);
        if (meetsOthers && Pieces.Of(f, g, MostSwitches) is { Count: > 2 } pieces)
        {
            switches += pieces.Count;
            nodesPassed += pieces.Count * nodes.Count;
            return Algebra.Sum(pieces.Select(piece => Integrand(piece.Formula, positive) * Window(g, piece)));
        }

        if (isLinear)
        {
            return Integrand(With(Twin(inner)), positive);
        }

        var left = Integrand(Pieces.OnSide(f, inner, isAbove: false), positive.Add(-g));
        var right = Integrand(Pieces.OnSide(f, inner, isAbove: true), positive.Add(g));
        return left + smooth.Step(g, inner) * (right - left);

        Expr With(Expr replacement) => Graph.Substitute(f, node => node == inner ? replacement : null);
    }

    /// <summary>
    /// The smooth indicator of a piece. The probes of its two ends must add up, or a narrow one's cancel.
    /// </summary>
    private Expr Window(Expr line, Piece piece)
    {
        var closing = smooth with { AtomProbe = -smooth.AtomProbe };
        return (piece.From is { } from ? smooth.Step(line, from) : 1)
            - (piece.To is { } to ? closing.Step(line, to) : 0);
    }

    private Expr Twin(Expr @switch)
    {
        var g = @switch.SwitchingFunction;
        return @switch.Op switch
        {
            Op.Abs => 2 * smooth.Ramp(g) - g,
            Op.Max => @switch.Right + smooth.Ramp(g),
            Op.Min => @switch.Left - smooth.Ramp(g),
            _ => smooth.Step(g, @switch),
        };
    }
}
