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
    public const double Window = 0.25;

    // A movement is the law's own if fewer nodes change it by less than this share.
    private const double Agreement = 0.3;

    // A movement dies away if it is no more than this share of that in the window before. Diffusion keeps 0.7.
    private const double SlowestDecay = 0.5;

    // In standard errors of the replicas.
    private const double Significance = 4;

    // A change beyond rounding that is this much larger than in the window before is the start of a fall.
    // A slow growth compounds over all the windows up to the horizon.
    private const double Quickening = 1.0001;
    private const double Rounding = 1e-12;

    /// <summary>
    /// The expectations that stand for the law: of each state, or of its sine and cosine if it is wrapped.
    /// </summary>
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

    /// <summary>
    /// Whether the movement is the law's own, and does not die away. Then it is no rest, however slow.
    /// </summary>
    public bool Lasts { get; private init; }

    public static Creep Of(ComparedRuns<int> steps, ComparedRuns<Run> runs)
    {
        if (runs.Finest.Tracks.Length > 1)
        {
            return OfSample(runs.Finest);
        }

        var track = TrackOf(runs.Finest);
        if (Enumerable.Range(0, track[0].Means.Length).Any(a => runs.Levels[^3..].All(run => Quickens(run, a))))
        {
            return Restless;
        }

        // Steps of two sizes cannot both keep time with a cycle.
        var speed = runs.Levels[^2..].Max(run => SpeedOf(TrackOf(run)));
        var isNoise =
            runs.FewerNodes is [var fewer, ..]
            && Differ(runs.Levels[Array.IndexOf(steps.Levels, steps.FewerNodes[0])], fewer);
        var isFelt = speed * Window * track[^1].Time > Rounding;
        var lasts = isFelt && SpeedOf(track) > SlowestDecay * SpeedOf(track[..(WindowStart(track, 1) + 1)]);
        return isNoise ? new(0, speed) : new(speed, 0) { Lasts = lasts };
    }

    private static Creep Restless => new(double.PositiveInfinity, 0) { Lasts = true };

    /// <summary>A sample is at rest once its replicas share no movement over the second half of the run.</summary>
    private static Creep OfSample(Run run)
    {
        var moves = Array.ConvertAll(run.Tracks, track => Changes(track[track.Length / 2], track[^1]).ToArray());
        var shared = moves[0].Select((_, i) => Array.ConvertAll(moves, replica => replica[i]));
        return shared.Any(move => Math.Abs(move.Average()) > Significance * Replicas.StandardError(move) + Rounding)
            ? Restless
            : new(0, 0);
    }

    private static bool Differ(Run run, Run withFewerNodes)
    {
        var own = Moves(TrackOf(run));
        var gap = own.Zip(Moves(TrackOf(withFewerNodes)), (move, other) => Math.Abs(move - other)).Max();
        return gap > Agreement * own.Max(Math.Abs);
    }

    private static double SpeedOf(Waypoint[] track) => track.Length > 1 ? Moves(track).Max(Math.Abs) : 0;

    /// <summary>How far each mean and deviation has come since each waypoint of the window, over its length.</summary>
    private static double[] Moves(Waypoint[] track)
    {
        var window = track[WindowStart(track, 1)..];
        var length = track[^1].Time - window[0].Time;
        return [.. window.SelectMany(earlier => Changes(earlier, track[^1])).Select(change => change / length)];
    }

    private static IEnumerable<double> Changes(Waypoint earlier, Waypoint last) =>
        from a in Enumerable.Range(0, last.Means.Length)
        from change in new[] { last.Means[a] - earlier.Means[a], last.Deviations[a] - earlier.Deviations[a] }
        select change == 0 ? 0 : change / Scale(last, a);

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
    public static double Scale(Waypoint point, int a) =>
        point.Deviations[a] > Rounding * Math.Abs(point.Means[a]) ? point.Deviations[a] : Math.Abs(point.Means[a]);
}
