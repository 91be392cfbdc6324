using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>Tells where there is no density to converge to.</summary>
internal static class Singularity
{
    // An infinite density grows at least this much as the width halves: like 1/width at an atom, and slowly at a
    // logarithm.
    private const double LeastGrowth = 1.1;

    // The gaps between nodes make narrow widths grow too, but differently in each run.
    private const double Agreement = 0.1;

    // The growth must last over all widths between these.
    private const double Widest = 0.26;
    private const double Narrowest = 0.03;

    public static bool IsAt(int time, OutputReadings readings, ComparedRuns<Run> runs)
    {
        if (readings.Spreads.Length == 0 || readings.Spreads.Any(spread => !(runs.Finest.Mean(time, spread) > 0)))
        {
            return readings.Spreads.Length > 0;
        }

        var ladder = Array.FindAll(readings.Smoothings, reading => reading.Width is < Widest and > Narrowest);
        return ladder.Zip(ladder.Skip(1), Grows).All(grows => grows)
            && runs.Levels[^3..].Concat(runs.FewerNodes.Take(1)).All(Agrees)
            && Replicas.StandardError(runs.Finest.Across(time, ladder[^1].Value))
                < Agreement * Size(runs.Finest, ladder[^1]);

        double Size(Run run, SmoothedReading reading) => Math.Abs(run.Mean(time, reading.Value));

        bool Grows(SmoothedReading wide, SmoothedReading narrow) =>
            Size(runs.Finest, narrow)
            > Size(runs.Finest, wide) * Math.Pow(LeastGrowth, Math.Log2(wide.Width / narrow.Width));

        bool Agrees(Run run) => Math.Abs(Size(run, ladder[^1]) / Size(runs.Finest, ladder[^1]) - 1) < Agreement;
    }
}
