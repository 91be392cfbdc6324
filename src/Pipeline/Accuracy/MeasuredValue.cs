namespace McCub.Accuracy;

/// <summary>The best value of one output at one time, with its measured error.</summary>
/// <param name="Value">The value.</param>
/// <param name="Parts">The parts of its error.</param>
/// <param name="Extrapolation">What the runs showed of the time steps' error.</param>
internal sealed record MeasuredValue(double Value, ErrorParts Parts, Extrapolation Extrapolation)
{
    private const double Unknown = double.PositiveInfinity;
    private const double GainOfLevel = 10;

    /// <summary>The parts that stand in the way of a better value: a narrower width's, where smoothing does.</summary>
    public ErrorParts Obstacles { get; init; } = Parts;

    /// <summary>The error that the tolerance allows.</summary>
    public double Allowed { get; init; }

    /// <summary>The standard deviation of the output over a single member.</summary>
    public double Deviation { get; init; }

    /// <summary>The part of the time steps' error that is due to ending the runs early.</summary>
    public double Creep { get; private init; }

    /// <summary>The part of the reduction's error that lies beyond all nodes.</summary>
    public double Far { get; private init; }

    /// <summary>Whether that alone misses the tolerance, and is most of the error.</summary>
    public bool IsOutOfReach => Far > Allowed && Far > Parts.Total / 2;

    /// <summary>Why the error is unknown, if it is.</summary>
    public Doubt[] Doubts { get; private init; } = [];

    /// <summary>How many of the finest runs it could do without.</summary>
    public int SpareLevels =>
        Math.Max(Extrapolation.Idle, (int)Math.Min(Math.Log(Allowed / Parts.TimeSteps, GainOfLevel), byte.MaxValue));

    /// <summary>The value of a single run, about whose error nothing is known.</summary>
    public static MeasuredValue Alone(double value) =>
        new MeasuredValue(value, new(), new([], Unknown, double.NaN)).Doubted(Doubt.CoarseSteps);

    public Estimate As(string name) =>
        new(name, Value, double.IsNaN(Parts.Total) ? Unknown : Parts.Total) { Parts = Parts };

    /// <summary>
    /// The value with an unknown error. An unstable state calls for more nodes, and all else for steps.
    /// </summary>
    public MeasuredValue Doubted(Doubt doubt)
    {
        var parts = doubt == Doubt.Unstable ? Parts with { Reduction = Unknown } : Parts with { TimeSteps = Unknown };
        return this with
        {
            Parts = parts,
            Obstacles = parts,
            Extrapolation = new([], Unknown, double.NaN),
            Doubts = [doubt],
        };
    }

    /// <summary>The value with no less than these errors of the time steps, the reduction and sampling.</summary>
    public MeasuredValue AtLeast(ErrorParts least)
    {
        return this with
        {
            Parts = Raised(Parts),
            Obstacles = Raised(Obstacles),
            Extrapolation = least.TimeSteps > Parts.TimeSteps ? Extrapolation with { Idle = 0 } : Extrapolation,
        };

        ErrorParts Raised(ErrorParts parts) =>
            parts with
            {
                TimeSteps = Larger(parts.TimeSteps, least.TimeSteps),
                Reduction = Larger(parts.Reduction, least.Reduction),
                Sampling = Larger(parts.Sampling, least.Sampling),
            };

        // An error that is NaN stays so, and a floor that is NaN is none.
        static double Larger(double error, double floor) => floor > error ? floor : error;
    }

    /// <summary>The value with a bound that meets an earlier one. If they did not, either might be wrong.</summary>
    public MeasuredValue Beside(MeasuredValue earlier)
    {
        var gap = Math.Abs(Value - earlier.Value) - earlier.Parts.Total;
        return gap > Parts.Total ? AtLeast(new() { TimeSteps = gap }) : this;
    }

    /// <summary>The value with this much beyond its nodes, which no refinement will reach.</summary>
    public MeasuredValue Missing(double far) =>
        this with
        {
            Parts = Parts with { Reduction = Parts.Reduction + far },
            Far = far,
        };

    /// <summary>The value for a later time than the runs reached, by when the law may have crept on this far.</summary>
    public MeasuredValue Later(double creep, double noise)
    {
        return this with { Parts = Added(Parts), Obstacles = Added(Obstacles), Creep = creep };

        ErrorParts Added(ErrorParts parts) =>
            parts with
            {
                TimeSteps = parts.TimeSteps + creep,
                Reduction = parts.Reduction + noise,
            };
    }
}
