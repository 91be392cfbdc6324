using LanguageExt;

namespace McCub;

/// <summary>One point of a sweep, with its solution or its own failure.</summary>
public sealed class SweepPoint
{
    internal SweepPoint(ImmutableArray<double> parameters, double horizon, Fin<Solution> result) =>
        (Parameters, Horizon, Result) = (parameters, horizon, result);

    /// <summary>A value for each axis.</summary>
    public ImmutableArray<double> Parameters { get; }

    /// <summary>The horizon there, which may follow the parameters. It is NaN if they gave no problem.</summary>
    public double Horizon { get; }

    /// <summary>The solution there.</summary>
    public Fin<Solution> Result { get; }

    /// <summary>The file in <see cref="SweepPlan.Results"/> that had this point but was damaged, if one was.</summary>
    public string? DamagedFile { get; internal init; }

    /// <summary>Why the point could not be written to that folder, if it could not.</summary>
    public string? StorageFailure { get; internal init; }
}
