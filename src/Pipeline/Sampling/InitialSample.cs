using McCub.Kernels;
using McCub.Laws;

namespace McCub.Sampling;

/// <summary>Draws equally weighted nodes from a model's initial law.</summary>
internal static class InitialSample
{
    /// <summary>How many coordinates of the uniforms a draw takes. They are the first, and so the evenest.</summary>
    public static int Dimensions(Model model) => model.Initial.Draws.Length + (model.Initial.Sample is null ? 0 : 1);

    public static Cloud Draw(Model model, int count, IUniforms uniforms)
    {
        var law = model.Initial;
        var weights = new double[count];
        Array.Fill(weights, 1.0 / count);
        var draws = new double[count * law.Draws.Length];
        foreach (var (k, source) in law.Draws.Index())
        {
            FillWithQuantiles(draws.AsSpan(k * count, count), source, Levels(uniforms, k, count));
        }

        double[] inputs = law.Sample is { Points: var points } ? [.. draws, .. Picked(points).Coordinates] : draws;
        return law.Of(new Cloud(inputs, weights));

        Cloud Picked(Cloud cloud)
        {
            var cumulative = new CumulativeWeights(cloud.Weights);
            return cloud.Select(
                [.. Levels(uniforms, law.Draws.Length, count).Take(count).Select(cumulative.IndexAt)],
                weights
            );
        }
    }

    private static void FillWithQuantiles(Span<double> coordinate, Source law, double[] levels)
    {
        double[] normals = [.. levels];
        Gaussians.ByQuantile(normals);
        for (var i = 0; i < coordinate.Length; i++)
        {
            coordinate[i] = law.Quantile(levels[i], normals[i]);
        }
    }

    /// <summary>One coordinate of at least this many uniform points, in whole blocks.</summary>
    private static double[] Levels(IUniforms uniforms, int dimension, int count)
    {
        var levels = new double[(count + Kernel.Width - 1) / Kernel.Width * Kernel.Width];
        for (var first = 0; first < count; first += Kernel.Width)
        {
            uniforms.Fill(dimension, first, levels.AsSpan(first));
        }

        return levels;
    }
}
