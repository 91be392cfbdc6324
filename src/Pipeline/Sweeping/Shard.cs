using System.Globalization;
using LanguageExt;

namespace McCub;

/// <summary>One of several interleaved shares of a sweep's points.</summary>
/// <param name="Index">Which one, from 0.</param>
/// <param name="Count">How many there are.</param>
public sealed record Shard(int Index, int Count)
{
    /// <summary>The most shares that a sweep may be cut into.</summary>
    public const int MaxCount = 1_000_000;

    private const string Array = "SLURM_ARRAY_TASK_";

    // The innermost launcher comes first. A batch script has SLURM_PROCID and SLURM_NTASKS too, but is no step.
    private static readonly (string Rank, string Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    /// <summary>All the points.</summary>
    public static Shard Whole { get; } = new(0, 1);

    internal IEnumerable<string> Faults =>
        Count is < 1 or > MaxCount ? [$"a sweep has from 1 to {MaxCount} shards, not {Count}"]
        : Index < 0 || Index >= Count ? [$"there is no shard {Index} of {Count}; they count from 0 to {Count - 1}"]
        : [];

    /// <summary>
    /// The share of this process under Open MPI, MPICH, a Slurm step or a Slurm job array. The ranks within a task of
    /// an array divide its share.
    /// </summary>
    /// <param name="environment">
    /// The value of a variable, as from <see cref="Environment.GetEnvironmentVariable(string)"/>.
    /// </param>
    public static Fin<Shard> OfLauncher(Func<string, string?> environment)
    {
        var (rank, size) = Launchers.FirstOrDefault(launcher => Has(launcher.Size));
        if (size is null && !Has(Array + "ID"))
        {
            return new InvalidInput(
                $"no launcher has set {string.Join(", ", Launchers.Select(launcher => launcher.Size))} or {Array}ID; "
                    + "start this with mpirun, mpiexec or srun, or in a job array, or give the shard as K/N"
            );
        }

        return from inner in size is null ? Whole : Number(rank).Bind(k => Number(size).Bind(n => Sound(k, n)))
            from outer in Has(Array + "ID") ? OfArray() : Whole
            from whole in Sound((long)inner.Index * outer.Count + outer.Index, (long)outer.Count * inner.Count)
            select whole;

        bool Has(string name) => !string.IsNullOrEmpty(environment(name));

        Fin<int> Number(string name, int? otherwise = null) =>
            int.TryParse(environment(name), NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value
            : !Has(name) && otherwise is { } usual ? usual
            : new InvalidInput($"the launcher's {name} should be a whole number, not '{environment(name)}'");

        Fin<Shard> OfArray() =>
            from id in Number(Array + "ID")
            from count in Number(Array + "COUNT")
            from first in Number(Array + "MIN", 0)
            from step in Number(Array + "STEP", 1)
            from last in Number(Array + "MAX", first + (count - 1) * step)
            from shard in step > 0 && last - first == (count - 1L) * step && (id - first) % step == 0
                ? Sound((id - first) / step, count)
                : new InvalidInput(
                    "the tasks of this job array are not equally spaced, so they give no shares; give the shard as K/N"
                )
            select shard;
    }

    /// <summary>The share as K/N.</summary>
    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");

    private static Fin<Shard> Sound(long index, long count)
    {
        var shard = new Shard(int.CreateSaturating(index), int.CreateSaturating(count));
        return shard.Faults.FirstOrDefault() is { } fault ? new InvalidInput(fault) : shard;
    }
}
