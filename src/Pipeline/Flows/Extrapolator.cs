using System.Runtime.CompilerServices;

namespace McCub;

/// <summary>
/// The ODE solver of one block: the explicit midpoint rule, extrapolated (Gragg, Bulirsch and Stoer).
/// Segments are of size sqrt(h), so a low order would need many substeps; this one raises its order, up to 12.
/// </summary>
internal sealed unsafe class Extrapolator<V>
    where V : unmanaged, ILanes<V>
{
    private const int Width = Kernel.Width, Stages = 6;
    private const double Rounding = 32 * Interpolation.Epsilon, Huge = 1e300;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Leg leg;
    private readonly double[] uniforms;
    private readonly int size;
    private readonly double* states, allowed, slope, even, odd, table, errors;
    private double* increments;
    private double start, duration;

    public Extrapolator(Leg leg, Scratch scratch, double* states, double* allowed)
    {
        (this.leg, uniforms, size) = (leg, leg.Field.Kernel.NewUniforms(), leg.Parents.Dimension * Width);
        this.states = states;
        this.allowed = allowed;
        slope = scratch.Take(size);
        even = scratch.Take(size);
        odd = scratch.Take(size);
        table = scratch.Take(Stages * size);
        errors = scratch.Take(Width);
    }

    /// <summary>The padded number of nodes in the block.</summary>
    public int Count { get; set; }

    public static int ScratchSize(int dimension) => ((Stages + 3) * dimension + 1) * Width;

    /// <summary>Turns to a segment, along which the solver's own time runs from 0 to 1.</summary>
    public void Enter(double* noises, double from, double length)
    {
        increments = noises;
        (start, duration) = (from, length);
    }

    /// <summary>Moves the block along a whole path with the field as it is at the start of the step.</summary>
    public void MoveFrozen(double* noises, double[] durations)
    {
        new Span<double>(states, size).CopyTo(new Span<double>(even, size));
        for (var s = 0; s < durations.Length; s++)
        {
            Enter(noises + s * leg.Field.Model.Noises * Width, leg.Interval.Start, durations[s] * leg.Interval.Length);
            AddField(even, 0, 1, states);
        }
    }

    /// <summary>Tries one substep, and adds its errors to those spent. It returns whether it was easy, or null if it was rejected.</summary>
    public bool? TryAdvance(double from, double length, double slack, double loosest, double* spent)
    {
        new Span<double>(slope, size).Clear();
        AddField(states, from, length, slope);
        var previous = Huge;
        for (var stage = 0; stage < Stages; stage++)
        {
            Midpoint(from, length, 2 * (stage + 1));
            Extrapolate(stage);
            var excess = stage == 0 ? Huge : Excess(slack, loosest);
            if (excess <= 1)
            {
                Accept(table + stage * size, spent);
                return stage < Stages - 2;
            }

            // Give up as soon as the rate of improvement cannot reach the tolerance in the stages left.
            if (stage >= 2 && excess * Math.Pow(excess / previous / 2, Stages - 1 - stage) > 1)
            {
                break;
            }

            previous = excess;
        }

        return null;
    }

    /// <summary>The state and the lane that the last rejection was due to.</summary>
    public (int State, int Lane) Worst(int count)
    {
        var lane = Enumerable.Range(0, count).MaxBy(i => double.IsInfinity(allowed[i]) ? -1 : Badness(errors[i] / allowed[i]));
        var state = Enumerable.Range(0, leg.Spreads.Length).MaxBy(k => Badness(Math.Abs(slope[k * Width + lane]) / (Math.Abs(states[k * Width + lane]) + leg.Spreads[k].Deviation + 1 / Huge)));
        return (state, lane);

        static double Badness(double x) => double.IsNaN(x) ? double.PositiveInfinity : x;
    }

    private void AddField(double* at, double when, double factor, double* target)
    {
        leg.Field.Set(uniforms, leg.Means, start + when * duration, factor * duration, factor * Math.Sqrt(leg.Interval.Length));
        fixed (double* shared = uniforms)
        {
            leg.Field.Kernel.Run(at, increments, shared, target, Count);
        }
    }

    /// <summary>The leapfrog z(m+1) = z(m-1) + 2 h f(z(m)), which ends in the even buffer.</summary>
    [MethodImpl(Hot)]
    private void Midpoint(double from, double length, int substeps)
    {
        V share = 1.0 / substeps;
        for (var row = 0; row < size; row += Width)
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
            AddField(m % 2 == 1 ? odd : even, from + m * h, 2 * h, m % 2 == 1 ? even : odd);
        }
    }

    /// <summary>A new row of Neville's table in h^2. The last correction, relative to spread and movement, is the error.</summary>
    [MethodImpl(Hot)]
    private void Extrapolate(int stage)
    {
        var factors = stackalloc double[Stages];
        for (var j = 0; j < stage; j++)
        {
            factors[j] = (double)(stage - j) * (stage - j) / ((stage + 1) * (stage + 1) - (stage - j) * (stage - j));
        }

        for (var k = 0; k < leg.Spreads.Length; k++)
        {
            V deviation = leg.Spreads[k].Deviation + 1 / Huge;
            for (var lane = 0; lane < Count; lane += V.Count)
            {
                var i = k * Width + lane;
                V value = *(V*)(even + i), correction = 0;
                for (var j = 0; j < stage; j++)
                {
                    var entry = (V*)(table + j * size + i);
                    correction = (value - *entry) * factors[j];
                    *entry = value;
                    value += correction;
                }

                *(V*)(table + stage * size + i) = value;
                var before = *(V*)(states + i);
                var error = V.Max(V.MulAdd(V.Abs(before), -Rounding, V.Abs(correction)), 0) / (deviation + V.Abs(value - before));
                *(V*)(errors + lane) = k == 0 ? error : V.Max(error, *(V*)(errors + lane));
            }
        }
    }

    /// <summary>The largest ratio of error to allowance among the nodes that matter.</summary>
    [MethodImpl(Hot)]
    private double Excess(double slack, double loosest)
    {
        V worst = 0;
        for (var i = 0; i < Count; i += V.Count)
        {
            var allowance = *(V*)(allowed + i);
            var ratio = *(V*)(errors + i) / V.Max(allowance, V.Min(allowance * slack, loosest));
            worst = V.Max(worst, V.IfAtMost(allowance, 1, V.IfAtMost(ratio, Huge, ratio, Huge), 0));
        }

        return V.Largest(worst);
    }

    [MethodImpl(Hot)]
    private void Accept(double* result, double* spent)
    {
        new Span<double>(result, size).CopyTo(new Span<double>(states, size));
        for (var i = 0; i < Count; i += V.Count)
        {
            *(V*)(spent + i) += *(V*)(errors + i);
        }
    }
}
