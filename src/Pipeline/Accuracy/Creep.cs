using McCub.Solving;
using McCub.Splittings;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>
/// How fast a law still moves at the end of its runs, in standard deviations for each unit of time. A slower process
/// may hide behind one that dies away, so the speed is taken to last.
/// </summary>
/// <param name="Speed">The speed that is the law's own.</param>
/// <param name="Noise">The speed that more nodes would lessen.</param>
internal sealed record Creep(double Speed, double Noise)
{
    // The speed is measured over this last share of a run.
    private const double Window = 0.25;

    // A movement is the law's own if fewer nodes change it by less than this share.
    private const double Agreement = 0.3;

    // A change beyond rounding that is this much larger than in the window before is the start of a fall.
    private const double Quickening = 1.2;
    private const double Rounding = 1e-12;

    /// <summary>The expectations that stand for the law: of each state, or of its sine and cosine if it is wrapped.</summary>
    public static IEnumerable<Expr> Followed(Problem problem)
    {
        var periods = Periods.Of(problem);
        return problem.Model.States.SelectMany(OfState).Select(E);

        IEnumerable<Expr> OfState(Expr x, int k) =>
            periods
                .Where(period => period.State == k)
                .Select(period => Math.Tau / period.Length * x)
                .SelectMany(angle => new[] { Sin(angle), Cos(angle) })
                .DefaultIfEmpty(x);
    }

    public static Creep Of(ComparedRuns<int> steps, ComparedRuns<Run> runs)
    {
        var track = runs.Finest.Tracks[0];
        if (Enumerable.Range(0, track[0].Means.Length).Any(a => runs.Levels[^3..].All(run => Quickens(run, a))))
        {
            return new(double.PositiveInfinity, 0);
        }

        // Steps of two sizes cannot both keep time with a cycle.
        var speed = runs.Levels[^2..].Max(run => Moves(run).Max(Math.Abs));
        var own = Moves(runs.Levels[Array.IndexOf(steps.Levels, steps.FewerNodes[0])]);
        var gap = own.Zip(Moves(runs.FewerNodes[0]), (move, ofFewer) => Math.Abs(move - ofFewer)).Max();
        return gap > Agreement * own.Max(Math.Abs) ? new(0, speed) : new(speed, 0);
    }

    /// <summary>How far each mean and deviation has come since each waypoint of the window, over its length.</summary>
    private static double[] Moves(Run run)
    {
        var track = TrackOf(run);
        var window = track[WindowStart(track, 1)..];
        var last = track[^1];
        return
        [
            .. from earlier in window
            from a in Enumerable.Range(0, last.Means.Length)
            from change in new[] { last.Means[a] - earlier.Means[a], last.Deviations[a] - earlier.Deviations[a] }
            select change == 0 ? 0 : change / Scale(last, a) / (last.Time - window[0].Time),
        ];
    }

    private static bool Quickens(Run run, int a)
    {
        var track = TrackOf(run);
        var (first, middle, last) = (track[WindowStart(track, 2)], track[WindowStart(track, 1)], track[^1]);
        var growth = Slope(middle, last) / Slope(first, middle);
        return growth > Quickening && Math.Abs(last.Means[a] - middle.Means[a]) > Rounding * Scale(last, a);

        double Slope(Waypoint from, Waypoint to) => (to.Means[a] - from.Means[a]) / (to.Time - from.Time);
    }

    /// <summary>The last step is left out, for it may be made more finely than the others.</summary>
    private static Waypoint[] TrackOf(Run run) => run.Tracks[0][..^1];

    private static int WindowStart(Waypoint[] track, int windowsBack) =>
        Array.FindLastIndex(track, point => point.Time <= (1 - windowsBack * Window) * track[^1].Time);

    /// <summary>What is not random is measured against its own size.</summary>
    private static double Scale(Waypoint point, int a) =>
        point.Deviations[a] > Rounding * Math.Abs(point.Means[a]) ? point.Deviations[a] : Math.Abs(point.Means[a]);
}
