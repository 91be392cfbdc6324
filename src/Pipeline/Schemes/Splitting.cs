using LanguageExt;
using McCub.Models;
using static McCub.Steps;

namespace McCub.Schemes;

/// <summary>
/// Ninomiya and Victoir's splitting, recombined after each noise: a symmetric cubature of degree 5, and so of order 2.
/// </summary>
internal sealed class Splitting : IBuiltInScheme
{
    private const int Order = 2;
    private const int Degree = 5;

    /// <summary>A run smooths a switch in the drift over a step's reach, sqrt(h), whose third power is the bias.</summary>
    public static Expansion OfBlurredSwitch { get; } = Expansion.Powers(1.5, gap: 0.5);

    /// <summary>It wins by extrapolation, for which the steps must be uniform.</summary>
    public bool Suits(Request request) =>
        request.Given.Method == Method.Splitting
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

        if (given.Reduction is not (null or Reduction.Recombine))
        {
            yield return "splitting always recombines, so another reduction clashes with it; leave it out";
        }
    }

    public Fin<ChosenScheme> Choose(Request request)
    {
        var expansion =
            request.Model.HasOnlyBlurredSwitches() ? OfBlurredSwitch
            : request.Model.IsRoughWithinSteps() ? Expansion.Powers(Order)
            : Expansion.Even;
        var recipe = new Recipe(expansion, at => Wrap(at).Then(Split(at)))
        {
            FewestSteps = expansion == OfBlurredSwitch ? 8 : 2,
            Branching = MaxPoints,
        };
        var description = request.Given.WithSpacing(Spacing.Uniform) with
        {
            Method = Method.Splitting,
            Order = Order,
            Degree = Degree,
            Reduction = Reduction.Recombine,
        };
        return request
            .Model.Drift(Calculus.Stratonovich)
            .Map(_ => new ChosenScheme(recipe.SpacedAs(description), description));
    }
}
