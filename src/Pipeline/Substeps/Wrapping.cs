using McCub.Splittings;

namespace McCub.Substeps;

/// <summary>Moves nodes by whole periods.</summary>
internal static class Wrapping
{
    /// <summary>The nodes with each angle in the range in which it is reported.</summary>
    public static Cloud IntoRanges(Cloud nodes, Problem problem)
    {
        double[] coordinates = [.. nodes.Coordinates];
        foreach (var circle in problem.Circles)
        {
            foreach (
                ref var angle in coordinates.AsSpan(
                    problem.Model.States.IndexOf(circle.State) * nodes.Count,
                    nodes.Count
                )
            )
            {
                angle = circle.Wrapped(angle);
            }
        }

        return nodes.MovedTo(coordinates);
    }

    /// <summary>The nodes within the one period that is centred on their circular mean.</summary>
    public static Cloud Wrapped(Cloud nodes, Period period)
    {
        var x = nodes.Coordinate(period.State);
        var (cos, sin, least, most) = (0.0, 0.0, x[0], x[0]);
        foreach (var value in x)
        {
            least = Math.Min(least, value);
            most = Math.Max(most, value);
        }

        if (most - least <= period.Length)
        {
            return nodes;
        }

        var frequency = Math.Tau / period.Length;
        for (var i = 0; i < x.Length; i++)
        {
            var wave = Math.SinCos(frequency * x[i]);
            cos += nodes.Weights[i] * wave.Cos;
            sin += nodes.Weights[i] * wave.Sin;
        }

        var centre = Math.Atan2(sin, cos) / frequency;
        double[] coordinates = [.. nodes.Coordinates];
        foreach (ref var value in coordinates.AsSpan(period.State * nodes.Count, nodes.Count))
        {
            value -= period.Length * Math.Round((value - centre) / period.Length);
        }

        return nodes.MovedTo(coordinates);
    }
}
