using McCub.Kernels;

namespace McCub.Flows;

/// <summary>All that the blocks of one step share.</summary>
internal sealed record StepInput(
    Field Field,
    MeanPath Means,
    Interval Interval,
    Cloud Parents,
    Bundle[] Bundles,
    StepOptions Options
)
{
    /// <summary>
    /// The nodes over which pair means are summed. They stand still, unless the field is coupled: then the first of the
    /// parents are these, and move.
    /// </summary>
    public required Cloud Partners { get; init; }

    public int Children { get; } = Parents.Count * Bundles.Length;

    /// <summary>Whether the children are particles, which share their parents' weights and are never dropped.</summary>
    public bool KeepsWeights { get; } = Field.IsFrozen && Bundles is [{ Weight: 1 }];

    /// <summary>The nodes in a block, which move together: all of them, if they feel each other.</summary>
    public int Width { get; } = Field.IsCoupled ? Simd.Padded(Parents.Count) : Kernel.Width;

    public int BlocksPerBundle => (Parents.Count + Width - 1) / Width;

    public int Blocks => BlocksPerBundle * Bundles.Length;

    /// <summary>The scale against which ODE errors are measured.</summary>
    public Spread[] Spreads { get; } = Field.IsFrozen ? [] : Spread.Of(Parents);
}
