using LanguageExt;
using McCub.Folding;
using McCub.Models;
using McCub.Sampling;

namespace McCub.Solving;

/// <summary>Folds a plan's recipe at one resolution, and reads its frontiers at the output times.</summary>
internal static class Runner
{
    /// <summary>One run, or all replicas of a random one.</summary>
    public static Fin<Run> Execute(this Plan plan, Resolution at, OutputReader reader, Tracker tracker)
    {
        var count = plan.Recipe.IsRandom ? Scheme.Replicas : 1;
        var replicas = plan.Workers.Map(count, replica => Fold(plan, OfReplica(plan, at, replica), reader, tracker));
        return replicas.AllOrFirstError().Bind(runs => Join(plan, runs));
    }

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

    private static Fin<Run> Fold(Plan plan, Resolution at, OutputReader reader, Tracker tracker)
    {
        var scheme = plan.Recipe.Step(at).Then((frontier, _) => Checked(frontier));
        return from start in Checked(plan.Recipe.Start(at))
            from started in start.SelfStart(at.Partition, scheme, plan.Recipe.Lookback)
            from stops in at
                .Partition.Scan(started, scheme)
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
            };

        // A user's step need not watch the cancellation, nor return what the outputs can be read from.
        Fin<Frontier> Checked(Frontier frontier) =>
            at.Options.Cancellation.IsCancellationRequested
                ? new Interrupted()
                : frontier.Unless(Misfits(plan, frontier));

        Fin<Stop> Read(Frontier frontier, int step)
        {
            var passing = new Stop([], tracker.At(frontier, step, at.Partition.Steps, plan.Workers), frontier.Ledger);
            return plan.Times.BinarySearch(frontier.Time) < 0
                ? passing
                : reader.Read(WithPartners(frontier), plan.Workers).Map(values => passing with { Readings = [values] });
        }

        // A cloud that has just branched is too large to be summed over in pairs.
        Frontier WithPartners(Frontier frontier) =>
            plan is { Problem.HasPairs: true, Recipe.NodeUse: NodeUse.Budget } && frontier.Partners is null
                ? frontier with
                {
                    Partners = frontier.Nodes.Recombine(at.Nodes, options: at.Options),
                }
                : frontier;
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

    /// <summary>What is taken from one frontier: readings at an output time, and a waypoint where one is due.</summary>
    private sealed record Stop(double[][] Readings, Waypoint[] Waypoints, Ledger Ledger);
}
