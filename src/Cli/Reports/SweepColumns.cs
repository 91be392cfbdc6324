namespace McCub.Cli.Reports;

/// <summary>What a sweep shows: its parameters, perhaps the time, and each output with parts of its error.</summary>
internal sealed record SweepColumns(Problem Problem, Axis[] Axes, bool HasTimes, ErrorPart[] Parts)
{
    public IEnumerable<string> ParameterNames => Axes.Select(axis => axis.Name);

    public IEnumerable<string> OutputNames => Problem.Outputs.Select(output => output.Name);

    public IEnumerable<string> CoordinateNames => HasTimes ? ParameterNames.Append("t") : ParameterNames;

    /// <summary>The cells that start a row. A point without a time leaves its cell empty.</summary>
    public IEnumerable<string> Coordinates(SweepPoint point, double time)
    {
        var parameters = point.Parameters.Select(Numerals.Full);
        return HasTimes ? parameters.Append(Csv.Time(time)) : parameters;
    }
}
