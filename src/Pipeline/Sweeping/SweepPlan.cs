using LanguageExt;
using McCub.Sweeping;
using McCub.Text;

namespace McCub;

/// <summary>A problem at every point of a grid, and how to solve them. Nothing is done until it is run.</summary>
/// <param name="Axes">The grid.</param>
/// <param name="Problem">The problem for a value of each axis. It is called from several threads.</param>
public sealed record SweepPlan(ImmutableArray<Axis> Axes, Func<ImmutableArray<double>, Fin<Problem>> Problem)
{
    /// <summary>
    /// The options of each solve. The time limit is each point's own, and times past its horizon are left out.
    /// </summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>Your own scheme for the values of the axes, or null for a built-in one.</summary>
    public Func<ImmutableArray<double>, Recipe>? Recipe { get; init; }

    /// <summary>The names of the outputs that are computed, or none for all that each point has.</summary>
    public ImmutableArray<string> Outputs { get; init; } = [];

    /// <summary>The share of the points that is solved.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>
    /// A folder that gets each point as soon as it is done, and from which those already there are read; or null.
    /// Several processes may share it. It refuses a sweep that would give other numbers.
    /// </summary>
    public string? Results { get; init; }

    /// <summary>
    /// Stands for your own functions in that folder, which cannot look into them. Change it whenever they change.
    /// </summary>
    public string Description { get; init; } = "";

    /// <summary>How many points its share has.</summary>
    public int Count => new Grid(this).Share().Length;

    /// <summary>The text that the problems come from, if they come from one.</summary>
    internal ModelText? Text { get; private init; }

    /// <summary>The plan for parameters of a model's text, or its <c>horizon</c> or <c>start</c>.</summary>
    public static Fin<SweepPlan> Of(ModelText text, IEnumerable<Axis> axes)
    {
        ImmutableArray<Axis> grid = [.. axes];

        // Setting a name that the text lacks gives the reader's own message, with its suggestion.
        var withUnknown = grid.Where(axis => !IsSettable(axis.Name))
            .Take(1)
            .Aggregate(text, (t, axis) => t.With(axis.Name, 0));
        return withUnknown.ToProblem().Map(_ => new SweepPlan(grid, ProblemAt) { Text = text });

        bool IsSettable(string name) =>
            name == Names.Horizon
            || text.Parameters.Any(parameter => parameter.Key == Names.OfSetting(name))
            || (name == Names.Start && text.With(name, -double.MaxValue).ToProblem().IsSucc);

        Fin<Problem> ProblemAt(ImmutableArray<double> values) =>
            grid.Index().Aggregate(text, (model, axis) => model.With(axis.Item.Name, values[axis.Index])).ToProblem();
    }

    /// <summary>
    /// The points, solved several at a time within <see cref="SolveOptions.Threads"/>. The work starts with the
    /// enumeration and stops with it. Points come in the grid's order, last axis fastest, each as soon as it and those
    /// before it are done. After a cancellation, the points that had an answer by then still come.
    /// </summary>
    public Fin<IEnumerable<SweepPoint>> Run() => SweepRun.Of(this).Map(run => run.Points());
}
