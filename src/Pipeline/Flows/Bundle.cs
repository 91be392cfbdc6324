using McCub.Kernels;

namespace McCub.Flows;

/// <summary>
/// Writes the noise increments on [0, 1] of a block of nodes from the given one on: a row of
/// <see cref="Kernel.Width"/> for each noise, for one segment after another.
/// </summary>
internal delegate void Increments(int firstNode, Span<double> rows);

/// <summary>One child for every node: a piecewise-linear path each, with the same durations for all.</summary>
/// <param name="Weight">The share of its parent's weight that a child gets.</param>
/// <param name="Durations">The segments' durations, which sum to 1.</param>
/// <param name="Fill">The segments' increments.</param>
internal sealed record Bundle(double Weight, double[] Durations, Increments Fill)
{
    /// <summary>For each path of a formula, the bundle in which all nodes follow it.</summary>
    public static Bundle[] Of(Cubature cubature) => [.. cubature.Paths.Select(Of)];

    /// <summary>The bundle in which all nodes follow one path, given each segment's increments in turn.</summary>
    public static Bundle Of(double weight, double[] durations, double[] increments)
    {
        return new(weight, durations, Fill);

        void Fill(int _, Span<double> rows)
        {
            for (var i = 0; i < increments.Length; i++)
            {
                rows.Slice(i * Kernel.Width, Kernel.Width).Fill(increments[i]);
            }
        }
    }

    private static Bundle Of(CubaturePath path) =>
        Of(
            path.Weight,
            [.. path.Segments.Select(segment => segment.Duration)],
            [.. path.Segments.SelectMany(segment => segment.Increments)]
        );
}
