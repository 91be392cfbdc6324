using McCub.Stepping;

namespace McCub;

/// <summary>How finely one run is to be made. A solve measures its errors by varying these, so use them all.</summary>
public sealed record Resolution
{
    internal Resolution(Model model, Partition partition, PatchShape patches, Lazy<SplitNeeds> splitting)
    {
        Model = model;
        Partition = partition;
        Patches = patches;
        Splitting = splitting;
    }

    /// <summary>The model to step: the problem's, with kinks and jumps in its means or its drift smoothed.</summary>
    public Model Model { get; init; }

    /// <summary>The partition that the run folds over. It contains the output times.</summary>
    public Partition Partition { get; }

    /// <summary>The budget of a reduction, or the nodes of one replica of a random scheme.</summary>
    public int Nodes { get; init; }

    /// <summary>
    /// The size of the rule for each random initial law, as <see cref="Frontier.Start(McCub.Model, int)"/> takes it.
    /// </summary>
    public int RulePoints { get; init; }

    /// <summary>The seed of a random scheme. Each replica has its own.</summary>
    public long Seed { get; init; }

    /// <summary>The ODE tolerance, the threads and the cancellation.</summary>
    public StepOptions Options { get; init; } = StepOptions.Default;

    /// <summary>The first frontier of a model, given the size of its rules.</summary>
    internal Func<Model, int, Frontier> StartWith { get; init; } = Frontier.Start;

    /// <summary>Where a reduction cuts.</summary>
    internal PatchShape Patches { get; init; }

    /// <summary>What a splitting takes from the problem. All runs of a solve share it.</summary>
    internal Lazy<SplitNeeds> Splitting { get; }

    /// <summary>The highest degree to which recombination keeps the moments of a single random state.</summary>
    internal int LineDegree { get; init; } = Recombination.LineDegree;
}
