using LanguageExt;
using McCub.Models;
using McCub.Switches;
using static McCub.Steps;

namespace McCub.Schemes;

/// <summary>The baseline: interacting Euler-Maruyama particles, of order 1.</summary>
internal sealed class ParticleSystem : IBuiltInScheme
{
    /// <summary>No cubature has Ito's reading of a noise that jumps.</summary>
    public bool Suits(Request request) =>
        request.Given.Method == Method.Particles
        || (
            request is { IsOpen: true, Given.Reduction: null, Model.Calculus: Calculus.Ito }
            && KernelSmoothing.Of(request.Model, width: 1).HasJumpingNoise()
        );

    public IEnumerable<string> Clashes(Scheme given)
    {
        if (given.Order is not null)
        {
            yield return "particles have no mean curve, so an order clashes with them; leave it out";
        }

        if (given.Degree is not null)
        {
            yield return "particles use no cubature formula, so a degree clashes with them; leave it out";
        }

        if (given.Reduction is not null)
        {
            yield return "particles are never reduced, so a reduction clashes with them; leave it out";
        }

        if (given.Nodes < Scheme.FewestRandomNodes)
        {
            yield return $"at least {Scheme.FewestRandomNodes} particles are needed for a standard error; "
                + "give more nodes";
        }
    }

    public Fin<ChosenScheme> Choose(Request request)
    {
        var recipe = new Recipe(Expansion.Powers(1), at => EulerMaruyama(at.Model, at.Seed, at.Options))
        {
            Start = at => DrawIndependently(at.Model, at.Nodes, at.Seed),
            NodeUse = NodeUse.Particles,
            FewestSteps = 2,
        };
        var description = request.Given.WithSpacing(Spacing.Uniform) with { Method = Method.Particles };
        return request.Model.Drift(Calculus.Ito).Map(_ => new ChosenScheme(recipe.SpacedAs(description), description));
    }
}
