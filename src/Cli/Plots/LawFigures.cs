using McCub.Cli.Reports;

namespace McCub.Cli.Plots;

/// <summary>The figure of densities and paths.</summary>
internal static class LawFigures
{
    // More would hide each other.
    private const int MostPaths = 50;
    private const int MostTimes = 64;

    /// <summary>The levels of the fan, which pair up from the outside in.</summary>
    public static ImmutableArray<double> Levels { get; } = [0.05, 0.25, 0.75, 0.95];

    /// <summary>The figure. The fan has each state's quantiles at the levels in turn, or no snapshots.</summary>
    public static Figure Of(Problem problem, LawViews law, ImmutableArray<Snapshot> fan)
    {
        var ofDensities = law.Densities.Select(density => density.Axes.Length == 1 ? Curves(density) : Map(density));
        var ofPaths = law.Paths is { } paths
            ? problem.Model.States.Take(OutputFigures.MostPanels).Select((_, k) => Paths(problem, k, paths, fan))
            : [];
        return new(problem.Title, [.. ofDensities.Concat(ofPaths).Take(OutputFigures.MostPanels)]);
    }

    private static Panel Curves(DensityGrid density)
    {
        var (axis, series) = (density.Axes[0], density.Series);
        var times = series.Select(snapshot => snapshot.Time).Where(double.IsFinite).ToList();
        var scale = times.Count > 1 ? new ColourScale("t", times[0], times[^1]) : null;
        var stride = 1 + (series.Length - 1) / MostTimes;
        var shown = series.Where((_, i) => (series.Length - 1 - i) % stride == 0);
        var title = series.Length == 1 ? $"density {Numerals.When(series[0].Time)}" : "density";
        return new(axis.Name, title, [.. shown.Select(CurveOf)]) { Scale = scale };

        Curve CurveOf(Snapshot snapshot)
        {
            var marks = axis.Values.Zip(snapshot.Outputs, (x, estimate) =>
                OutputFigures.MarkOf(x, estimate, isDoubtful: false)
            );
            var isShaded = scale is not null && double.IsFinite(snapshot.Time);
            var label = isShaded || series.Length == 1 ? null : Numerals.When(snapshot.Time);
            return OutputFigures.Joined(label, [.. marks], showsMarks: false) with
            {
                Shade = isShaded ? snapshot.Time : null,
            };
        }
    }

    /// <summary>At the last time. A value whose error is unknown is left blank.</summary>
    private static Panel Map(DensityGrid density)
    {
        var (x, y, (time, estimates)) = (density.Axes[0], density.Axes[1], density.Series[^1]);
        double[] values =
        [
            .. estimates.Select(estimate => estimate.Error is double.PositiveInfinity ? double.NaN : estimate.Value),
        ];
        var peak = values.Where(value => value > 0).DefaultIfEmpty(1).Max();
        return new(x.Name, y.Name, [])
        {
            Map = new(x.Values, y.Values, values),
            Scale = new($"density {Numerals.When(time)}", 0, peak),
        };
    }

    private static Panel Paths(Problem problem, int k, MemberPaths paths, ImmutableArray<Snapshot> fan)
    {
        var state = problem.Model.States[k];
        var turn = problem.Circles.FirstOrDefault(circle => circle.State == state) is { } round
            ? round.To - round.From
            : double.PositiveInfinity;
        var bands = Enumerable
            .Range(0, fan.IsEmpty ? 0 : Levels.Length / 2)
            .Select(j => new Band(Quantile(j), Quantile(Levels.Length - 1 - j)));
        return new("t", $"{state}", [.. Enumerable.Range(0, Math.Min(paths.Count, MostPaths)).Select(Path)])
        {
            Bands = [.. bands],
        };

        List<Mark> Quantile(int level) =>
            [.. fan.Select(snapshot => new Mark(snapshot.Time, snapshot.Outputs[k * Levels.Length + level].Value))];

        // An angle's line has a gap where it leaves its range at one end and comes back at the other.
        Curve Path(int member)
        {
            var values = paths.Of(state, member);
            var marks = paths.Times.SelectMany(
                (t, i) =>
                    i > 0 && Math.Abs(values[i] - values[i - 1]) > turn / 2
                        ? [new(t, double.NaN), new(t, values[i])]
                        : new Mark[] { new(t, values[i]) }
            );
            return new(Label: null, [], [.. marks]) { IsThin = true };
        }
    }
}
