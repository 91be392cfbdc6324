using System.Runtime.CompilerServices;
using McCub.Kernels;

namespace McCub.Flows;

/// <summary>
/// The ODE solver of one block: the explicit midpoint rule, extrapolated (Gragg, Bulirsch and Stoer).
/// Segments are of size sqrt(h), so a low order would need many substeps; this one raises its order, up to 12.
/// </summary>
internal sealed unsafe partial class Extrapolator<V>
    where V : unmanaged, ILanes<V>
{
    private const int Stages = MidpointWeights.Stages;
    private const double Rounding = 32 * Precision.Epsilon;
    private const double Huge = 1e300;

    // A lower stage is tried again after an error this far within the tolerance, or after this many substeps.
    private const double AmpleExcess = 1e-2;
    private const int SubstepsPerRetry = 8;

    // Only a jump or a pole makes a substep this short.
    private const double TinySubstep = 1e-9;

    // At a jump the speed stays within this factor of that over the segment.
    private const double BoundedSpeed = 1e3;

    // A decay over two relaxation times makes the leapfrog stray from a parabola by this share of its bend.
    // One that strays by the second share is too curved for its error to drop to rounding in one stage.
    private const double MostStray = 0.125;
    private const double MostStrayIfExact = 1e-3;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly StepInput input;
    private readonly IRightSide side;
    private readonly int width;

    // A row for each state, which makes this many doubles. The table has as many for each stage.
    private readonly int size;
    private readonly double* states;
    private readonly double* slope;
    private readonly double* odd;
    private readonly double* extrapolated;
    private readonly double* table;

    // Where the field may jump, the like for the gaps between the leapfrog's odd and even terms.
    private readonly double* gaps;

    // One number for each node.
    private readonly double* allowances;
    private readonly double* errors;

    // One number for each state.
    private readonly double* segmentMovements;

    // The segment that is being followed.
    private double* increments;
    private double start;
    private double duration;

    private double largestState;

    /// <summary>Mostly the stage that the last substep needed.</summary>
    private int firstCheckedStage = 1;

    /// <summary>How many substeps were accepted without ample room.</summary>
    private int tightSubsteps;

    public Extrapolator(StepInput input, IRightSide side, Scratch scratch, double* states, double* allowances)
    {
        this.input = input;
        this.side = side;
        width = input.Width;
        this.states = states;
        this.allowances = allowances;
        size = input.Parents.Dimension * width;
        slope = scratch.Take(size);
        extrapolated = scratch.Take(size);
        odd = scratch.Take(size);
        table = scratch.Take(Stages * size);
        gaps = input.Field.MayJump ? scratch.Take(Stages * size) : null;
        errors = scratch.Take(width);
        segmentMovements = scratch.Take(input.Parents.Dimension);
    }

    /// <summary>The padded number of nodes in the block.</summary>
    public int Count { get; set; }

    public static int ScratchSize(StepInput input) =>
        ((Stages * (input.Field.MayJump ? 2 : 1) + 3) * input.Parents.Dimension + 1) * input.Width
        + Simd.Padded(input.Parents.Dimension);

    /// <summary>Turns to a segment, along which the solver's own time runs from 0 to 1.</summary>
    public void Enter(double* noises, double from, double length)
    {
        increments = noises;
        start = from;
        duration = length;
    }

    /// <summary>Moves the block along a whole path with the field as it is at the start of the step.</summary>
    public void MoveFrozen(double* noises, double[] durations)
    {
        // A kernel reads a node before it writes it, so a single segment needs no copy.
        var origin = durations.Length == 1 ? states : odd;
        new Span<double>(states, size).CopyTo(new Span<double>(origin, size));
        for (var s = 0; s < durations.Length; s++)
        {
            var segment = noises + s * input.Field.Noises * width;
            Enter(segment, input.Interval.Start, durations[s] * input.Interval.Length);
            AddField(origin, 0, 1, states);
        }
    }

    /// <summary>Tries one substep. If it is accepted, the nodes move and its errors are added to those spent.</summary>
    /// <param name="from">Where it starts, in the solver's own time.</param>
    /// <param name="length">Its length, in that time.</param>
    /// <param name="slack">The factor by which the nodes' allowances are raised.</param>
    /// <param name="loosest">The allowance beyond which the slack raises none.</param>
    /// <param name="spent">Each node's error so far.</param>
    public SubstepOutcome Advance(double from, double length, double slack, double loosest, double* spent)
    {
        // Under slack, a state that only the rounding of the others moves is measured against that rounding.
        var leastScale = slack > 1 ? Rounding * largestState / loosest : 0;
        var forgivenShare = length < TinySubstep ? BoundedSpeed * length : 0;

        new Span<double>(slope, size).Clear();
        AddField(states, from, length, slope);
        var previous = Huge;
        for (var stage = 0; stage < Stages; stage++)
        {
            Midpoint(from, length, 2 * (stage + 1), table + stage * size);
            if (stage < firstCheckedStage)
            {
                continue;
            }

            Extrapolate(stage, leastScale, forgivenShare);
            var excess = Excess(slack, loosest);
            var margin = Margin(stage, excess, previous);
            if (excess * margin <= 1 && (previous <= 1 || !MayBeChance(stage, excess)))
            {
                Accept(spent, margin);
                ChooseFirstCheckedStage(stage, excess);
                return stage < Stages - 2 ? SubstepOutcome.AcceptedEasily : SubstepOutcome.Accepted;
            }

            if (IsHopeless(stage, excess, previous))
            {
                break;
            }

            previous = excess + 1 / Huge;
        }

        return SubstepOutcome.Rejected;
    }

    /// <summary>Whether the rate of improvement cannot reach the tolerance in the stages left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsHopeless(int stage, double excess, double previous) =>
        stage >= 2 && previous < Huge && excess * Math.Pow(excess / previous / 2, Stages - 1 - stage) > 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ChooseFirstCheckedStage(int acceptedStage, double excess)
    {
        var triesLower = excess < AmpleExcess;
        if (!triesLower)
        {
            tightSubsteps++;
            triesLower = tightSubsteps % SubstepsPerRetry == 0;
        }

        firstCheckedStage = Math.Clamp(triesLower ? acceptedStage - 1 : acceptedStage, 1, Stages - 2);
    }

    /// <summary>Adds a multiple of the field to the target, at some states and a time of the solver's own.</summary>
    private void AddField(double* at, double when, double factor, double* target)
    {
        var t = start + when * duration;
        var dt = factor * duration;
        var dw = factor * Math.Sqrt(input.Interval.Length);
        side.Add(at, increments, new(t, dt, dw), target, Count);
    }

    /// <summary>The leapfrog z(m+1) = z(m-1) + 2 h f(z(m)). Its last term is even, and so is left there.</summary>
    [MethodImpl(Hot)]
    private void Midpoint(double from, double length, int substeps, double* even)
    {
        V share = 1.0 / substeps;
        for (var row = 0; row < size; row += width)
        {
            for (var i = row; i < row + Count; i += V.Count)
            {
                *(V*)(even + i) = *(V*)(states + i);
                *(V*)(odd + i) = V.MulAdd(*(V*)(slope + i), share, *(V*)(states + i));
            }
        }

        var h = length / substeps;
        for (var m = 1; m < substeps; m++)
        {
            var current = m % 2 == 1 ? odd : even;
            var other = m % 2 == 1 ? even : odd;
            AddField(current, from + m * h, 2 * h, other);
        }

        if (input.Field.MayJump)
        {
            Smooth(from + length, h, even, gap: gaps + (even - table));
        }
    }

    /// <summary>
    /// Gragg's closing average. It takes the field at both ends, so that a jump near either is seen. At a jump that
    /// holds a node, the odd and even terms stay on opposite sides. All stages then agree on a wrong average, and only
    /// the gap shows it.
    /// </summary>
    [MethodImpl(Hot)]
    private void Smooth(double end, double h, double* even, double* gap)
    {
        AddField(even, end, h, odd);
        for (var row = 0; row < size; row += width)
        {
            for (var i = row; i < row + Count; i += V.Count)
            {
                *(V*)(gap + i) = (*(V*)(odd + i) - *(V*)(even + i)) * 0.5;
                *(V*)(even + i) = (*(V*)(even + i) + *(V*)(odd + i)) * 0.5;
            }
        }
    }

    [MethodImpl(Hot)]
    private void Accept(double* spent, double margin)
    {
        new Span<double>(extrapolated, size).CopyTo(new Span<double>(states, size));
        for (var i = 0; i < Count; i += V.Count)
        {
            *(V*)(spent + i) += *(V*)(errors + i) * margin;
        }
    }
}
