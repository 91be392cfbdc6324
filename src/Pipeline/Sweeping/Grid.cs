using LanguageExt.Common;
using MathNet.Numerics;
using McCub.Solving;
using McCub.Text;
using static System.FormattableString;

namespace McCub.Sweeping;

/// <summary>The points of a plan by their numbers, which count from 0 with the last axis fastest.</summary>
internal sealed class Grid(SweepPlan plan)
{
    private readonly ImmutableArray<Axis> axes = plan.Axes;
    private readonly double count = plan.Axes.Aggregate(1.0, (size, axis) => size * axis.Values.AsSpan().Length);

    public IEnumerable<Error> Faults =>
        count > Sweeps.MaxPoints
            ?
            [
                new LimitExceeded(
                    Invariant(
                        $"the sweep has {count} points, more than the limit of {Sweeps.MaxPoints}; use fewer values"
                    )
                ),
            ]
            : Mistakes()
                .Concat(plan.Shard.Faults)
                .Concat(OptionRules.Unusable(plan.Options))
                .Select(fault => new InvalidInput(fault));

    /// <summary>
    /// Every Nth point, for the cost varies along an axis. Each row of the last axis is first turned by a golden share of its
    /// length more than the one before, so that no N keeps meeting the same values.
    /// </summary>
    public int[] Share()
    {
        return Faults.Any()
            ? []
            : [.. Enumerable.Range(0, (int)count).Where(point => Turned(point) % plan.Shard.Count == plan.Shard.Index)];

        int Turned(int point)
        {
            var length = axes[^1].Values.Length;
            var (row, column) = Math.DivRem(point, length);
            return row * length + (column + (int)(length * (row * Constants.GoldenRatio % 1))) % length;
        }
    }

    public ImmutableArray<double> Values(int point)
    {
        var values = new double[axes.Length];
        for (var k = axes.Length - 1; k >= 0; k--)
        {
            (point, var place) = Math.DivRem(point, axes[k].Values.Length);
            values[k] = axes[k].Values[place];
        }

        return [.. values];
    }

    private IEnumerable<string> Mistakes()
    {
        if (axes.Length == 0 || count == 0)
        {
            yield return "a sweep needs a parameter to vary, and a value for each that it varies";
            yield break;
        }

        foreach (var twice in axes.GroupBy(axis => Names.OfSetting(axis.Name)).Where(group => group.Count() > 1))
        {
            yield return $"'{twice.Key}' is varied twice; keep one";
        }

        foreach (var wild in axes.Where(axis => !axis.Values.All(double.IsFinite)))
        {
            yield return $"the values of '{wild.Name}' must be finite";
        }
    }
}
