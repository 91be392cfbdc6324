using LanguageExt;
using McCub.Solutions;
using static System.FormattableString;

namespace McCub;

/// <summary>Why a solve ended.</summary>
public enum Outcome
{
    /// <summary>Every output is within its tolerance.</summary>
    Converged,

    /// <summary>A fixed number of steps ran as asked, so no tolerance applies.</summary>
    FixedSteps,

    /// <summary>The tolerance was not reached. The errors still hold, and the warnings say what limits them.</summary>
    NotConverged,

    /// <summary>The solve was cancelled, and this is the best answer so far.</summary>
    Interrupted,
}

/// <summary>The outputs at one time.</summary>
/// <param name="Time">The time.</param>
/// <param name="Outputs">One estimate for each output of the problem.</param>
public sealed record Snapshot(double Time, ImmutableArray<Estimate> Outputs)
{
    /// <summary>Whether the times and all estimates are equal.</summary>
    public bool Equals(Snapshot? other) =>
        other is not null && Time.Equals(other.Time) && Outputs.AsSpan().SequenceEqual(other.Outputs.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, Outputs.AsSpan().Length);
}

/// <summary>The result of a solve.</summary>
public sealed class Solution : IEquatable<Solution>
{
    private const int MostPrinted = 4;

    private readonly Lazy<Fin<ISolvedLaw>> law;
    private readonly Lazy<Recipe> recipe;

    internal Solution(Scheme scheme, Recipe recipe, Func<Fin<ISolvedLaw>> law)
    {
        this.law = new(law);
        this.recipe = new(recipe);
        Scheme = scheme;
    }

    /// <summary>A solution that was stored. It is made again if its law or its recipe is asked for.</summary>
    internal Solution(Scheme scheme, Func<Fin<Solution>> solveAgain)
    {
        Lazy<Fin<Solution>> again = new(solveAgain);
        law = new(() => again.Value.Bind(static solution => solution.law.Value));
        recipe = new(() => again.Value.ThrowIfFail().Recipe);
        Scheme = scheme;
    }

    /// <summary>The outputs at the horizon, in the problem's order.</summary>
    public ImmutableArray<Estimate> Outputs { get; internal init; }

    /// <summary>The outputs at each of <see cref="SolveOptions.Times"/>, in order of time.</summary>
    public ImmutableArray<Snapshot> Series { get; internal init; }

    /// <summary>Why the solve ended.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>The scheme of the finest run, with every choice that applies to it filled in.</summary>
    public Scheme Scheme { get; }

    /// <summary>What was run. Change a part of it with <c>with</c>, and solve again.</summary>
    public Recipe Recipe => recipe.Value;

    /// <summary>The most nodes that the finest run held at once.</summary>
    public int PeakNodes { get; internal init; }

    /// <summary>What the user should know: truncated or dropped weight, a low order, what limits accuracy.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>How long the solve took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The output of this name at the horizon.</summary>
    public Estimate this[string name] =>
        Outputs.FirstOrDefault(output => output.Name == name)
        ?? throw new KeyNotFoundException($"There is no output named '{name}'.");

    /// <summary>Whether all results are equal. The time taken and the recipe's functions do not count.</summary>
    public static bool operator ==(Solution? left, Solution? right) => Equals(left, right);

    /// <summary>Whether any result differs.</summary>
    public static bool operator !=(Solution? left, Solution? right) => !Equals(left, right);

    /// <summary>
    /// A further output at the horizon, read off the runs that gave the others. Its error is measured as theirs, but
    /// nothing is refined for it, so it may be above the tolerance.
    /// </summary>
    public Fin<Estimate> Evaluate(Expr formula) => law.Value.Bind(solved => solved.Evaluate(formula));

    /// <summary>
    /// Weighted points for the law at the horizon. They are one fine run's, and have no error estimate.
    /// </summary>
    public Fin<Cloud> FinalNodes() => law.Value.Bind(solved => solved.FinalNodes());

    /// <summary>The paths of independent members in the solved mean field, drawn with the scheme's seed.</summary>
    public Fin<MemberPaths> Paths(int count) => law.Value.Bind(solved => solved.Paths(count));

    /// <inheritdoc cref="operator =="/>
    public bool Equals(Solution? other) =>
        other is not null
        && Outputs.SequenceEqual(other.Outputs)
        && Series.SequenceEqual(other.Series)
        && Outcome == other.Outcome
        && Scheme == other.Scheme
        && PeakNodes == other.PeakNodes
        && Warnings.SequenceEqual(other.Warnings);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Solution);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Outputs[0], Outcome, Scheme);

    /// <summary>The outcome, the first outputs, and whether there are warnings.</summary>
    public override string ToString()
    {
        var outputs = string.Join(", ", Outputs.Take(MostPrinted).Select(output => $"{output.Name} = {output}"));
        var more = Outputs.Length > MostPrinted ? Invariant($" and {Outputs.Length - MostPrinted} more") : "";
        var warned = Warnings.IsEmpty ? "" : " (see its warnings)";
        return $"{Outcome}: {outputs}{more}{warned}".ReplaceLineEndings(" ");
    }

    /// <summary>The same results without the runs, which are made again if the law is asked for.</summary>
    internal Solution Forgetting(Func<Fin<Solution>> solveAgain) =>
        new(Scheme, Recipe, () => solveAgain().Bind(static again => again.law.Value))
        {
            Outputs = Outputs,
            Series = Series,
            Outcome = Outcome,
            PeakNodes = PeakNodes,
            Warnings = Warnings,
            Elapsed = Elapsed,
        };
}
