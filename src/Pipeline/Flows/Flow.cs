using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using LanguageExt.Common;
using McCub.Kernels;
using static System.FormattableString;

namespace McCub.Flows;

/// <summary>Carries blocks of nodes along their paths, and controls the ODE error of each block.</summary>
internal sealed unsafe class Flow<V> : IDisposable
    where V : unmanaged, ILanes<V>
{
    // A node of little weight is allowed a larger error, up to this factor and never beyond the loosest tolerance.
    private const double MostRelaxation = 1e6;
    private const double LoosestTolerance = 1e-3;

    // A node that sets no step size is lost if its error passes this. A wild one passes a looser test by chance.
    private const double MostError = 1e-4;
    private const double SmallestSubstep = 1e-13;

    private const int FreeRejections = 16;

    private readonly StepInput input;
    private readonly Scratch scratch;
    private readonly IRightSide side;
    private readonly Extrapolator<V> solver;
    private readonly int width;
    private readonly int dimension;
    private readonly int noiseRows;
    private readonly double* states;
    private readonly double* noises;

    // For each node of the block: its weight, the error that it is allowed on a substep, and its error so far.
    private readonly double* masses;
    private readonly double* allowances;
    private readonly double* spent;

    private double odeError;
    private double droppedWeight;

    public Flow(StepInput input)
    {
        this.input = input;
        width = input.Width;
        dimension = input.Parents.Dimension;
        noiseRows = input.Field.Noises * input.Bundles.Max(bundle => bundle.Durations.Length);
        var isCoupled = input.Field.IsCoupled;
        var ofSide = isCoupled ? CoupledSide<V>.ScratchSize(input) : GivenMeansSide.ScratchSize(input);
        scratch = new Scratch((dimension + noiseRows + 3) * width + Extrapolator<V>.ScratchSize(input) + ofSide);
        states = scratch.Take(dimension * width);
        noises = scratch.Take(noiseRows * width);
        masses = scratch.Take(width);
        allowances = scratch.Take(width);
        spent = scratch.Take(width);
        new Span<double>(masses, width).Fill(1);
        new Span<double>(spent, width).Clear();
        side = isCoupled ? new CoupledSide<V>(input, scratch, masses, allowances) : new GivenMeansSide(input, scratch);
        solver = new Extrapolator<V>(input, side, scratch, states, allowances);
    }

    /// <summary>What all the blocks carried so far have lost.</summary>
    public CarryLoss Loss => new(odeError, droppedWeight);

    /// <summary>Moves the block of parents from the given one on, and writes the children into the arrays.</summary>
    public bool TryCarry(
        int bundleIndex,
        int first,
        double[] coordinates,
        double[] weights,
        [NotNullWhen(false)] out Error? failure
    )
    {
        if (input.Options.Cancellation.IsCancellationRequested)
        {
            failure = new Interrupted();
            return false;
        }

        var bundle = input.Bundles[bundleIndex];
        var count = Math.Min(width, input.Parents.Count - first);
        var firstChild = bundleIndex * input.Parents.Count + first;
        var childWeights = weights.AsSpan(firstChild, count);
        Load(bundle, first, childWeights);
        if (input.Field.IsFrozen)
        {
            solver.MoveFrozen(noises, bundle.Durations);
        }
        else if (!TryFollowPath(bundle.Durations, count, out failure))
        {
            return false;
        }

        for (var k = 0; k < dimension; k++)
        {
            var row = new Span<double>(states + k * width, count);
            row.CopyTo(coordinates.AsSpan(k * input.Children + firstChild));
        }

        if (!AllArrived(out var error))
        {
            return TryDropLostNodes(first, childWeights, out failure);
        }

        odeError += error;
        failure = null;
        return true;
    }

    public void Dispose()
    {
        (side as IDisposable)?.Dispose();
        scratch.Dispose();
    }

    /// <summary>A field with a jump can be rejected for ever, so many rejections loosen the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Slack(int rejections) =>
        rejections <= FreeRejections ? 1 : Math.Pow(2, (rejections - FreeRejections) / 2.0);

    /// <summary>Fills the block's rows, and gives the children their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(Bundle bundle, int first, Span<double> childWeights)
    {
        var count = childWeights.Length;
        solver.Count = Simd.Padded(count);
        Kernel.Load(input.Parents, first, count, states, width);
        bundle.Fill(first, new Span<double>(noises, noiseRows * width));
        if (!input.KeepsWeights)
        {
            Weigh(input.Parents.Weights.AsSpan(first, count), bundle.Weight, childWeights);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<double> parents, double share, Span<double> children)
    {
        var row = new Span<double>(masses, Simd.Padded(parents.Length));
        parents.CopyTo(row);
        row[parents.Length..].Clear();
        for (var i = 0; i < row.Length; i += V.Count)
        {
            *(V*)(masses + i) *= share;
            *(V*)(spent + i) = 0;
        }

        row[..children.Length].CopyTo(children);
        if (!input.Field.IsFrozen)
        {
            SetAllowances(row.Length);
        }
    }

    /// <summary>
    /// A node's importance is its share of the fourth moment as well as of the mass.
    /// One of no importance gets an infinite allowance, and sets no step size.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetAllowances(int count)
    {
        var tolerance = input.Options.OdeTolerance;
        var loosest = Math.Max(tolerance, Math.Min(LoosestTolerance, tolerance * MostRelaxation));
        for (var i = 0; i < count; i += V.Count)
        {
            V squared = 0;
            for (var k = 0; k < dimension; k++)
            {
                var spread = input.Spreads[k];
                var scale = spread.Deviation > 0 ? 1 / spread.Deviation : 0;
                var z = (*(V*)(states + k * width + i) - spread.Centre) * scale;
                squared = V.MulAdd(z, z, squared);
            }

            var importance = *(V*)(masses + i) * (1 + V.Min(squared * squared, 1e300));
            var relaxed = V.Min(V.Max(tolerance / input.Children / importance, tolerance), loosest);
            var allowance = V.IfAtMost(importance, Precision.NegligibleWeight, double.PositiveInfinity, relaxed);
            *(V*)(allowances + i) = allowance;
        }
    }

    private bool TryFollowPath(double[] durations, int count, [NotNullWhen(false)] out Error? failure)
    {
        var start = input.Interval.Start;
        for (var s = 0; s < durations.Length; s++)
        {
            var length = durations[s] * input.Interval.Length;
            solver.Enter(noises + s * input.Field.Noises * width, start, length);
            var outcome = FollowSegment(out var done);
            if (outcome != SegmentOutcome.Arrived)
            {
                failure = FailureOnSegment(outcome, start + done * durations[s] * input.Interval.Length, count);
                return false;
            }

            start += length;
        }

        failure = null;
        return true;
    }

    /// <summary>Takes substeps along the solver's segment, and tells what share of it they have covered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SegmentOutcome FollowSegment(out double done)
    {
        done = 0;
        var size = 1.0;
        var rejections = 0;
        for (var attempt = 1; done < 1; attempt++)
        {
            size = Math.Min(size, 1 - done);
            var outcome = solver.Advance(done, size, Slack(rejections), LoosestTolerance, spent);
            if (outcome == SubstepOutcome.Rejected)
            {
                if (rejections == 0)
                {
                    solver.NoteSegmentMovements();
                }

                rejections++;
                size /= 2;
            }
            else
            {
                done += size;
                size = outcome == SubstepOutcome.AcceptedEasily ? 2 * size : size;
            }

            if (size < SmallestSubstep && done < 1)
            {
                return SegmentOutcome.BlewUp;
            }

            if (attempt > input.Options.MostAttempts)
            {
                return SegmentOutcome.TooStiff;
            }

            if (input.Options.Cancellation.IsCancellationRequested)
            {
                return SegmentOutcome.Interrupted;
            }
        }

        return SegmentOutcome.Arrived;
    }

    /// <summary>Whether no node is lost, and the block's weighted error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AllArrived(out double error)
    {
        V total = 0;
        V worst = 0;
        nint count = solver.Count;
        if (!input.Field.IsFrozen)
        {
            for (nint i = 0; i < count; i += V.Count)
            {
                total = V.MulAdd(*(V*)(masses + i), *(V*)(spent + i), total);
                worst = V.Max(worst, *(V*)(spent + i));
            }
        }

        for (var row = states; row < states + dimension * width; row += width)
        {
            for (nint i = 0; i < count; i += V.Count)
            {
                // Zero times a value that is not finite is NaN.
                total += *(V*)(row + i) * 0;
            }
        }

        error = V.Sum(total);
        return double.IsFinite(error) && V.AllAtMost(worst, MostError);
    }

    /// <summary>Drops the lost nodes of no importance. Any other that is not finite is a failure.</summary>
    private bool TryDropLostNodes(int first, Span<double> childWeights, [NotNullWhen(false)] out Error? failure)
    {
        var error = 0.0;
        var dropped = 0.0;
        for (var lane = 0; lane < childWeights.Length; lane++)
        {
            var blewUp = HasBlownUp(lane, out var state);
            var isLost = blewUp || !(spent[lane] <= MostError);
            if (isLost && IsNegligible(lane))
            {
                dropped += childWeights[lane];
                childWeights[lane] = 0;
            }
            else if (blewUp)
            {
                var parent = input.Parents.Point(first + lane);
                failure = Failure(SegmentOutcome.BlewUp, state, input.Interval.Start, parent);
                return false;
            }
            else
            {
                error += masses[lane] * spent[lane];
            }
        }

        odeError += error;
        droppedWeight += dropped;
        failure = null;
        return true;
    }

    private bool IsNegligible(int lane) =>
        input.Field.IsFrozen ? masses[lane] <= Precision.NegligibleWeight : double.IsInfinity(allowances[lane]);

    /// <summary>Whether a node has a state that is not finite, and the first such.</summary>
    private bool HasBlownUp(int lane, out int state)
    {
        for (state = 0; state < dimension; state++)
        {
            if (!double.IsFinite(states[state * width + lane]))
            {
                return true;
            }
        }

        return false;
    }

    private Error FailureOnSegment(SegmentOutcome outcome, double time, int count)
    {
        if (outcome == SegmentOutcome.Interrupted)
        {
            return new Interrupted();
        }

        var (state, lane) = solver.Worst(count);
        var point = Enumerable.Range(0, dimension).Select(k => states[k * width + lane]);
        return Failure(outcome, state, time, point);
    }

    private NumericalFailure Failure(SegmentOutcome outcome, int state, double time, IEnumerable<double> point)
    {
        var names = input.Field.Model.States;
        var cause =
            outcome == SegmentOutcome.TooStiff
                ? "is too stiff for steps of this size"
                : "blows up or has no finite value";
        var place = Expectations.Describe(names, point);
        return new(Invariant($"the equation for d{names[state]} {cause} at t = {time:G6}, where {place}"), time);
    }
}
