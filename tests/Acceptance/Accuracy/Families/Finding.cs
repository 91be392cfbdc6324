using System.Diagnostics;
using LanguageExt;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>How the solve of a case ended, judged against the exact values.</summary>
internal sealed record Finding(DrawnCase Case, Fin<Solution> Result, TimeSpan Elapsed)
{
    /// <summary>The time that a hunt gives a solve.</summary>
    public static TimeSpan TimeLimit { get; } = TimeSpan.FromSeconds(10);

    /// <summary>Whether the solver says that it reached the tolerance.</summary>
    public bool Converged => Result.Exists(solution => solution.Outcome == Outcome.Converged);

    /// <summary>Whether it said so within the time limit.</summary>
    public bool ConvergedInTime => Converged && Elapsed <= TimeLimit;

    /// <summary>Whether it said so although some output is certainly outside the tolerance.</summary>
    public bool ConvergedOutsideTolerance => Converged && Case.Truths.Zip(Comparisons, IsOutside).Contains(true);

    /// <summary>
    /// Whether every output has a finite value and a finite error, or the state is rightly called unstable.
    /// </summary>
    public bool HasAnswer => IsCalledUnstable || Result.Exists(solution => solution.Outputs.All(IsAnswer));

    /// <summary>Whether the state is unstable, and the solver stops short and says so.</summary>
    public bool IsCalledUnstable =>
        Case.IsUnstable
        && !Converged
        && Result.Exists(solution => solution.Warnings.Any(warning => warning.Contains("unstable state")));

    /// <summary>The largest true error as a multiple of its bound, among the outputs that have one.</summary>
    public double Use => Comparisons.Select(one => one.Use).DefaultIfEmpty(0).Max();

    /// <summary>Whether some true error is above its bound.</summary>
    public bool ExceedsBound => Use > 1;

    /// <summary>Whether some true error is above three times its bound.</summary>
    public bool IsFarOff => Use > 3;

    private IEnumerable<Comparison> Comparisons =>
        Result.Match(solution => Case.Truths.Select(truth => Compare(truth, solution[truth.Output])), _ => []);

    /// <summary>
    /// Solves a case. So that one case cannot end or stall a hunt, an exception is a failure like any other, and a
    /// solve that runs to three times its limit is cancelled.
    /// </summary>
    public static Finding Of(DrawnCase drawn, TimeSpan limit)
    {
        using var overdue = new CancellationTokenSource(3 * limit);
        var options = drawn.Options with { TimeLimit = limit, Cancellation = overdue.Token };
        var clock = Stopwatch.StartNew();
        var result = Prelude.Try(Solve).IfFail(exception => Fin<Solution>.Fail(exception));
        return new(drawn, result, clock.Elapsed);

        Fin<Solution> Solve() => new ModelText(drawn.Text).ToProblem().Bind(problem => problem.Solve(options));
    }

    private static bool IsAnswer(Estimate output) =>
        double.IsFinite(output.Value) && output.Error is { } error && double.IsFinite(error);

    private static Comparison Compare(Truth truth, Estimate output) =>
        new(
            truth.Output,
            Math.Abs(output.Value - truth.Value),
            output.Error ?? double.PositiveInfinity,
            truth.Uncertainty
        );

    private bool IsOutside(Truth truth, Comparison found) =>
        found.True > Case.Tolerance.Allowed(truth.Value, truth.Size) + truth.Uncertainty;
}
