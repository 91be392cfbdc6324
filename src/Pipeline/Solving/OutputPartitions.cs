using LanguageExt;
using static System.FormattableString;

namespace McCub.Solving;

/// <summary>The partitions of a plan. Each contains the output times.</summary>
internal static class OutputPartitions
{
    // A point closer to an output time than this share of its step gives way to it.
    private const double Snap = 1e-6;

    // A break of the forcing this close to an output time is that time.
    private const double Rounding = 1e-14;

    // A piece that is less than this share of a step is not cut until the steps beside it are as small.
    private const double Sliver = 1.0 / 64;

    /// <summary>The recipe's partition with this many steps, and one more for each output time that it lacks.</summary>
    public static Fin<Partition> WithSteps(this Plan plan, int steps) =>
        plan.Recipe.Mesh(plan.Problem.Horizon, steps).Bind(partition => Through(partition, plan.Times));

    /// <summary>The partition of one of a solve's levels.</summary>
    public static Fin<Partition> AtLevel(this Plan plan, Level level) =>
        plan.Recipe.IsUniform ? PiecewiseUniform(plan, level)
        : plan.Breaks.Length == 2 ? plan.WithSteps(level.Steps)
        : from own in plan.Recipe.Mesh(plan.Problem.Horizon, level.Steps)
        from forced in PiecewiseUniform(plan, level)
        from both in Through(own, forced.Times)
        select both;

    /// <summary>
    /// A partition that is uniform between output times and the breaks of the forcing, so that errors expand in
    /// powers of the step. Every output time has at least the fewest steps before it, and so is as accurate as the
    /// horizon. Every piece of the forcing is refined with the level, however short it is.
    /// </summary>
    private static Fin<Partition> PiecewiseUniform(Plan plan, Level level)
    {
        var (unit, factor) = level;
        ImmutableArray<double> breaks = [.. plan.Breaks];
        double[] times = [.. plan.Times.Union(breaks.Where(IsApart)).Where(time => time > 0).Order()];
        var ends = plan.Recipe.Lookback > 1 ? Graded(times) : times;
        var pieces = ends.Select((end, i) => new Interval(i == 0 ? 0 : ends[i - 1], end)).ToList();
        return pieces.Sum(StepsIn) > Partition.MaxSteps
            ? new LimitExceeded($"the limit of {Partition.MaxSteps} steps")
            : Partition.Explicit(pieces.SelectMany(Cut).Append(plan.Problem.Horizon).Distinct());

        bool IsApart(double time) => FirstFrom(plan.Times, time * (1 - Rounding)) > time * (1 + Rounding);

        double StepsIn(Interval piece)
        {
            var next = IndexFrom(breaks, piece.Start + piece.Length / 2);
            var share = Math.Max(
                unit * piece.Length / FirstFrom(plan.Times, piece.End),
                piece.Length / (breaks[next] - breaks[next - 1])
            );
            return share < Sliver ? Math.Ceiling(share / Sliver * factor) : Math.Ceiling(share - 1e-9) * factor;
        }

        IEnumerable<double> Cut(Interval piece)
        {
            var steps = StepsIn(piece);
            return Enumerable.Range(0, (int)steps).Select(j => piece.Start + piece.Length * j / steps);
        }
    }

    /// <summary>The place of the first of the ordered times that is not before this one.</summary>
    private static int IndexFrom(ImmutableArray<double> times, double time) =>
        times.BinarySearch(time) is var found && found >= 0 ? found : ~found;

    private static double FirstFrom(ImmutableArray<double> times, double time) => times[IndexFrom(times, time)];

    /// <summary>The times with more between them, so that no step is far longer than the past before it.</summary>
    private static double[] Graded(double[] times)
    {
        List<double> graded = [times[0]];
        foreach (var time in times[1..])
        {
            while (time > 8 * graded[^1])
            {
                graded.Add(4 * graded[^1]);
            }

            graded.Add(time);
        }

        return [.. graded];
    }

    private static Fin<Partition> Through(Partition partition, ImmutableArray<double> times)
    {
        var points = partition.Times;
        if (points[0] != 0 || partition.Horizon != times[^1])
        {
            return new InvalidInput(
                Invariant($"the recipe's mesh runs from {points[0]} to {partition.Horizon}, not from 0 to {times[^1]}")
            );
        }

        return times.Length == 1 ? partition : Partition.Explicit(points.Where(Stays).Union(times).Order());

        bool Stays(double point, int j)
        {
            if (j == 0 || j == partition.Steps)
            {
                return true;
            }

            var distance = Snap * (points[j + 1] - point);
            return FirstFrom(times, point - distance) > point + distance;
        }
    }
}
