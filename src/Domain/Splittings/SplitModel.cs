using LanguageExt;
using McCub.Expressions;

namespace McCub.Splittings;

/// <summary>One substep of a splitting: a noise, and the share of the step for which it acts.</summary>
internal sealed record NoiseTurn(int Noise, double Share);

/// <summary>A model's generator as a sum of parts that can each be followed alone: a drift, and the noises.</summary>
/// <param name="Model">The model.</param>
/// <param name="Drift">What the noises leave over. Without edges it is the Stratonovich drift.</param>
/// <param name="Noises">The noises, in the model's order.</param>
internal sealed record SplitModel(Model Model, ImmutableArray<Expr> Drift, ImmutableArray<Noise> Noises)
{
    public static Fin<SplitModel> Of(Model model)
    {
        ImmutableArray<Noise> noises = [.. model.Diffusion.Select(field => Noise.Of(model.States, field))];
        return model.Drift(Calculus.Stratonovich).Map(_ => new SplitModel(model, LeftOver(model, noises), noises));
    }

    /// <summary>
    /// A noise's generator is g U^2 / 2. In Ito's form that has the drift g (U U) / 2, and in Stratonovich's it has
    /// -(U g) U / 4.
    /// </summary>
    private static ImmutableArray<Expr> LeftOver(Model model, ImmutableArray<Noise> noises)
    {
        var taken = noises
            .Select(noise => model.Calculus == Calculus.Ito ? InIto(noise) : InStratonovich(noise))
            .ToList();
        return [.. model.WrittenDrift.Select((b, k) => b - Algebra.Sum(taken.Select(drift => drift[k])))];

        Expr[] InIto(Noise noise)
        {
            var g = noise.HasEdge ? Algebra.Root(noise.Variance[0], 1) : 1;
            return
            [
                .. Derivatives.Along(noise.Direction, model.States, noise.Direction).Select(bend => 0.5 * g * bend),
            ];
        }

        static Expr[] InStratonovich(Noise noise) =>
            [.. noise.Direction.Select(u => noise.HasEdge ? -0.25 * noise.Variance[1] * u : 0)];
    }

    /// <summary>
    /// The noises of one step, in an order that reads the same backwards. Those that commute with each other stand
    /// in the middle, once each, and the others have half of the step on either side. The dearest get the middle.
    /// </summary>
    public ImmutableArray<NoiseTurn> Turns()
    {
        List<int> middle = [];
        List<int> outer = [];
        foreach (var i in Enumerable.Range(0, Noises.Length).OrderByDescending(Cost))
        {
            (middle.TrueForAll(j => Commute(Noises[i], Noises[j])) ? middle : outer).Add(i);
        }

        var halves = outer.ConvertAll(i => new NoiseTurn(i, 0.5));
        return [.. Enumerable.Reverse(halves), .. middle.Select(i => new NoiseTurn(i, 1)), .. halves];

        int Cost(int i) =>
            (Noises[i].HasEdge ? 1 : 0) + (ClosedFlow.TryFind(Model.States, Noises[i].Direction, 1, out _) ? 0 : 1);
    }

    /// <summary>Whether the order of two noises' substeps makes no difference, as far as formulas show.</summary>
    private bool Commute(Noise a, Noise b)
    {
        if (a.Formulas.Concat(b.Formulas).Any(formula => formula.MeanDepth > 0 || formula.HasPair))
        {
            return false;
        }

        var ab = Derivatives.Along(b.Direction, Model.States, a.Direction);
        var ba = Derivatives.Along(a.Direction, Model.States, b.Direction);
        var isSmooth = Derivatives.AreKnown(ab.Concat(ba)) && !Graph.HasSwitch(a.Formulas.Concat(b.Formulas));
        return isSmooth && ab.Zip(ba, AreEqual).All(equal => equal) && Keeps(a, b) && Keeps(b, a);

        bool Keeps(Noise moving, Noise other) =>
            Derivatives.Along(other.Variance, Model.States, moving.Direction).All(rate => rate.IsZero);
    }

    private static bool AreEqual(Expr a, Expr b)
    {
        var (p, x) = Algebra.Split(a);
        var (q, y) = Algebra.Split(b);
        return x == y && Math.Abs(p - q) <= 1e-14 * Math.Abs(p);
    }
}
