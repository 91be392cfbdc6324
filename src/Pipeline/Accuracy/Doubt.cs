using McCub.Assumptions;

namespace McCub.Accuracy;

/// <summary>A reason why runs that agree may all be wrong. It makes the error unknown.</summary>
/// <param name="Cause">The reason, as it follows "the error is unknown, for".</param>
internal sealed record Doubt(string Cause)
{
    public static Doubt CoarseSteps { get; } =
        new("no runs with steps fine enough for this model have been compared yet");

    public static Doubt FastForcing { get; } =
        new($"the coefficients swing or switch more than {Forcing.MostPieces} times, which no run resolves")
        {
            IsFinal = true,
        };

    public static Doubt FarTail { get; } =
        new("the far tail dominates an expectation, which may well be infinite; no node is that far out")
        {
            IsFinal = true,
        };

    public static Doubt Pole { get; } =
        new("the law has weight at a pole inside an expectation, which is then infinite or does not exist")
        {
            IsFinal = true,
        };

    public static Doubt Unstable { get; } =
        new(
            "the law passes through an unstable state, from which each run falls in its own way; "
                + "a slightly asymmetric start shows where it falls"
        );

    public static Doubt Strayed { get; } =
        new("runs with different steps take different ways, as they do from close to an unstable state");

    public static Doubt NoDensity { get; } =
        new("the law has an atom or an edge there, or its density is infinite or too sharp to be told from that")
        {
            IsFinal = true,
        };

    public static Doubt NotYetAtRest { get; } = new("the law has not come to rest in the runs so far");

    public static Doubt Forced { get; } = NoRest("the model or an output depends on the time");

    /// <summary>Whether no refinement can lift it.</summary>
    public bool IsFinal { get; private init; }

    public static Doubt NoRest(string reason) => new($"no state of rest is found: {reason}") { IsFinal = true };
}
