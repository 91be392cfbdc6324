using McCub.Solving;
using static System.FormattableString;

namespace McCub.Accuracy;

/// <summary>Says how a law moves that does not come to rest.</summary>
internal static class Unrest
{
    // Over the second half of a run, a diffusing law widens by the root of 2.
    private const double Spreading = 1.2;

    // In standard deviations over that half: a movement that is more than a creep, and a journey.
    private const double Swing = 1e-3;
    private const double Journey = 1;

    public static Doubt Of(Run run)
    {
        var half = run.Tracks[0][(run.Tracks[0].Length / 2)..];
        var (first, last) = (half[0], half[^1]);
        var means = Enumerable.Range(0, last.Means.Length).ToArray();
        var reason =
            means.Any(a => Way(a) > Swing && Way(a) > 3 * Net(a)) ? "the law goes round a cycle"
            : means.Any(a => last.Deviations[a] > Spreading * first.Deviations[a]) ? "the law spreads without end"
            : means.Any(a => Net(a) > Journey) ? "the law travels"
            : "weight still creeps, as between wells or near a phase transition";
        return Doubt.NoRest(Invariant($"{reason}, as far as t = {last.Time:G3}"));

        double Net(int a) => Math.Abs(last.Means[a] - first.Means[a]) / Creep.Scale(last, a);

        double Way(int a) =>
            half.Zip(half[1..], (from, to) => Math.Abs(to.Means[a] - from.Means[a])).Sum() / Creep.Scale(last, a);
    }
}
