using System.Runtime.InteropServices;
using LanguageExt;
using McCub.Kernels;

namespace McCub.Flows;

/// <summary>Shares out the blocks of a frontier among the threads, and collects their children.</summary>
internal static class Carriage
{
    // Jobs do not depend on the thread count, and a small frontier is a single job.
    private const int BlocksPerJob = 16;

    /// <summary>The frontier with a child of each node for every bundle. Its time stays as it is.</summary>
    public static Fin<Frontier> Move(
        this Field field,
        Frontier frontier,
        MeanPath means,
        Interval interval,
        Bundle[] bundles,
        StepOptions options
    )
    {
        var count = (double)frontier.Nodes.Count * bundles.Length;
        var dimension = frontier.Nodes.Dimension;
        if (!Memory.Fits(count, dimension))
        {
            return Memory.Refusal(count, dimension, "the next frontier", "reduce the frontier between steps");
        }

        // Which nodes are negligible is judged by their share of the weight.
        var parents = frontier.Nodes.Normalised();
        var input = new StepInput(field, means, interval, parents, bundles, options)
        {
            Partners = frontier.Partners ?? parents,
        };
        var buffers = options.Buffers ?? new();
        var (coordinates, fresh) = buffers.Next(input.Children * dimension, input.KeepsWeights ? 0 : input.Children);
        var weights = input.KeepsWeights ? ImmutableCollectionsMarshal.AsArray(parents.Weights)! : fresh;
        return CarryAll(input, coordinates, weights).Map(Moved);

        Frontier Moved(CarryLoss loss)
        {
            var children = input.KeepsWeights
                ? parents.MovedTo(coordinates)
                : new Cloud(coordinates, weights).WithoutEmptyPoints();
            return frontier with
            {
                Ledger = loss.AddedTo(frontier.Ledger),
                Nodes = frontier.Nodes.IsNormalised ? children : children.WithMass(frontier.Nodes.Mass),
            };
        }
    }

    private static Fin<CarryLoss> Carry<V>(StepInput input, int job, double[] coordinates, double[] weights)
        where V : unmanaged, ILanes<V>
    {
        using var flow = new Flow<V>(input);
        var end = Math.Min((job + 1) * BlocksPerJob, input.Blocks);
        for (var block = job * BlocksPerJob; block < end; block++)
        {
            var (bundle, place) = Math.DivRem(block, input.BlocksPerBundle);
            if (!flow.TryCarry(bundle, place * input.Width, coordinates, weights, out var failure))
            {
                return failure;
            }
        }

        return flow.Loss;
    }

    /// <summary>Only jobs after a failed one are skipped, so any number of threads reports the same failure.</summary>
    private static Fin<CarryLoss> CarryAll(StepInput input, double[] coordinates, double[] weights)
    {
        var firstFailure = int.MaxValue;
        var jobs = (input.Blocks + BlocksPerJob - 1) / BlocksPerJob;
        return CarryLoss.Total(input.Options.Workers.Map(jobs, Run));

        Fin<CarryLoss> Run(int job)
        {
            var result =
                job > firstFailure ? CarryLoss.None
                : Simd.IsWide ? Carry<Wide>(input, job, coordinates, weights)
                : Carry<Narrow>(input, job, coordinates, weights);
            firstFailure = result.IsSucc ? firstFailure : job;
            return result;
        }
    }
}
