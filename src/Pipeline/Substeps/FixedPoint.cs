using McCub.Kernels;

namespace McCub.Substeps;

/// <summary>The search for x = f(x), by iteration with Anderson's secant step.</summary>
internal sealed class FixedPoint(double[] start, double tolerance)
{
    // A change that no longer shrinks, and is this far below the first one, is the noise in f.
    private const double Noise = 1e-7;

    private const double LongestSecant = 8;

    private double[] lastImage = [];
    private double[] lastShift = [];
    private double[] scales = [];

    /// <summary>Where f is wanted next.</summary>
    public double[] Guess { get; private set; } = start;

    /// <summary>Whether the guess, which has this image, is good enough. If not, there is a new guess.</summary>
    public bool Accepts(double[] image)
    {
        // A mean that stays 0 but for rounding is measured against the others.
        var largest = image.Max(Math.Abs);
        scales = [.. image.Select((y, i) => Math.Max(Math.Abs(y) + Math.Abs(Guess[i]), 1e-3 * largest))];
        double[] shift = [.. image.Select((y, i) => y - Guess[i])];
        var (change, lastChange) = (Scaled(shift), Scaled(lastShift));
        var size = change.Max(Math.Abs);
        var hasStalled = lastChange.Length > 0 && size < Noise && size >= lastChange.Max(Math.Abs);
        if (size <= Math.Max(tolerance, 4 * Precision.Epsilon) || hasStalled)
        {
            return true;
        }

        var back = lastChange.Length > 0 ? Secant(change, lastChange) : 0;
        Guess = back == 0 ? image : [.. image.Select((y, i) => y - back * (y - lastImage[i]))];
        (lastImage, lastShift) = (image, shift);
        return false;
    }

    private double[] Scaled(double[] shift) => [.. shift.Select((d, i) => d == 0 ? 0 : d / scales[i])];

    /// <summary>The share of the last image with which the change would be least, if f were linear.</summary>
    private static double Secant(double[] change, double[] lastChange)
    {
        double[] difference = [.. change.Select((c, i) => c - lastChange[i])];
        var share = change.Select((c, i) => c * difference[i]).Sum() / difference.Sum(d => d * d);

        // Where f does not contract, the secant may lead to a fixed point that small steps do not have.
        return share is > -LongestSecant and < 1 ? share : 0;
    }
}
