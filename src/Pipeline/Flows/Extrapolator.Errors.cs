using System.Runtime.CompilerServices;

namespace McCub.Flows;

// How the error of a substep is measured.
internal sealed unsafe partial class Extrapolator<V>
{
    /// <summary>
    /// Notes how far each state moved in a rejected try at a whole segment. A tiny share of that is forgiven at a jump,
    /// where the error of a state with no spread stays in proportion to its movement however short the substep.
    /// </summary>
    public void NoteSegmentMovements()
    {
        for (var k = 0; k < input.Spreads.Length; k++)
        {
            var spread = input.Spreads[k];
            largestState = Math.Max(largestState, Math.Abs(spread.Centre) + spread.Deviation);

            var farthest = 0.0;
            for (var lane = 0; lane < Count; lane++)
            {
                var movement = Math.Abs(table[k * width + lane] - states[k * width + lane]);
                var matters = allowances[lane] <= 1;
                if (matters && movement < Huge && movement > farthest)
                {
                    farthest = movement;
                }
            }

            segmentMovements[k] = farthest;
        }
    }

    /// <summary>The state and the lane that the last rejection was due to.</summary>
    public (int State, int Lane) Worst(int count)
    {
        var lane = Enumerable.Range(0, count).MaxBy(ExcessOf);
        var state = Enumerable.Range(0, input.Spreads.Length).MaxBy(k => RelativeSpeed(k, lane));
        return (state, lane);

        double ExcessOf(int i) => double.IsInfinity(allowances[i]) ? -1 : NaNAsInfinity(errors[i] / allowances[i]);

        double RelativeSpeed(int k, int i)
        {
            var scale = Math.Abs(states[k * width + i]) + input.Spreads[k].Deviation + 1 / Huge;
            return NaNAsInfinity(Math.Abs(slope[k * width + i]) / scale);
        }

        static double NaNAsInfinity(double x) => double.IsNaN(x) ? double.PositiveInfinity : x;
    }

    /// <summary>
    /// The factor of safety on a stage's estimate. The stage changed the result by (stage + 1)^2 estimates,
    /// and where stages converge slowly, the next one's change is the larger error.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Margin(int stage, double excess, double previous) =>
        Math.Max(1, (stage + 1) * (stage + 1) * Math.Min(excess / previous, 1));

    /// <summary>
    /// The polynomial in h^2 through the stages so far, at h = 0. Its distance from the one without the first stage,
    /// relative to spread and movement, is the error.
    /// </summary>
    [MethodImpl(Hot)]
    private void Extrapolate(int stage, double leastScale, double forgivenShare)
    {
        var resultWeights = MidpointWeights.ForResult[stage];
        var errorWeights = MidpointWeights.ForError[stage];
        for (var k = 0; k < input.Spreads.Length; k++)
        {
            V deviation = input.Spreads[k].Deviation + leastScale + 1 / Huge;
            V forgiven = forgivenShare > 0 ? forgivenShare * segmentMovements[k] : 0;
            nint i = k * width;
            nint count = Count;
            nint stride = size;
            for (nint lane = 0; lane < count; lane += V.Count, i += V.Count)
            {
                var before = *(V*)(states + i);
                V movement = 0;
                V change = 0;
                for (var j = 0; j < resultWeights.Length; j++)
                {
                    var moved = *(V*)(table + j * stride + i) - before;
                    movement = V.MulAdd(moved, resultWeights[j], movement);
                    change = V.MulAdd(moved, errorWeights[j], change);
                }

                *(V*)(extrapolated + i) = before + movement;
                change = gaps is null ? change : V.Max(V.Abs(change), V.Abs(LimitOfGaps(resultWeights, i)));
                var beyondRounding = V.MulAdd(V.Abs(before), -Rounding, V.Abs(change) - forgiven);
                var error = V.Max(beyondRounding, 0) / (deviation + V.Abs(movement));
                *(V*)(errors + lane) = k == 0 ? error : V.Max(error, *(V*)(errors + lane));
            }
        }
    }

    /// <summary>
    /// Whether a small estimate needs a second stage to confirm it. On dx = -x dt, that of stage k is exactly 0 over a
    /// length of 2 (k + 1), where the result is wild; and round numbers make other such zeros. Where the field may
    /// jump, the gaps are a second estimate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayBeChance(int stage, double excess) =>
        gaps is null && Strays(stage, excess * input.Options.OdeTolerance < Rounding ? MostStrayIfExact : MostStray);

    /// <summary>Whether the last odd term is off the parabola to the end by this share of the bend.</summary>
    [MethodImpl(Hot)]
    private bool Strays(int stage, double share)
    {
        var h = 0.5 / (stage + 1);
        for (var k = 0; k < input.Spreads.Length; k++)
        {
            V harmless = input.Options.OdeTolerance * input.Spreads[k].Deviation;
            V balance = 0;
            for (nint lane = 0, i = k * width; lane < Count; lane += V.Count, i += V.Count)
            {
                var tangent = *(V*)(states + i) + *(V*)(slope + i);
                var bend = *(V*)(table + stage * size + i) - tangent;
                var stray = *(V*)(odd + i) - tangent + *(V*)(slope + i) * h - bend * (1 - 2 * h);
                var allowed = V.Abs(*(V*)(table + i) - tangent) * share + V.Abs(tangent) * Rounding + harmless;
                balance += V.IfAtMost(*(V*)(allowances + lane), 1, V.Abs(stray) - allowed, 0);
            }

            if (V.Sum(balance) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>It is 0 if the field is smooth along the substep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V LimitOfGaps(double[] weights, nint i)
    {
        V limit = 0;
        for (var j = 0; j < weights.Length; j++)
        {
            limit = V.MulAdd(*(V*)(gaps + j * size + i), weights[j], limit);
        }

        return limit;
    }

    /// <summary>The largest ratio of error to allowance among the nodes that matter.</summary>
    [MethodImpl(Hot)]
    private double Excess(double slack, double loosest)
    {
        V worst = 0;
        for (var i = 0; i < Count; i += V.Count)
        {
            var allowance = *(V*)(allowances + i);
            var ratio = *(V*)(errors + i) / V.Max(allowance, V.Min(allowance * slack, loosest));
            var finiteRatio = V.IfAtMost(ratio, Huge, ratio, Huge);
            worst = V.Max(worst, V.IfAtMost(allowance, 1, finiteRatio, 0));
        }

        return V.Largest(worst);
    }
}
