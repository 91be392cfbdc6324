namespace McCub;

/// <summary>The limit of a sequence of runs, each with half the step of the last.</summary>
/// <param name="Depth">How many times the sequence could be extrapolated.</param>
/// <param name="Error">A bound on the error of the extrapolated value.</param>
/// <param name="Order">The order seen in the last three runs, or NaN if they show none.</param>
/// <param name="IsNoise">Whether the runs differ by no more than their noise, so that smaller steps would not help.</param>
internal sealed record Limit(int Depth, double Error, double Order, bool IsNoise);

/// <summary>Richardson extrapolation that trusts an order only where it sees it.</summary>
internal static class Richardson
{
    private const int MostDepth = 3;

    // How far an observed order may lie below and above the assumed one.
    private const double Below = 0.3, Above = 0.4;

    // Differences that shrink more slowly than this are taken to shrink at this rate.
    private const double SlowestRatio = 1.1;

    /// <summary>Examines at least three values whose error is assumed to expand in h^order, h^(order + 1), ...</summary>
    public static Limit Examine(double[] values, double order, double noise, bool extrapolate) => Examine(values, order, noise, extrapolate ? MostDepth : 0);

    /// <summary>The last value, extrapolated so many times.</summary>
    public static double Extrapolate(double[] values, double order, int depth) => depth == 0 ? values[^1] : Extrapolate(Eliminate(values, order), order + 1, depth - 1);

    private static Limit Examine(double[] values, double order, double noise, int depth)
    {
        var (last, before) = (values[^1] - values[^2], values[^2] - values[^3]);
        var (assumed, observed) = (Math.Pow(2, order), Math.Log2(before / last));
        if (Math.Max(Math.Abs(last), Math.Abs(before) / assumed) <= noise)
        {
            return new(0, Math.Max(Math.Abs(last), Math.Abs(before) / assumed) * Math.Max(1, 1 / (assumed - 1)), double.NaN, IsNoise: true);
        }

        if (depth == 0 || !(observed >= order - Below && observed <= order + Above))
        {
            return new(0, Tail(values.Length > 3 ? values[^3] - values[^4] : before * Math.Abs(before / last), before, last, assumed), observed, IsNoise: false);
        }

        // The correction bounds the error of the corrected value, unless the corrected values show a better bound themselves.
        var once = new Limit(1, Tune.D("CORR", 1.5) * Math.Abs(last) / (assumed - 1), observed, IsNoise: false);
        var deeper = values.Length > 3 ? Examine(Eliminate(values, order), order + 1, noise, depth - 1) : null;
        return deeper is not null && deeper.Error < once.Error ? deeper with { Depth = deeper.Depth + 1, Order = observed } : once;
    }

    /// <summary>
    /// The sum of all differences still to come, with a margin, if they go on as the last three did. The last one
    /// counts as no smaller than the earlier ones predict, for two runs can agree by chance.
    /// </summary>
    private static double Tail(double first, double second, double third, double assumed)
    {
        var (a, b, c) = (Math.Abs(first), Math.Abs(second), Math.Abs(third));
        var isSteady = first * second > 0 && second * third > 0 && a > b && b > c;
        var ratio = Math.Clamp(isSteady ? Math.Min(a / b, b / c) : Math.Sqrt(Math.Max(a, b) / c), SlowestRatio, assumed);
        var size = Math.Max(c, b / ratio);
        return size * (isSteady ? Math.Max(0.5, 2 / (ratio - 1)) : Math.Max(Tune.D("ERRATIC", 1), 3 / (ratio - 1)));
    }

    private static double[] Eliminate(double[] values, double order)
    {
        var better = new double[values.Length - 1];
        for (var i = 0; i < better.Length; i++)
        {
            better[i] = values[i + 1] + (values[i + 1] - values[i]) / (Math.Pow(2, order) - 1);
        }

        return better;
    }
}
