namespace McCub;

/// <summary>What the driver can refine.</summary>
internal enum Knob
{
    Steps,
    Nodes,
    OdeTolerance,

    /// <summary>Rounding dominates, and nothing helps.</summary>
    Nothing,
}

/// <summary>The best value of one output at one time.</summary>
/// <param name="Value">The value.</param>
/// <param name="Parts">The parts of its error.</param>
/// <param name="Order">The order seen in the time steps, or NaN.</param>
internal sealed record Verdict(double Value, ErrorParts Parts, double Order)
{
    // A budget that is too small for the tolerance is raised until its error is this far below the largest part.
    private const double Lead = 10;

    /// <summary>The parts that stand in the way of a better value. Where smoothing does, they are those of a narrower width.</summary>
    public ErrorParts Obstacles { get; init; } = Parts;

    /// <summary>The largest part's knob. But a budget that must grow anyway grows first, while runs are short and before its noise hides their order.</summary>
    public Knob Remedy(double tolerance)
    {
        var (steps, nodes) = (Obstacles.TimeSteps, Obstacles.Reduction + Obstacles.InitialLaw + Obstacles.Sampling);
        var largest = Math.Max(Math.Max(steps, nodes), Math.Max(Obstacles.OdeSolver, Obstacles.Rounding));
        return largest == Obstacles.Rounding ? Knob.Nothing
            : largest == nodes || nodes > Math.Max(tolerance / 2, largest / Lead) ? Knob.Nodes
            : largest == steps ? Knob.Steps
            : Knob.OdeTolerance;
    }
}
