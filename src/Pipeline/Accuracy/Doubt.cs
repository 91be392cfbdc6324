using McCub.Assumptions;

namespace McCub.Accuracy;

/// <summary>A reason why runs that agree may all be wrong. It makes the error unknown.</summary>
/// <param name="Cause">The reason, as it follows "the error is unknown, for".</param>
internal sealed record Doubt(string Cause)
{
    public static Doubt CoarseSteps { get; } =
        new("no runs with steps fine enough for this model have been compared yet");

    public static Doubt FastForcing { get; } =
        new($"the coefficients swing or switch more than {Forcing.MostPieces} times, which no run resolves");

    public static Doubt FarTail { get; } =
        new("the far tail dominates an expectation, which may well be infinite; no node is that far out");

    public static Doubt Unstable { get; } =
        new(
            "the law passes through an unstable state, from which each run falls in its own way; "
                + "a slightly asymmetric start shows where it falls"
        );

    /// <summary>Whether no refinement can lift it.</summary>
    public bool IsFinal => this == FastForcing || this == FarTail;
}
