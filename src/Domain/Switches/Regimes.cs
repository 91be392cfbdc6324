using McCub.Assumptions;
using McCub.Expressions;
using McCub.Models;
using static McCub.Notation;

namespace McCub.Switches;

/// <summary>
/// Kinks and jumps that all members meet at once, as at a threshold of a mean. A run's noise would round their time to
/// its steps, and finer runs often round it alike, so that they agree and are wrong. Spread over a step, such a change
/// of regime has a bias in whole powers of that step instead.
/// </summary>
internal static class Regimes
{
    // Each costs a few passes over the model.
    private const int MostSwitches = 32;

    // The faster side sets a ramp's width, but the slower one must cross that within this many steps.
    private const double LongestCrossing = 4;

    public static bool HasJumpOfRegime(this Model model) => Switches(model).Any(node => node.IsJump);

    /// <summary>Each change of regime, spread like a normal law whose deviation is this time.</summary>
    public static Dictionary<Expr, Expr> Ramps(Model model, double time) =>
        Crossings(model).ToDictionary(crossing => crossing.Switch, crossing => crossing.Ramp(time));

    /// <summary>For each change of regime, one over the time that the law is away from it.</summary>
    public static Expr[] Imminences(Model model) => [.. Crossings(model).Select(crossing => crossing.Imminence)];

    private static IEnumerable<Crossing> Crossings(Model model) =>
        from node in Switches(model)
        let g = node.SwitchingFunction
        let speed = model.Speed(g)
        where Derivatives.AreKnown([speed]) && !speed.HasPair
        select new Crossing(node, SameThreshold.Mixed(speed, g, 0), SameThreshold.Mixed(speed, g, 1));

    /// <summary>A switch that guards a root, a pole or an overflow must stay sharp.</summary>
    private static IEnumerable<Expr> Switches(Model model)
    {
        var nodes = Graph.Surface(model.Coefficients);
        var switches = nodes.FindAll(node => node is { IsSwitch: true, IsOfTimeAlone: false, HasPair: false });
        if (switches.Count == 0 || model.Noises == 0)
        {
            return [];
        }

        Expr[] random = [.. model.RandomStates().Select(k => model.States[k])];
        var shields = nodes.Where(node => node.IsGated && Graph.Surface([node]).Exists(part => part.MayOverflow));
        var guards = Graph.Surface(nodes.SelectMany(Poles.Critical)).Where(node => !node.IsJump);
        return switches
            .Except(guards.Concat(Graph.Surface(shields)))
            .Where(node => !Graph.Surface([node]).Intersect(random).Any())
            .Take(MostSwitches);
    }

    /// <summary>A switch, and the speeds of its switching function below and above 0.</summary>
    private sealed record Crossing(Expr Switch, Expr Below, Expr Above)
    {
        public Expr Imminence => E(If(IsCarriedAcross, Speed / Abs(Gap), 0));

        private Expr Gap => Switch.SwitchingFunction;

        private Condition IsCarriedAcross => Below * Above > 0;

        private Expr Faster => Max(Abs(Below), Abs(Above));

        private Expr Speed => Min(Faster, LongestCrossing * Min(Abs(Below), Abs(Above)));

        public Expr Ramp(double time) => If(IsCarriedAcross, Spread(width: time * Speed), Switch);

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
