namespace McCub.Solutions;

/// <summary>The error allowed in an output: an absolute part plus a share of its value.</summary>
/// <param name="Absolute">The absolute part.</param>
/// <param name="Share">The share.</param>
/// <param name="FollowsUnits">Whether the absolute part is a default, which must not swallow a small output.</param>
internal sealed record Tolerance(double Absolute, double Share, bool FollowsUnits)
{
    /// <summary>The accuracy asked for, relative to an output of size 1.</summary>
    public double Relative => Math.Min(Share > 0 ? Share : Absolute, 1e-2);

    public static Tolerance Of(Model model, SolveOptions options)
    {
        var standard = model.States.Length <= 2 ? 1e-6 : 1e-4;
        return new(
            options.AbsoluteTolerance ?? standard,
            options.RelativeTolerance ?? standard,
            FollowsUnits: options.AbsoluteTolerance is null
        );
    }

    /// <summary>The error allowed in a value whose terms are of this size.</summary>
    public double For(double value, double size) =>
        Absolute * (FollowsUnits && size < 1 ? size : 1) + Share * Math.Abs(value);
}
