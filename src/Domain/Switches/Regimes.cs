using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>
/// Kinks and jumps that members pass at a known speed, as at a threshold of a mean. A run's noise would round their
/// time to its steps, and finer runs often round it alike, so that they agree and are wrong. Spread over a step, such a
/// change of regime has a bias in whole powers of that step instead.
/// </summary>
internal static class Regimes
{
    // Each costs a few passes over the model. If there are more, their roundings average out.
    private const int MostSwitches = 32;

    // The faster side sets a ramp's width, but the slower one must cross that within this many steps.
    private const double LongestCrossing = 4;

    // In widths: how far from its middle a ramp is felt.
    private const double Reach = 6;

    public static bool HasJumpOfRegime(this Model model) => Crossings(model).Any(crossing => crossing.Switch.IsJump);

    /// <summary>Each change of regime, spread like a normal law whose deviation is this time.</summary>
    public static Dictionary<Expr, Expr> Ramps(Model model, double time) =>
        Crossings(model).ToDictionary(crossing => crossing.Switch, crossing => crossing.Ramp(time));

    /// <summary>For each change of regime, one over the time that the law is away from it.</summary>
    public static Expr[] Imminences(Model model) => [.. Crossings(model).Select(crossing => crossing.Imminence)];

    /// <summary>The switches whose speeds are known, and are the same for all members.</summary>
    private static IEnumerable<Crossing> Crossings(Model model) =>
        from node in Uncrossed(model)
        where MeetsNoise(model, node)
        let g = node.SwitchingFunction
        let speed = model.Speed(g)
        let sides = new[] { SameThreshold.Mixed(speed, g, 0), SameThreshold.Mixed(speed, g, 1) }
        where Derivatives.AreKnown(sides) && !speed.HasPair
        where !Graph.Surface(sides).Intersect(model.RandomStates().Select(k => model.States[k])).Any()
        select new Crossing(node, sides[0], sides[1]);

    /// <summary>
    /// The switches that no noise carries members across. One that guards a pole or an overflow must stay sharp.
    /// </summary>
    private static IEnumerable<Expr> Uncrossed(Model model)
    {
        var nodes = model.Noises > 0 ? Graph.Order(model.Coefficients) : [];
        var switches = nodes
            .Where(node => node is { IsSwitch: true, IsOfTimeAlone: false, HasCopy: false, HasPair: false })
            .Where(node => model.VarianceRate(node.SwitchingFunction).IsZero)
            .Take(MostSwitches + 1)
            .ToArray();
        if (switches.Length is 0 or > MostSwitches)
        {
            return [];
        }

        var shields = Graph.Above(nodes, node => node.MayOverflow).Where(node => node.IsGated);
        var guards = Graph.Surface(nodes.SelectMany(node => node.Poles)).Where(node => !node.IsJump);
        return switches.Except(guards.Concat(Graph.Surface(shields)));
    }

    /// <summary>
    /// Whether a switch is in a noise, waits for a mean that a noise moves, or makes a drift jump by a random amount.
    /// Any other is followed by the drift's ODE alone, which finds its time.
    /// </summary>
    private static bool MeetsNoise(Model model, Expr node)
    {
        var isInNoise = Graph.Order(model.NoiseCoefficients).Contains(node);
        var isMoved = Graph.Order([node]).Exists(part => Graph.IsMean(part) && !model.Spreading(part.Left).IsZero);
        var terms = Graph.Order(model.WrittenDrift).Where(term => term.Op != Op.Add && term.HasState);
        return isInNoise || isMoved || (node.IsJump && Graph.Order(terms).Contains(node));
    }

    /// <summary>A switch, and the speeds of its switching function below and above 0.</summary>
    private sealed record Crossing(Expr Switch, Expr Below, Expr Above)
    {
        public Expr Imminence => E(If(IsCarriedAcross, Speed / Abs(Gap), 0));

        private Expr Gap => Switch.SwitchingFunction;

        private Condition IsCarriedAcross => Below * Above > 0;

        private Expr Faster => Max(Abs(Below), Abs(Above));

        private Expr Speed => Min(Faster, LongestCrossing * Min(Abs(Below), Abs(Above)));

        /// <summary>A kink stays sharp at first, for the law may start on it, as on that of max(variance, 0).</summary>
        public Expr Ramp(double time)
        {
            var isSpread = Switch.IsJump ? IsCarriedAcross : IsCarriedAcross & (Time > Reach * time);
            return If(isSpread, Spread(width: time * Speed), Switch);
        }

        private Expr Spread(Expr width)
        {
            var step = Algebra.Apply(Op.NormalCdf, Gap / width);
            var positivePart = Gap * step + width * Exp(-0.5 * Pow(Gap / width, 2)) / Math.Sqrt(Math.Tau);
            return Switch.Op switch
            {
                Op.Abs => 2 * positivePart - Gap,
                Op.Max => Switch.Right + positivePart,
                Op.Min => Switch.Left - positivePart,
                _ => step,
            };
        }
    }
}
