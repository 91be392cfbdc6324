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

    // In standard deviations.
    private const double WideGap = 0.02;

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

    /// <summary>How far a movement that is seen to die away, and is no part of the speed, has yet to go.</summary>
    public double Tail { get; private init; }

    /// <summary>Whether the two finest runs end far apart, and further than they move.</summary>
    public bool IsDwarfed { get; private init; }

    /// <summary>The speed as a share of that in the window before.</summary>
    public double Decay { get; private init; } = 1;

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
        Creep[] own = [.. runs.Levels[^2..].SelectMany(run => OfEach(TrackOf(run)))];
        var isNoise =
            runs.FewerNodes is [var fewer, ..]
            && Differ(runs.Levels[Array.IndexOf(steps.Levels, steps.FewerNodes[0])], fewer);
        var isFelt = speed * Window * track[^1].Time > Rounding;
        var decay = SpeedOf(track) / SpeedOf(track[..(WindowStart(track, 1) + 1)]);
        var gap = Changes(TrackOf(runs.Levels[^2])[^1], track[^1]).Max(Math.Abs);
        return isNoise
            ? new(0, speed)
            : new(own.Max(each => each.Speed), 0)
            {
                Tail = own.Max(each => each.Tail),
                Lasts = isFelt && decay > SlowestDecay,
                Decay = decay,
                IsDwarfed = gap > Math.Max(WideGap, speed * track[^1].Time),
            };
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

    /// <summary>The creep of each mean and deviation, without what is seen to die away.</summary>
    private static IEnumerable<Creep> OfEach(Waypoint[] track)
    {
        var window = track[WindowStart(track, 1)..];
        var changes = Array.ConvertAll(window, earlier => Changes(earlier, track[^1]).ToArray());
        var length = track[^1].Time - window[0].Time;
        var stride = (window.Length - 1) / (Fading.Values - 1);
        int[] picks =
        [
            .. Enumerable.Range(1, Fading.Values).Select(j => window.Length - 1 - (Fading.Values - j) * stride),
        ];
        double[] spacings = [.. picks.Zip(picks.Skip(1), (from, to) => window[to].Time - window[from].Time)];
        var isEven = spacings.Max() - spacings.Min() < Rounding * length && stride > 0;
        return changes[0].Select((_, i) => OfOne([.. changes.Select(change => change[i])]));

        Creep OfOne(double[] way) =>
            (isEven ? Fading.Of([.. picks.Select(j => way[j])]) : [])
                .Select(fading => new Creep(fading.Lasting / spacings[0], 0) { Tail = fading.Tail })
                .Append(new Creep(way.Max(Math.Abs) / length, 0))
                .MinBy(creep => creep.Speed)!;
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
