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
    /// Every Nth point, for the cost varies along an axis. Where that would give a share only some values of the last
    /// axis, the shares move on by one each time that the pattern would repeat.
    /// </summary>
    public int[] Share()
    {
        if (Faults.Any())
        {
            return [];
        }

        var (shares, last) = (plan.Shard.Count, axes[^1].Values.Length);
        var period =
            Euclid.GreatestCommonDivisor(shares, last) > 1 ? Euclid.LeastCommonMultiple(shares, last) : long.MaxValue;
        return
        [
            .. Enumerable.Range(0, (int)count).Where(point => (point + point / period) % shares == plan.Shard.Index),
        ];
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
