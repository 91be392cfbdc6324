using McCub.Switches;

namespace McCub.Accuracy;

/// <summary>An output under one smoothing.</summary>
/// <param name="Width">The width, or 0 for none.</param>
/// <param name="Measured">Its value and error, without any error of smoothing.</param>
/// <param name="Finest">The finest run's value.</param>
/// <param name="Atom">How much an atom at a jump could move the value.</param>
internal sealed record SmoothedValue(double Width, MeasuredValue Measured, double Finest, double Atom);

/// <summary>Chooses among smoothing widths. A wide one is biased; a narrow one sees the gaps between nodes.</summary>
internal static class WidthChoice
{
    // How the bias falls is read over this many widths, so the widest ones are never chosen.
    private const int Baseline = 2;
    private const double Margin = 1.5;

    // Narrow probes take a node for an atom too, so they raise a wide one by no more than this factor.
    private const double MostHidden = 3;

    /// <summary>The value with the least error, bias included. They run from the widest to the unsmoothed.</summary>
    /// <param name="values">The values.</param>
    /// <param name="widthsVary">
    /// Whether the unit of the widths differs from run to run, and their biases with it.
    /// </param>
    public static MeasuredValue Best(SmoothedValue[] values, bool widthsVary)
    {
        var first = Math.Min(Baseline, values.Length - 1);
        var errors = WholeErrors(values, first, widthsVary);
        var best = 0;
        for (var j = 1; j < errors.Count; j++)
        {
            best = errors[j].Total < errors[best].Total ? j : best;
        }

        return values[first + best].Measured with
        {
            Parts = errors[best],
            Obstacles = Obstacles(errors[best..]),
        };
    }

    /// <summary>
    /// A narrower width has no less error but for its bias, and no width has less of the steps' than both neighbours.
    /// If one seems to, runs agreed by chance.
    /// </summary>
    private static List<ErrorParts> WholeErrors(SmoothedValue[] values, int first, bool widthsVary)
    {
        var (leastOfSteps, leastOfNodes) = (0.0, 0.0);
        List<ErrorParts> errors = [];
        for (var j = first; j < values.Length; j++)
        {
            var own = values[j].Measured.Parts;
            var wider = values[Math.Max(j - 1, 0)].Measured.Parts;
            var narrower = values[Math.Min(j + 1, values.Length - 1)].Measured.Parts;
            var ofNeighbours = Math.Min(wider.TimeSteps, narrower.TimeSteps);
            var bias = Bias(values, j);
            var ofWidth = widthsVary ? bias : 0;
            leastOfSteps = Math.Max(leastOfSteps, Math.Min(own.TimeSteps, wider.TimeSteps) - ofWidth);
            leastOfNodes = Math.Max(leastOfNodes, Math.Min(own.Reduction, wider.Reduction) - ofWidth);
            errors.Add(
                own with
                {
                    TimeSteps = Math.Max(Math.Max(own.TimeSteps, ofNeighbours), leastOfSteps),
                    Reduction = Math.Max(own.Reduction, leastOfNodes),
                    Smoothing = bias + Atom(values, j),
                }
            );
        }

        return errors;
    }

    /// <summary>
    /// The lobes of a wide probe reach other atoms, which may hide a part of what the narrowest sees.
    /// </summary>
    private static double Atom(SmoothedValue[] values, int j)
    {
        var narrowest = Array.FindLast(values, value => value.Width > 0)?.Atom ?? 0;
        return Math.Clamp(narrowest, values[j].Atom, MostHidden * values[j].Atom);
    }

    /// <summary>If the bias dominates the first, what keeps the narrower widths after it from being used.</summary>
    private static ErrorParts Obstacles(List<ErrorParts> errors)
    {
        var bias = errors[0].Smoothing;
        return bias > errors[0].Total / 2
            ? errors.Skip(1).FirstOrDefault(parts => parts.Total - parts.Smoothing > bias / 4, errors[^1])
            : errors[0];
    }

    /// <summary>The bias at a width, from how the value moves on either side of it.</summary>
    private static double Bias(SmoothedValue[] values, int j)
    {
        // Unsmoothed, the nodes that stand for an atom may all lie on the wrong side of it.
        if (j == values.Length - 1)
        {
            return j == 0 ? 0 : Move(j) + values[j - 1].Atom;
        }

        // The moves shrink geometrically: at best by the kernel's order, at worst like the width, as at an atom.
        var slowest = values[j + 1].Width / values[j].Width;
        var fastest = Math.Pow(slowest, StepProfile.Order);
        var predicted = Move(j) * Math.Clamp(Move(j) / (Move(j - 1) + double.Epsilon), fastest, slowest);
        var next = Math.Max(Move(j + 1), predicted);
        var fall = next / (Math.Max(Move(j - 1), Move(j)) + double.Epsilon);
        var ratio = Math.Clamp(Math.Pow(fall, 1.0 / Baseline), fastest, slowest);
        return Margin * next / (1 - ratio);

        double Move(int i) => Math.Abs(values[i].Finest - values[i - 1].Finest);
    }
}
