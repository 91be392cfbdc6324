using LanguageExt;
using LanguageExt.Common;
using McCub.Expressions;
using McCub.Folding;
using McCub.Models;
using McCub.Workbench;
using static System.FormattableString;

namespace McCub;

/// <summary>Densities on grids. Every point is an output of one solve.</summary>
public static class Densities
{
    // Along each axis of a grid in one state, and in two.
    private const int PointsOfCurve = 101;
    private const int PointsOfMap = 41;

    // What the eye can see, as a share of the peak; and what it sees in a map, which a sample reaches too.
    private const double Visible = 1e-3;
    private const double VisibleInMap = 1e-2;

    // A density's peak is about this, or more, over the length of its extent.
    private const double Peak = 2.5;

    // A density vanishes at an edge if it falls to this share over the last three quarters of a spacing.
    private const double Vanishing = 0.8;

    /// <summary>
    /// The marginal density of one or two states. Without a tolerance, it has three digits of its peak, or two.
    /// </summary>
    /// <param name="problem">The problem. Its own outputs are not computed.</param>
    /// <param name="axes">The states by name, with their places; an axis with no values is chosen from the law.</param>
    /// <param name="options">The options of the solve.</param>
    public static Fin<DensityGrid> DensityOn(this Problem problem, IEnumerable<Axis> axes, SolveOptions? options = null)
    {
        Axis[] asked = [.. axes];
        var given = options ?? new();
        var needsTolerance = given is { AbsoluteTolerance: null, RelativeTolerance: null, Scheme.Steps: null };
        var needsExtents = needsTolerance || asked.Any(axis => axis.Values.IsDefaultOrEmpty);
        return from recipe in problem.RecipeFor(given)
            from sound in asked.Unless(Faults(problem, asked, given))
            let states = Array.ConvertAll(sound, axis => Notation.State(axis.Name))
            from extents in needsExtents ? Extent.Of(problem, states, given) : Array.Empty<Extent>()
            let chosen = asked.Select(
                (axis, k) =>
                    axis.Values.IsDefaultOrEmpty
                        ? extents[k].Covering(problem, states[k], Points(axis, asked.Length))
                        : axis
            )
            from grid in Solve(problem, [.. chosen], needsTolerance ? ForTheEye(given, extents, recipe) : given)
            select grid;
    }

    private static int Points(Axis axis, int axes) =>
        !axis.Values.IsDefaultOrEmpty ? axis.Values.Length
        : axes == 1 ? PointsOfCurve
        : PointsOfMap;

    private static IEnumerable<Error> Faults(Problem problem, Axis[] axes, SolveOptions options)
    {
        var states = problem.Model.States.Select(state => $"{state}").ToList();
        if (axes.Length is not (1 or 2) || axes.DistinctBy(axis => axis.Name).Count() < axes.Length)
        {
            yield return new InvalidInput("a density is of one state, or of two different ones");
        }

        foreach (var axis in axes.Where(axis => !states.Contains(axis.Name)))
        {
            yield return new InvalidInput(
                $"a density is asked of '{axis.Name}', which is no state; the states are {string.Join(", ", states)}"
            );
        }

        foreach (var axis in axes.Where(axis => !axis.Values.IsDefault && !axis.Values.All(double.IsFinite)))
        {
            yield return new InvalidInput($"the places of '{axis.Name}' must be finite");
        }

        var times = options.Times.Append(problem.Horizon).Distinct().Count();
        var values = axes.Aggregate((double)times, (size, axis) => size * Points(axis, axes.Length));
        if (values > DensityGrid.MaxValues)
        {
            yield return new LimitExceeded(
                Invariant(
                    $"the density has {values} values, more than the limit of {DensityGrid.MaxValues}; use fewer points or times"
                )
            );
        }
    }

    private static SolveOptions ForTheEye(SolveOptions options, Extent[] extents, Recipe recipe)
    {
        var share = recipe.IsRandom || extents.Length > 1 ? VisibleInMap : Visible;
        return options with
        {
            RelativeTolerance = share,
            AbsoluteTolerance = extents.Aggregate(share, (tolerance, extent) => tolerance * Peak / extent.Length),
        };
    }

