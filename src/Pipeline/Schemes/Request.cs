using McCub.Expressions;
using McCub.Models;

namespace McCub.Schemes;

/// <summary>A well-posed problem with its options: what a scheme is chosen for.</summary>
internal sealed record Request(Problem Problem, SolveOptions Options)
{
    // The product of more rules has too few points in each.
    private const int MostDraws = 6;

    public Model Model => Problem.Model;

    /// <summary>The parts of the scheme that the user has fixed.</summary>
    public Scheme Given => Options.Scheme;

    /// <summary>Whether the scheme will be refined to a tolerance, and not run once.</summary>
    public bool IsRefined => Given.Steps is null;

    /// <summary>How many states are random.</summary>
    public int Dimension { get; } = Problem.Model.RandomStates().Length;

    /// <summary>Whether the user has left the method open, and all that only the paper's methods have.</summary>
    public bool IsOpen => Given is { Method: null, Order: null, Degree: null };

    /// <summary>
    /// Recombination serves until its monomials or its branches outgrow any budget. Resolving a kink or
    /// summing over pairs costs one state, and a line's small budgets afford more paths.
    /// </summary>
    public bool IsRecombined
    {
        get
        {
            var mostStates = (HasKinks && IsRefined) || Model.HasPairs ? 3 : 4;
            var mostPaths = Dimension <= 1 ? 5000 : 500;
            var paths = Cubature.PathCount(Given.Degree == 3 ? 3 : 5, Model.Noises);
            var isAffordable = Dimension <= mostStates && Model.Initial.Draws.Length <= MostDraws && paths <= mostPaths;
            return Given.Reduction is { } given ? given == Reduction.Recombine : isAffordable;
        }
    }

    public bool HasKinks { get; } = Graph.HasSwitch(Problem.Outputs.Select(output => output.Formula));
}
