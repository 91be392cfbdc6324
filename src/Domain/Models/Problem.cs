using McCub.Expressions;
using McCub.Models;
using static System.FormattableString;

namespace McCub;

/// <summary>A model with what is asked of it: the content of a model file.</summary>
/// <param name="Model">The dynamics and the initial law.</param>
/// <param name="Horizon">
/// The final time; or infinity, for the state of rest that the initial law leads to.
/// </param>
/// <param name="Outputs">The quantities to compute.</param>
public sealed record Problem(Model Model, double Horizon, ImmutableArray<Output> Outputs)
{
    /// <summary>A problem whose outputs are any sequence, such as an F# list.</summary>
    public Problem(Model model, double horizon, IEnumerable<Output> outputs)
        : this(model, horizon, outputs.ToImmutableArray()) { }

    /// <summary>A title for tables and plots, or the empty text.</summary>
    public string Title { get; init; } = "";

    /// <summary>
    /// The time of the initial law. Formulas, output times and results have the model's own time, while a recipe's
    /// steps count from 0, on a model whose time has been moved to match.
    /// </summary>
    public double Start { get; init; }

    /// <summary>The states that are angles.</summary>
    public ImmutableArray<Circle> Circles { get; init; } = [];

    /// <summary>The densities and quantiles in the outputs, and their parts.</summary>
    internal List<Expr> LawStatistics =>
        Graph.Order(Outputs.Select(output => output.Formula)).FindAll(node => node.IsOfLaw);

    /// <summary>The circle on which a formula lies, if it is an angle.</summary>
    internal Circle? CircleOf(Expr state) => Circles.FirstOrDefault(circle => circle.State == state);

    /// <summary>Why the problem cannot be solved, found as they are asked for. A well-posed one has none.</summary>
    internal IEnumerable<string> Faults => ModelFaults.OfProblem(this);

    /// <summary>Whether the model or an output has a kernel that does not separate.</summary>
    internal bool HasPairs => Model.HasPairs || Outputs.Any(output => output.Formula.HasPair);

    private ImmutableArray<Output> OutputsOrNone => Outputs.IsDefault ? [] : Outputs;

    /// <summary>Whether the other has the same model, times, title, circles and outputs, in the same order.</summary>
    public bool Equals(Problem? other) =>
        other is not null
        && Model == other.Model
        && Horizon.Equals(other.Horizon)
        && Start.Equals(other.Start)
        && Title == other.Title
        && Circles.SequenceEqual(other.Circles)
        && OutputsOrNone.SequenceEqual(other.OutputsOrNone);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Model, Horizon, Title, OutputsOrNone.Length);

    /// <summary>
    /// The well-posed problem as schemes take it: from time 0, and with its integrals as last states.
    /// </summary>
    internal Problem InElapsedTime()
    {
        var plain = Integrals.AsStates(this);
        return Start == 0
            ? plain
            : plain with
            {
                Model = plain.Model.WithCoefficients(Moved),
                Start = 0,
                Horizon = Horizon - Start,
                Outputs = [.. plain.Outputs.Select(output => output with { Formula = Moved(output.Formula) })],
            };

        Expr Moved(Expr formula) => Graph.Everywhere(formula, node => node == Notation.Time ? node + Start : node);
    }

    /// <summary>The title, outputs, horizon and model on one line. A long one is cut short.</summary>
    public override string ToString()
    {
        var title = string.IsNullOrEmpty(Title) ? "" : $"{Title}: ";
        var outputs = OneLine.Join(", ", OutputsOrNone.Select(output => output.Name).DefaultIfEmpty("no output"));
        return OneLine.Of(Invariant($"{title}{outputs} at time {Horizon} of the {Model}"));
    }
}
