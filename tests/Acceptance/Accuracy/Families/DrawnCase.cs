using static System.FormattableString;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>The exact value of an output, how far its computation may be off, and the size of its terms.</summary>
internal sealed record Truth(string Output, double Value, double Uncertainty, double Size);

/// <summary>A tolerance. A model in tiny or huge units has only a relative one.</summary>
internal sealed record Goal(double? Absolute, double Relative)
{
    private const double DefaultAbsolute = 1e-6;

    /// <summary>The largest error that is allowed at a true value, whose terms are of this size.</summary>
    public double Allowed(double value, double size) =>
        (Absolute ?? DefaultAbsolute * Math.Min(1, size)) + Relative * Math.Abs(value);

    /// <summary>The tool's options for this tolerance.</summary>
    public override string ToString() =>
        Absolute is null ? Invariant($"--rtol {Relative}") : Invariant($"--atol {Absolute} --rtol {Relative}");
}

/// <summary>A model file of a family, with its exact outputs and the tolerance to solve it to.</summary>
internal sealed record DrawnCase(string Family, int Number, string Text, ImmutableArray<Truth> Truths, Goal Tolerance)
{
    /// <inheritdoc cref="Sketch.IsUnstable"/>
    public bool IsUnstable { get; init; }

    /// <summary>The options that ask for this case's tolerance.</summary>
    public SolveOptions Options =>
        new() { AbsoluteTolerance = Tolerance.Absolute, RelativeTolerance = Tolerance.Relative };

    /// <summary>The model file, with the tolerance and the exact values as comments.</summary>
    public override string ToString()
    {
        var values = Truths.Select(truth => Invariant($"# {truth.Output} = {truth.Value} ± {truth.Uncertainty:0e0}"));
        return string.Join('\n', [Invariant($"# {Family} {Number}: {Tolerance}"), .. values, Text]);
    }
}
