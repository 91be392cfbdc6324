using LanguageExt;
using static McCub.Steps;

namespace McCub.Schemes;

/// <summary>The paper's algorithms with one random path for each node, whose cost hardly grows with states.</summary>
internal sealed class SampledTree : IBuiltInScheme
{
    public bool Suits(Request request) => true;

    public IEnumerable<string> Clashes(Scheme given) =>
        given is { Reduction: Reduction.Sample, Nodes: < Scheme.FewestRandomNodes }
            ? [$"a sampled tree needs at least {Scheme.FewestRandomNodes} nodes to estimate its means; give more nodes"]
            : [];

    // Only degree 7 lists its paths, and so limits the noises.
    public Fin<ChosenScheme> Choose(Request request) =>
        from tree in PaperMethod.Choose(request, Reduction.Sample, bestDegree: 5)
        from listed in Cubature.Of(tree.Degree, tree.Degree == 7 ? request.Model.Noises : 0)
        let recipe = new Recipe(tree.Expansion, at =>
            Sample(at.Model, tree.Degree, tree.Curve(at), at.Partition, at.Seed, at.Options)
        )
        {
            Start = at => Draw(at.Model, at.Nodes, at.Seed),
            NodeUse = NodeUse.Sample,
            FewestSteps = 2,
        }
        select tree.Complete(recipe, atEdge: recipe with { Step = EulerStep });

    /// <summary>Euler's method on the sample, which asks nothing of the means.</summary>
    public static Fin<ChosenScheme> ByEuler(Request request)
    {
        var description = request.Given.WithSpacing(Spacing.Uniform) with { Reduction = Reduction.Sample };
        var recipe = new Recipe(Expansion.Powers(1), EulerStep)
        {
            Start = at => Draw(at.Model, at.Nodes, at.Seed),
            NodeUse = NodeUse.Sample,
            FewestSteps = 2,
        };
        return request.Model.Drift(Calculus.Ito).Map(_ => PaperMethod.Euler(recipe, description));
    }

    private static Step EulerStep(Resolution at) => EulerSample(at.Model, at.Partition, at.Seed, at.Options);
}
