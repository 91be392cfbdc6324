using McCub.Expressions;
using McCub.Models;

namespace McCub.Assumptions;

/// <summary>
/// The paper's iterated brackets V[a*i] = [Vi, V[a]], order by order, with time and the means held fixed.
/// </summary>
internal sealed class Brackets(Model model, Func<Expr, Enclosure> point)
{
    private const int HighestOrder = 12;
    private const double ConstantAccuracy = 1e-15;

    // In nodes visited and entries eliminated: a second or two.
    private const long MostWork = 1_000_000;

    private readonly Basis basis = new();
    private readonly List<string> basisNames = [];
    private readonly HashSet<string> directionsSeen = [];
    private readonly Dictionary<Expr, Enclosure> constants = [];
    private long work;

    public HoermanderCondition Search()
    {
        List<Field> noises = [.. model.Diffusion.Select(NoiseField).Where(IsNew)];

        // A state without noise has a zero component in every bracket.
        var reachable = Enumerable.Range(0, model.States.Length).Count(model.HasNoise);
        IEnumerable<Field> candidates = noises;
        for (var order = 1; order <= HighestOrder; order++)
        {
            List<Field> found = [];
            foreach (var field in candidates)
            {
                if (work > MostWork)
                {
                    return Undecided($"the brackets of order {order} are too many or too long to compute");
                }

                if (order > 1 && !IsNew(field))
                {
                    continue;
                }

                found.Add(field);
                if (!TryEvaluate(field, out var value))
                {
                    return Undecided(WhyNoValue(field));
                }

                if (basis.TryAdd(value))
                {
                    basisNames.Add(field.Name);
                }

                if (basis.Rank == reachable)
                {
                    return reachable == model.States.Length ? Holds(order) : Fails();
                }
            }

            // Where all the fields vanish, so do all their brackets.
            if (found.Count == 0 || basis.Rank == 0)
            {
                return Fails();
            }

            candidates = from inner in found from outer in noises select Bracket(outer, inner);
        }

        return Undecided($"brackets of order above {HighestOrder} were not tried");
    }

    private static string WhyNoValue(Field field) =>
        Derivatives.AreKnown(field.Components)
            ? $"{field.Name} has no finite value there"
            : $"{field.Name} needs the derivative of a delegate";

    private Field NoiseField(ImmutableArray<Expr> components, int index) =>
        new($"V{index + 1}", [.. components.Select(WithNamedConstants)]);

    /// <summary>
    /// Constants that cancel in a bracket would fold into a speck of rounding that passes for a direction. As symbols
    /// they keep their bounds.
    /// </summary>
    private Expr WithNamedConstants(Expr formula) =>
        Graph.Substitute(formula, node => MayBeRounded(node) ? AsSymbol(node) : null);

    private static bool MayBeRounded(Expr node) => node.IsConstant && node.Value is not (0 or 1 or -1);

    private Expr AsSymbol(Expr constant)
    {
        var size = Math.Abs(constant.Value);
        var symbol = Nodes.Leaf(Op.State, $" {BitConverter.DoubleToInt64Bits(size)}");
        constants[symbol] = Enclosure.Around(size, ConstantAccuracy * size);
        return Math.Sign(constant.Value) * symbol;
    }

    /// <summary>[v, w] = v(w) - w(v).</summary>
    private Field Bracket(Field v, Field w)
    {
        work += Graph.Surface([.. v.Components, .. w.Components]).Count + model.States.Length;
        var vOfW = Derivatives.Along(w.Components, model.States, v.Components);
        var wOfV = Derivatives.Along(v.Components, model.States, w.Components);
        return new($"[{v.Name}, {w.Name}]", [.. vOfW.Zip(wOfV, (a, b) => a - b)]);
    }

    /// <summary>Whether a field is neither zero nor, as written, a multiple of an earlier one.</summary>
    private bool IsNew(Field field)
    {
        var terms = field.Components.Select(Algebra.Split).ToList();
        var scale = terms.Find(term => term.Factor != 0).Factor;
        if (scale == 0)
        {
            return false;
        }

        // Adding 0 turns -0, which prints differently, into 0.
        var direction = terms.Select(term => (term.Factor / scale + 0.0, term.Remainder.Id));
        return directionsSeen.Add(string.Join(' ', direction));
    }

    /// <summary>Bounds on a field's components at the point, if they are all finite.</summary>
    private bool TryEvaluate(Field field, out Enclosure[] value)
    {
        var bounds = Enclosure.Of(field.Components, BoundsOfLeaf);
        work += bounds.Count + model.States.Length * basis.Rank / 10;
        value = [.. field.Components.Select(component => bounds[component])];
        return Array.TrueForAll(value, component => component.IsBounded);
    }

    private Enclosure BoundsOfLeaf(Expr leaf) =>
        constants.TryGetValue(leaf, out var constant) ? constant
        : leaf.Op == Op.Copy ? Enclosure.Anything
        : point(leaf);

    private HoermanderCondition Holds(int order) => HoermanderCondition.Holds([.. basisNames], order);

    private HoermanderCondition Fails() => HoermanderCondition.Fails([.. basisNames], model.States.Length);

    private HoermanderCondition Undecided(string doubt) =>
        HoermanderCondition.Undecided([.. basisNames], model.States.Length, doubt);

    private sealed record Field(string Name, ImmutableArray<Expr> Components);
}
