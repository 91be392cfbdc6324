namespace McCub.Accuracy;

/// <summary>
/// A movement as the sum of one that dies away geometrically and one that lasts, by Aitken's formula.
/// </summary>
/// <param name="Lasting">How far the lasting one goes in each spacing of the values.</param>
/// <param name="Tail">How far the other has yet to go, with a margin.</param>
internal sealed record Fading(double Lasting, double Tail)
{
    /// <summary>How many values are needed: four to part the two, and one more to do so twice.</summary>
    public const int Values = 5;

    private const double Margin = 2;

    // A movement that keeps more of its speed than this is too like a lasting one.
    private const double SlowestFall = 0.85;

    /// <summary>The two movements in equally spaced values, if one is seen to die away.</summary>
    public static Fading[] Of(double[] values)
    {
        double[] moves = [.. values.Zip(values.Skip(1), (from, to) => to - from)];
        (double Fall, double Lasting)[] fits = [Fit(moves[..^1]), Fit(moves[1..])];
        var slowest = fits.Max(fit => fit.Fall);
        var tail = Margin * Math.Abs(moves[^1] - fits[^1].Lasting) * slowest / (1 - slowest);
        return Array.TrueForAll(fits, fit => fit.Fall is > 0 and < SlowestFall)
            ? [new(fits.Max(fit => Math.Abs(fit.Lasting)), tail)]
            : [];
    }

    private static (double Fall, double Lasting) Fit(double[] moves)
    {
        var fall = (moves[2] - moves[1]) / (moves[1] - moves[0]);
        return (fall, (moves[2] - fall * moves[1]) / (1 - fall));
    }
}
