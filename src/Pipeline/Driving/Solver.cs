using System.Diagnostics;
using LanguageExt;
using McCub.Driving;
using McCub.Expressions;
using McCub.Folding;
using McCub.Kernels;
using McCub.Models;
using McCub.Solving;

namespace McCub;

/// <summary>The short way from a model to numbers.</summary>
public static class Solver
{
    /// <summary>Solves a problem to the default tolerance.</summary>
    public static Fin<Solution> Solve(this Problem problem) => problem.Solve(new SolveOptions());

    /// <summary>Solves a problem to a tolerance, or runs one scheme if the options fix its steps.</summary>
    public static Fin<Solution> Solve(this Problem problem, SolveOptions options) =>
        Timed(() => Plan.Of(problem, options));

    /// <summary>Solves a problem with your own scheme: to a tolerance, or once if the options fix its steps.</summary>
    public static Fin<Solution> Solve(this Problem problem, Recipe recipe, SolveOptions options) =>
        Timed(() => Plan.Of(problem, recipe, options));

    /// <summary>
    /// One output at the horizon, within tolerance x (1 + |value|). If that is out of reach in a minute, the
    /// estimate is the best one found, and its error says so.
    /// </summary>
    public static Fin<Estimate> Solve(this Model model, Expr output, double horizon, double tolerance) =>
        new Problem(model, horizon, [new Output("output", output)])
            .Solve(new SolveOptions { AbsoluteTolerance = tolerance, RelativeTolerance = tolerance })
            .Map(solution => solution.Outputs[0]);

    /// <summary>The built-in recipe that a solve with these options begins with. Nothing is run.</summary>
    public static Fin<Recipe> RecipeFor(this Problem problem, SolveOptions options) =>
        Plan.Of(problem, options).Map(plan => plan.Recipe);

    /// <summary>
    /// The value of a formula of expectations on a frontier of the model, with no smoothing. Expectations are those
    /// of the nodes' law, with the weights scaled to sum to 1.
    /// </summary>
    public static Fin<double> Evaluate(this Model model, Expr output, Frontier frontier)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(frontier.Nodes.Dimension, model.States.Length, nameof(frontier));
        var problem = new Problem(model, 1, [new Output(Printer.Brief(output), output)]);
        string[] ofPaths = Integrals.OccurIn([output])
            ? ["a frontier has no paths to integrate along; solve a problem with this output"]
            : [];
        return from posed in problem.Unless(problem.Faults.Concat(ofPaths).Select(fault => new InvalidInput(fault)))
            from readings in new OutputReader(posed, []).Read(frontier, Workers.All)
            select readings[0];
    }

    /// <summary>The time of a solve includes that of choosing its scheme.</summary>
    private static Fin<Solution> Timed(Func<Fin<Plan>> choose)
    {
        var clock = Stopwatch.StartNew();
        return choose()
            .Bind(plan => Run(plan).Match<Fin<Solution>>(solution => solution, error => plan.Framing.Failure(error)));

        Fin<Solution> Run(Plan plan) =>
            plan.Options.Scheme.Steps is { } steps
                ? FixedSteps.Solve(plan, steps).Map(answer => answer.ToSolution(Outcome.FixedSteps, clock.Elapsed))
                : SolveLoop.Solve(plan, clock);
    }
}
