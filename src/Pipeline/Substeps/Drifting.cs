using System.Diagnostics;
using LanguageExt;
using McCub.Expressions;
using McCub.Flows;
using McCub.Kernels;
using McCub.Splittings;

namespace McCub.Substeps;

/// <summary>The drift alone: one ODE for all nodes, whose means are those of the moving nodes.</summary>
internal sealed class Drifting(SplitModel split)
{
    // Nodes that stand for an atom on an edge pass it by this much at most, through rounding and ODE errors alone.
    private const double Overshoot = 1e-7;

    // Lighter nodes are allowed larger ODE errors, and may pass it by more.
    private const double NotableWeight = 1e-12;

    private static readonly Bundle[] Alone = [new(Weight: 1, Durations: [1], (_, _) => { })];

    private readonly Field field = Field.Drifting(split.Model, split.Drift);
    private readonly MeasuredMeans means = new(split.Model, split.Drift);
    private readonly Expectations truncated = new(
        [Edges.WeightBeyond(split.Model.Coefficients, Overshoot)],
        split.Model.States
    );

    public Fin<Frontier> Move(Frontier frontier, Interval interval, StepOptions options)
    {
        Transport.CheckFit(split.Model, frontier, interval);
        return (frontier.Partners is { } few && split.Model.HasPairs ? Beside(few) : Moved(frontier)).Match(
            Arrived,
            error => means.On(frontier, options.Workers).Bind(_ => Fin<Frontier>.Fail(error))
        );

        Fin<Frontier> Moved(Frontier start) =>
            field.Move(start, (_, _) => throw new UnreachableException(), interval, Alone, options);

        // Fewer nodes of the same law move along, so that only they need be partners. A lost one would mix them up.
        Fin<Frontier> Beside(Cloud partners) =>
            Moved(frontier with { Nodes = partners.Join(frontier.Nodes), Partners = partners })
                .Bind(both =>
                    both.Nodes.Count == partners.Count + frontier.Nodes.Count
                        ? Parted(both, partners.Count)
                        : Moved(frontier.ChangedTo(frontier.Nodes))
                );

        // A drift that carries weight across an edge leaves no scheme its order.
        Fin<Frontier> Arrived(Frontier moved)
        {
            var next = moved with { Time = interval.End };
            var beyond = truncated.Evaluate(next, options.Workers)[0];
            return beyond > NotableWeight ? next with { Ledger = next.Ledger.Truncating(beyond).FeelingEdges() } : next;
        }
    }

    private static Frontier Parted(Frontier both, int partners) =>
        both with
        {
            Nodes = both.Nodes.Slice(partners..),
            Partners = both.Nodes.Slice(..partners),
        };
}