    private static Fin<DensityGrid> Solve(Problem problem, Axis[] axes, SolveOptions options)
    {
        var places = Array.ConvertAll(axes, axis => PlacesOf(problem, axis));
        Place[][] points = places is [var rows, var columns]
            ? [.. from a in rows from b in columns select new[] { a, b }]
            : [.. places[0].Select(a => new[] { a })];
        var probed = points.SelectMany(point =>
            IsOnEdge(point) ? [Inside(point, 0.25), Inside(point, 1)] : new[] { point }
        );
        var outputs = probed.DistinctBy(NameOf).Select(point => new Output(NameOf(point), FormulaOf(point)));
        return (problem with { Outputs = [.. outputs] })
            .Solve(options with { Times = options.Times.Add(problem.Horizon) })
            .Map(solution => Gather(solution, [.. solution.Series.Select(AtPoints)]));

        Snapshot AtPoints(Snapshot snapshot)
        {
            var found = snapshot.Outputs.ToDictionary(estimate => estimate.Name);
            return snapshot with { Outputs = [.. points.Select(At)] };

            // The kernel is signed, and 0 is nearer to the truth than a negative value.
            Estimate At(Place[] point) =>
                IsOnEdge(point)
                    ? OnEdge(NameOf(point), At(Inside(point, 0.25)), At(Inside(point, 1)))
                    : found[NameOf(point)] with
                    {
                        Value = Math.Max(0, found[NameOf(point)].Value),
                    };
        }

        DensityGrid Gather(Solution solution, ImmutableArray<Snapshot> series)
        {
            var unknown = series
                .SelectMany(snapshot => snapshot.Outputs)
                .FirstOrDefault(estimate => estimate.Error is double.PositiveInfinity);
            var failsAtEdge = solution.Outcome == Outcome.Converged && unknown is not null;
            return new()
            {
                Axes = [.. axes],
                Series = series,
                Outcome = failsAtEdge ? Outcome.NotConverged : solution.Outcome,
                Warnings = failsAtEdge
                    ? solution.Warnings.Add(
                        $"the error of '{unknown!.Name}' is unknown, for the density jumps or is infinite at that edge"
                    )
                    : solution.Warnings,
            };
        }
    }

    /// <summary>
    /// No smoothing gives a value on an edge, but the values near it show whether the density vanishes.
    /// </summary>
    private static Estimate OnEdge(string name, Estimate near, Estimate far)
    {
        var most = near.Value + (near.Error ?? 0);
        var vanishes =
            near.Value <= Math.Max(near.Error ?? 0, Vanishing * (far.Value - (far.Error ?? 0)) - (near.Error ?? 0));
        return vanishes
            ? new(name, 0, near.Error is null ? null : most)
            : new(name, near.Value, double.PositiveInfinity);
    }

    private static Place[] PlacesOf(Problem problem, Axis axis)
    {
        var state = Notation.State(axis.Name);
        var (low, high) = problem.CircleOf(state) is not null ? Enclosure.Anything : Supports.Of(problem.Model, state);
        var spacing = Math.Min(
            (axis.Values.Max() - axis.Values.Min()) / Math.Max(axis.Values.Length, PointsOfCurve),
            (high - low) / PointsOfCurve
        );
        return
        [
            .. axis.Values.Select(at => new Place(
                state,
                at,
                at == low ? spacing
                    : at == high ? -spacing
                    : 0
            )),
        ];
    }

    private static bool IsOnEdge(Place[] point) => point.Any(place => place.Inwards != 0);

    private static Place[] Inside(Place[] point, double share) =>
        Array.ConvertAll(point, place => new Place(place.State, place.At + share * place.Inwards, 0));

    private static string NameOf(Place[] point) =>
        "density at " + string.Join(", ", point.Select(place => Invariant($"{place.State} = {place.At}")));

    private static Expr FormulaOf(Place[] point)
    {
        var densities = Array.ConvertAll(point, place => Notation.Density(place.State, place.At));
        return densities is [var a, var b] ? Notation.E(Nodes.Binary(Op.Joint, a.Left, b.Left)) : densities[0];
    }

    /// <summary>A value of a state; and if that is an edge of its law, a step from there into the law.</summary>
    private sealed record Place(Expr State, double At, double Inwards);
}
