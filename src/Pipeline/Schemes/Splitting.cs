using LanguageExt;
using McCub.Models;
using McCub.Switches;
using static McCub.Steps;

namespace McCub.Schemes;

/// <summary>
/// Ninomiya and Victoir's splitting, recombined after each noise: a symmetric cubature of degree 5, and so of order 2.
/// </summary>
internal sealed class Splitting : IBuiltInScheme
{
    private const int Order = 2;
    private const int Degree = 5;

    // Runs of fewer steps say nothing of a drift with a kink or a jump.
    private const int StepsAtSwitch = 8;

    /// <summary>
    /// A run smooths a switch in the drift over a step's reach, sqrt(h), whose third power is the bias.
    /// </summary>
    public static Expansion OfBlurredSwitch { get; } = Expansion.Powers(1.5, gap: 0.5);

    /// <summary>It wins by extrapolation, for which the steps must be uniform. Only it can follow pair means.</summary>
    public bool Suits(Request request) =>
        request.Given.Method == Method.Splitting
        || (request is { IsOpen: true, Model.HasPairs: true } && request.Given.Reduction != Reduction.None)
        || (
            request is { IsOpen: true, IsRefined: true, IsRecombined: true }
            && request.Given is { Spacing: null or Spacing.Uniform, Gamma: null }
        );

    public IEnumerable<string> Clashes(Scheme given)
    {
        if (given.Order is not (null or Order))
        {
            yield return $"splitting is of order {Order}, so another order clashes with it; leave it out";
        }

        if (given.Degree is not (null or Degree))
        {
            yield return $"splitting is of degree {Degree}, so another degree clashes with it; leave it out";
        }

        if (given.Reduction == Reduction.None)
        {
            yield return "splitting recombines or samples, so the reduction 'none' clashes with it; leave it out";
        }

        foreach (var clash in new SampledTree().Clashes(given))
        {
            yield return clash;
        }
    }

    public Fin<ChosenScheme> Choose(Request request)
    {
        var model = request.Model;
        var isSampled = request.Given.Reduction == Reduction.Sample || (model.HasPairs && !request.IsRecombined);
        var description = request.Given.WithSpacing(Spacing.Uniform) with
        {
            Method = Method.Splitting,
            Order = Order,
            Degree = Degree,
            Reduction = isSampled ? Reduction.Sample : Reduction.Recombine,
        };
        var recipe = isSampled ? Sampled() : Recombined(model);
        return isSampled && model.HasNoisyEdge()
            ? SampledTree.ByEuler(request)
            : KernelSmoothing
                .Of(model, width: 1)
                .Drift(Calculus.Stratonovich)
                .Map(_ => new ChosenScheme(recipe.SpacedAs(description), description));
    }

    /// <summary>A noise with pair means is not symmetric in time.</summary>
    private static Recipe Recombined(Model model)
    {
        var expansion =
            model.HasOnlyBlurredSwitches() ? OfBlurredSwitch
            : model.HasJumpOfRegime() ? Expansion.Powers(1)
            : model.IsRoughWithinSteps() || model.Diffusion.Any(field => field.Any(v => v.HasPair))
                ? Expansion.Powers(Order)
            : Expansion.Even;
        return new(expansion, at => Wrap(at).Then(Split(at)))
        {
            FewestSteps =
                expansion.Order < Order || (expansion.IsEven && KernelSmoothing.Switches(model).Any())
                    ? StepsAtSwitch
                    : 2,
            Branching = MaxPoints,
        };
    }

    private static Recipe Sampled() =>
        new(Expansion.Powers(Order), SplitSample)
        {
            Start = at => Draw(at.Model, at.Nodes, at.Seed),
            NodeUse = NodeUse.Sample,
            FewestSteps = 2,
        };
}
