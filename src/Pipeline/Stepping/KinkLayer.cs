using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Stepping;

/// <summary>
/// A coordinate for patches to be cut along: thin across the layer that a kink at g = 0, read at the time of the end,
/// makes at an earlier time, and growing away from it.
/// </summary>
internal delegate Expr KinkLayer(Expr g, double end, bool isAlone);

/// <summary>Where a kink's layer lies, and how wide it is. Its coordinate is asinh(distance / width).</summary>
internal static class KinkLayers
{
    // A layer competes for the cuts with every random state.
    private const double StrengthPerState = 0.6;

    // Where the noise is the same all along a layer, the solution hardly varies but across it. Two layers that both
    // drew cuts so strongly would spend the patches on their crossing.
    private const double GainOfEvenNoise = 4;

    /// <summary>The layer stays at g = 0, and its width shrinks like the root of the time left.</summary>
    /// <param name="dimension">How many states are random.</param>
    /// <param name="thinnest">Its width at the end, in standard deviations of g.</param>
    public static KinkLayer Standing(int dimension, double thinnest) =>
        (g, end, _) =>
        {
            var squaredWidth = (thinnest * thinnest + 1 - Time / end) * Var(g);
            return StrengthPerState * dimension * Asinh(g * Algebra.Root(squaredWidth, -0.5));
        };

    /// <summary>
    /// The layer lies where the drift will carry g to 0, and is as wide as the noise still to come. For an average
    /// that is driven by a price, it is far from g = 0 and far thinner than a standing one.
    /// </summary>
    public static KinkLayer Carried(Model model, int dimension, double thinnest)
    {
        return Coordinate;

        Expr Coordinate(Expr g, double end, bool isAlone)
        {
            var speed = Along(model.WrittenDrift, g);
            var acceleration = Along(model.WrittenDrift, speed);
            var left = end - Time;

            // The speed lasts for the time left, or for as long as it takes to change by its own size.
            var reach = left / (1 + left * Sqrt(Var(acceleration) * Algebra.Root(Var(speed), -1)));
            var ahead = g + reach * speed;

            // Noise that enters the speed acts for ever less of the reach, whose mean square is a third.
            var midway = g + reach * speed / Math.Sqrt(3);
            var rate = Algebra.Sum(model.Diffusion.Select(field => Pow(Along(field, midway), 2)));
            var squaredWidth = thinnest * thinnest * Var(ahead) + left * E(rate);
            var gain = dimension > 1 && isAlone ? Max(1, GainOfEvenNoise * Pow(Evenness(rate), 4)) : 1;
            return StrengthPerState * dimension * gain * Asinh(ahead * Algebra.Root(squaredWidth, -0.5));
        }

        // A delegate hides its derivative, and the layer then takes no account of it.
        Expr Along(ImmutableArray<Expr> field, Expr f) =>
            Derivatives.Along([f], model.States, field) is var rate && Derivatives.AreKnown(rate) ? rate[0] : 0;
    }

    /// <summary>The squared mean of a noise's size over its mean square: 1 if all nodes have the same.</summary>
    private static Expr Evenness(Expr rate) => 1 - Var(Sqrt(rate)) * Algebra.Root(E(rate), -1);
}
