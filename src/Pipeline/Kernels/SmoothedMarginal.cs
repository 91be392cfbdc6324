using McCub.Switches;

namespace McCub.Kernels;

/// <summary>The law of ordered nodes, each spread out by the <see cref="Bell"/> of one length.</summary>
/// <param name="places">The nodes, padded to whole vectors.</param>
/// <param name="shares">Their weights.</param>
/// <param name="length">The length. If it is 0, so is the density.</param>
internal sealed class SmoothedMarginal(double[] places, double[] shares, double length)
{
    private const int NewtonSteps = 5;

    private static readonly Expr Argument = Notation.State("(s)");
    private static readonly Kernel SmoothStep = Kernel.Interpreted([StepProfile.Gaussian.Step(Argument)], [Argument]);

    private readonly double[] row = new double[places.Length];

    public double Density(double at)
    {
        var (first, end) = WithinReach(at);
        var near = (first - first % Simd.Padding)..Simd.Padded(end);
        Bell.Fill(places.AsSpan(near), at, length, row.AsSpan(near));
        return Bell.Dot(shares.AsSpan(near), row.AsSpan(near)) + 0 * length;
    }

    /// <summary>By Newton's method from a guess.</summary>
    public double Quantile(double level, double guess)
    {
        var quantile = guess;
        for (var (n, move) = (0, length); n < NewtonSteps && Math.Abs(move) > 1e-7 * length; n++)
        {
            var density = Math.Max(Density(quantile), double.Epsilon);
            move = Math.Clamp((level - Below(quantile)) / density, -length, length);
            quantile += move;
        }

        return quantile + 0 * length;
    }

    private double Below(double at)
    {
        var (first, end) = WithinReach(at);
        var far = shares.Take(first).Sum();
        if (first == end)
        {
            return far;
        }

        var near = new Cloud(Array.ConvertAll(places[first..end], place => (at - place) / length), shares[first..end]);
        return far + WeightedSums.Of(new NodeValues(SmoothStep, 1, [], near), Workers.One)[0];
    }

    private (int First, int End) WithinReach(double at) =>
        (IndexOf(at - Bell.Reach * length), IndexOf(at + Bell.Reach * length));

    private int IndexOf(double place) => Array.BinarySearch(places, place) is var found && found < 0 ? ~found : found;
}
