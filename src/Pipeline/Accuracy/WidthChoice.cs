namespace McCub;

/// <summary>Chooses among smoothing widths. A wide one is biased; a narrow one sees the gaps between nodes.</summary>
internal static class WidthChoice
{
    /// <summary>The verdict with the least error once its bias is counted.</summary>
    /// <param name="ladder">The verdicts without smoothing error, from the widest to the unsmoothed.</param>
    /// <param name="finest">The finest run's value at each width.</param>
    /// <param name="atoms">The effect of a possible atom at each width.</param>
    /// <param name="widths">The widths, the last 0.</param>
    public static Verdict Best(Verdict[] ladder, double[] finest, double[] atoms, double[] widths)
    {
        var (best, floor) = (0, new ErrorParts());
        var judged = new Verdict[ladder.Length];
        for (var j = 0; j < ladder.Length; j++)
        {
            // A narrower width is never more accurate but for its bias: if it seems so, runs have agreed by chance.
            var parts = ladder[j].Parts;
            floor = parts with { TimeSteps = Math.Max(parts.TimeSteps, Forget * floor.TimeSteps), Reduction = Math.Max(parts.Reduction, Forget * floor.Reduction) };
            judged[j] = ladder[j] with { Parts = floor with { Smoothing = Bias(ladder, widths, j) + (double.IsFinite(atoms[j]) ? atoms[j] : 0) } };
            best = judged[j].Parts.Total < judged[best].Parts.Total ? j : best;
            if (Tune.I("LADDER", 0) > 0) Console.Error.WriteLine($"   w={widths[j]:G3} v={ladder[j].Value:R} t={parts.TimeSteps:G2} (d{ladder[j].Limit.Depth} o{ladder[j].Limit.Order:F2}) r={parts.Reduction:G2} s={judged[j].Parts.Smoothing:G2} atom={atoms[j]:G2} tot={judged[j].Parts.Total:G2}");
        }

        // If the bias dominates, refine what keeps the next narrower width from being used.
        var isBiased = judged[best].Parts.Smoothing > judged[best].Parts.Total / 2;
        var knob = ladder.Skip(isBiased ? best + 1 : best).Select(verdict => verdict.Knob).FirstOrDefault(k => k != Knob.Nothing || !isBiased, Knob.Steps);
        return judged[best] with { Knob = knob };
    }

    private static double Forget => Tune.D("FORGET", 1);

    /// <summary>The bias at a width, from how the value moves on either side of it.</summary>
    private static double Bias(Verdict[] ladder, double[] widths, int j)
    {
        if (j == ladder.Length - 1)
        {
            return j == 0 ? 0 : Math.Abs(Step(j));
        }

        if (j < 2)
        {
            return double.MaxValue;
        }

        // The moves shrink geometrically: at best by the kernel's order, at worst in proportion to the width, as at an atom.
        var shrink = widths[j + 1] / widths[j];
        var ratio = Math.Clamp(Math.Max(Ratio(j), Ratio(j + 1)), Math.Pow(shrink, Tune.D("FAST", 8)), Math.Max(shrink, 0));
        var next = Math.Max(Math.Abs(Step(j + 1)), Math.Abs(Step(j)) * Math.Min(ratio, Math.Max(Ratio(j), Math.Pow(shrink, Tune.D("FAST", 8)))));
        return Tune.D("BIAS", 1.5) * next / (1 - ratio);

        double Step(int i) => ladder[i].Value - ladder[i - 1].Value;

        double Ratio(int i) => Math.Abs(Step(i)) / (Math.Abs(Step(i - 1)) + double.Epsilon);
    }
}
