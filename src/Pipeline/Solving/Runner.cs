using LanguageExt;
using McCub.Folding;
using McCub.Models;
using McCub.Sampling;

namespace McCub.Solving;

/// <summary>Folds a plan's recipe at one resolution, and reads its frontiers at the output times.</summary>
internal static class Runner
{
    // A solve holds dozens of runs, so each keeps no more coordinates of its last frontiers than this.
    private const int MostKept = 1 << 19;

    /// <summary>One run, or all replicas of a random one.</summary>
    public static Fin<Run> Execute(this Plan plan, Resolution at, OutputReader reader, Tracker tracker)
    {
        var replicas = plan.Workers.Map(plan.Replicas, replica =>
            Fold(plan, OfReplica(plan, at, replica), reader, tracker)
        );
        return replicas.AllOrFirstError().Bind(runs => Join(plan, runs));
    }

    /// <summary>
    /// A run of the solved plan with this one's outputs, which are right at the horizon only. It is made again if it
    /// has kept no frontiers, or has moved nodes by periods that these outputs lack.
    /// </summary>
    public static Fin<Run> Reread(
        this Plan plan,
        Plan solved,
        Run run,
        Resolution at,
        OutputReader reader,
        Tracker tracker
    ) =>
        run.Ends.Length == 0 || !plan.WrapsLike(solved)
            ? plan.Execute(at, reader, tracker)
            : run
                .Ends.Select(end => reader.Read(WithPartners(plan, at, end), plan.Workers))
                .AllOrFirstError()
                .Map(replicas =>
                    run with
                    {
                        Readings = [.. replicas.Select(last => Enumerable.Repeat(last, plan.Times.Length).ToArray())],
                    }
                );

    /// <summary>The frontiers of one replica in turn. Each may be overwritten once the next is taken.</summary>
    public static IEnumerable<Fin<Frontier>> Frontiers(this Plan plan, Resolution at, int replica) =>
        Scan(plan, OfReplica(plan, at, replica));

    /// <summary>A cloud that has just branched is too large to be summed over in pairs.</summary>
    public static Frontier WithPartners(this Plan plan, Resolution at, Frontier frontier) =>
        plan is { Problem.HasPairs: true, Recipe.NodeUse: NodeUse.Budget } && frontier.Partners is null
            ? frontier with
            {
                Partners = frontier.Nodes.Recombine(at.Nodes, options: at.Options),
            }
            : frontier;

    /// <summary>A built-in random scheme keeps no frontier but its last, so it may reuse their arrays.</summary>
    private static Resolution OfReplica(Plan plan, Resolution at, int replica) =>
        at with
        {
            Seed = Independent.Derive(plan.Options.Scheme.Seed, replica),
            Options = plan is { IsOwn: false, Recipe.IsRandom: true }
                ? at.Options with
                {
                    Buffers = new(),
                }
                : at.Options,
        };

    private static IEnumerable<Fin<Frontier>> Scan(Plan plan, Resolution at)
    {
        var scheme = plan.Recipe.Step(at).Then((frontier, _) => Checked(frontier));
        return Checked(plan.Recipe.Start(at))
            .Bind(start => start.SelfStart(at.Partition, scheme, plan.Recipe.Lookback))
            .Match(started => at.Partition.Scan(started, scheme), error => [error]);

        // A user's step need not watch the cancellation, nor return what the outputs can be read from.
        Fin<Frontier> Checked(Frontier frontier) =>
            at.Options.Cancellation.IsCancellationRequested
                ? new Interrupted()
                : frontier.Unless(Misfits(plan, frontier));
    }

    private static Fin<Run> Fold(Plan plan, Resolution at, OutputReader reader, Tracker tracker)
    {
        return from stops in Scan(plan, at)
                .Select((next, step) => next.Bind(frontier => Read(frontier, step)))
                .AllOrFirstError()
            select new Run(
                [
                    [.. stops.SelectMany(stop => stop.Readings)],
                ],
                stops[^1].Ledger
            )
            {
                Tracks =
                [
                    [.. stops.SelectMany(stop => stop.Waypoints)],
                ],
                Ends = stops[^1].Kept,
            };

        Fin<Stop> Read(Frontier frontier, int step)
        {
            var isKept = step == at.Partition.Steps && frontier.Nodes.Coordinates.Length <= MostKept / plan.Replicas;
            var waypoints = tracker.At(frontier, step, at.Partition.Steps, plan.Workers);
            var passing = new Stop([], waypoints, frontier.Ledger, isKept ? [frontier] : []);
            return plan.Times.BinarySearch(frontier.Time) < 0
                ? passing
                : reader
                    .Read(WithPartners(plan, at, frontier), plan.Workers)
                    .Map(values => passing with { Readings = [values] });
        }
    }

    private static IEnumerable<InvalidInput> Misfits(Plan plan, Frontier frontier)
    {
        var (given, states) = (frontier.Nodes.Dimension, plan.Model.States.Length);
        if (given != states)
        {
            yield return new($"the recipe's nodes have {given} coordinates, but the model has {states} states");
        }

        if (frontier.IsSample && !plan.Recipe.IsRandom)
        {
            yield return new(
                "the recipe draws its nodes at random, so its error needs replicas; "
                    + "set its NodeUse to Sample or Particles"
            );
        }
    }

    private static Fin<Run> Join(Plan plan, List<Run> replicas)
    {
        var ignoresSeed = plan.IsOwn && replicas.Count > 1 && replicas.TrueForAll(replicas[0].Repeats);
        return ignoresSeed && plan.Model.RandomStates().Length > 0
            ? new InvalidInput("all replicas of the recipe are the same, so they show no error; draw with at.Seed")
            : Run.Join(replicas);
    }

    /// <summary>
    /// What is taken from one frontier: readings at an output time, a waypoint if one is due, and the last itself.
    /// </summary>
    private sealed record Stop(double[][] Readings, Waypoint[] Waypoints, Ledger Ledger, Frontier[] Kept);
}
