using LanguageExt;

namespace McCub;

/// <summary>The short way from a model to numbers.</summary>
public static class Solver
{
    /// <summary>Solves a problem to a tolerance, or runs one scheme if the options fix its steps.</summary>
    public static Fin<Solution> Solve(this Problem problem, SolveOptions? options = null) =>
        throw new NotImplementedException();
}
