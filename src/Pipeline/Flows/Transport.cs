using System.Runtime.InteropServices;
using LanguageExt;

namespace McCub;

/// <summary>What carrying some nodes along their paths cost in accuracy, or why it failed.</summary>
internal readonly record struct Passage(double OdeError, double DroppedWeight, LanguageExt.Common.Error? Failure = null);

/// <summary>All that the blocks of one step share.</summary>
internal sealed record Leg(Field Field, MeanPath Means, Interval Interval, Cloud Parents, Bundle[] Bundles, StepOptions Options)
{
    public int Children { get; } = Parents.Count * Bundles.Length;

    /// <summary>Whether the children are particles, which share the array of their parents' weights and are never dropped.</summary>
    public bool KeepsWeights { get; } = Field.IsFrozen && Bundles is [{ Weight: 1 }];

    public int BlocksPerBundle { get; } = (Parents.Count + Kernel.Width - 1) / Kernel.Width;

    /// <summary>The scale against which ODE errors are measured.</summary>
    public Spread[] Spreads { get; } = Field.IsFrozen ? [] : Spread.Of(Parents);
}

/// <summary>The step behind branching, sampling and particles: predict the means, move the nodes, store the new means.</summary>
internal sealed class Transport
{
    // Jobs do not depend on the thread count, and a small frontier is a single job.
    private const int BlocksPerJob = 16;

    private readonly Field field;
    private readonly Expr[] measured;
    private readonly Expectations expectations;
    private readonly StepOptions options;

    private Transport(Field field, StepOptions options)
    {
        (this.field, this.options) = (field, options);
        measured = [.. field.Model.Means, Edges.WeightBeyond(field.Model.Coefficients)];

        // Beside a frozen field, which is evaluated once, the means are half the work.
        expectations = new Expectations(measured, field.Model.States, compiled: field.IsFrozen);
    }

    /// <summary>The step that moves each node along every bundle: by an ODE in Stratonovich form, or by Euler's method in Ito form.</summary>
    public static Step Step(Model model, Calculus calculus, Func<Interval, Bundle[]> bundles, MeanCurve curve, StepOptions? options)
    {
        var prepared = model.Drift(calculus).Map(drift => new Transport(new Field(model, drift, calculus), options ?? StepOptions.Default));
        return (frontier, interval) =>
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(frontier.Nodes.Dimension, model.States.Length, nameof(frontier));
            ArgumentOutOfRangeException.ThrowIfNotEqual(interval.Start, frontier.Time, nameof(interval));
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(interval.End, interval.Start, nameof(interval));
            return
                from transport in prepared
                from start in frontier.HasCurrentMeans ? frontier : transport.StoreMeans(frontier)
                from means in curve(model, start, interval)
                from moved in transport.Move(start, means, interval, bundles(interval))
                from next in transport.StoreMeans(moved)
                select next;
        };
    }

    private static Passage Carry<V>(Leg leg, int job, double[] coordinates, double[] weights)
        where V : unmanaged, ILanes<V>
    {
        using var flow = new Flow<V>(leg);
        var (error, dropped) = (0.0, 0.0);
        for (var block = job * BlocksPerJob; block < Math.Min((job + 1) * BlocksPerJob, leg.BlocksPerBundle * leg.Bundles.Length); block++)
        {
            var passage = flow.Carry(block / leg.BlocksPerBundle, block % leg.BlocksPerBundle * Kernel.Width, coordinates, weights);
            if (passage.Failure is not null)
            {
                return passage;
            }

            (error, dropped) = (error + passage.OdeError, dropped + passage.DroppedWeight);
        }

        return new(error, dropped);
    }

    private Fin<Frontier> Move(Frontier frontier, MeanPath means, Interval interval, Bundle[] bundles)
    {
        if (Memory.Refuse((double)frontier.Nodes.Count * bundles.Length, frontier.Nodes.Dimension, "the next frontier", "reduce the frontier between steps") is { } tooLarge)
        {
            return tooLarge;
        }

        var leg = new Leg(field, means, interval, frontier.Nodes, bundles, options);
        var (coordinates, weights) = (options.Buffers ?? new()).Next(leg.Children * frontier.Nodes.Dimension, leg.KeepsWeights ? 0 : leg.Children);
        weights = leg.KeepsWeights ? ImmutableCollectionsMarshal.AsArray(frontier.Nodes.Weights)! : weights;
        var firstFailure = int.MaxValue;

        // Only jobs after a failed one are skipped, so the failure reported is the same on any number of threads.
        var passages = options.Workers.Map((leg.BlocksPerBundle * bundles.Length + BlocksPerJob - 1) / BlocksPerJob, job =>
        {
            var passage = job > firstFailure ? new(0, 0) : Simd.IsWide ? Carry<Wide>(leg, job, coordinates, weights) : Carry<Narrow>(leg, job, coordinates, weights);
            firstFailure = passage.Failure is null ? firstFailure : job;
            return passage;
        });
        if (Array.Find(passages, passage => passage.Failure is not null) is { Failure: { } failure })
        {
            return failure;
        }

        var nodes = new Cloud(coordinates, weights);
        return new Frontier(interval.End, leg.KeepsWeights ? nodes : nodes.WithoutEmptyPoints(), frontier.History, frontier.Ledger with
        {
            OdeError = frontier.Ledger.OdeError + passages.Sum(passage => passage.OdeError),
            DroppedWeight = frontier.Ledger.DroppedWeight + passages.Sum(passage => passage.DroppedWeight),
        });
    }

    private Fin<Frontier> StoreMeans(Frontier frontier)
    {
        var values = expectations.Evaluate(frontier, options.Workers);
        if (Array.FindIndex(values, 0, values.Length - 1, value => !double.IsFinite(value)) is >= 0 and var bad)
        {
            return expectations.Explain($"the mean {Printer.Brief(measured[bad])}", measured[bad], frontier);
        }

        var ledger = values[^1] > frontier.Ledger.TruncatedWeight ? frontier.Ledger with { TruncatedWeight = values[^1] } : frontier.Ledger;
        return frontier.Storing([.. values.AsSpan(..^1)], ledger);
    }
}
