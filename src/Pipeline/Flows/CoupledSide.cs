using System.Runtime.CompilerServices;
using McCub.Kernels;

namespace McCub.Flows;

/// <summary>
/// The right side of a whole cloud, whose means are those of the nodes as they stand at each stage. The nodes are
/// cut into stretches that do not depend on the thread count, and their sums are added in order.
/// </summary>
internal sealed unsafe class CoupledSide<V> : IRightSide
    where V : unmanaged, ILanes<V>
{
    private const int Width = Kernel.Width;

    private readonly StepInput input;
    private readonly Stretch[] stretches;

    // The values of all levels' means, one after another, and where each uniform and each of the model's is.
    private readonly double[] values;
    private readonly (int Slot, int Value)[][] innerMeans;
    private readonly MeanPath means;

    private readonly double* masses;
    private readonly double* allowances;
    private readonly double totalMass;
    private readonly double partnersMass;
    private readonly int nodesPerStretch;

    // The call that is under way.
    private readonly Action<int> sumStretch;
    private readonly Action<int> moveStretch;
    private double* source;
    private double* target;
    private Instant instant;
    private int level;

    /// <summary>Nodes with an infinite allowance may have lost their way, and count in no mean.</summary>
    public CoupledSide(StepInput input, Scratch scratch, double* masses, double* allowances)
    {
        this.input = input;
        this.masses = masses;
        this.allowances = allowances;
        totalMass = input.Parents.Mass;
        partnersMass = input.Field.Model.HasPairs ? input.Parents.Weights.Take(input.Partners.Count).Sum() : totalMass;
        nodesPerStretch = NodesPerStretch(input);
        stretches = [.. Enumerable.Range(0, Stretches(input)).Select(_ => new Stretch(input.Field, scratch))];

        List<Expr> all = [.. Levels.SelectMany(each => each.Means)];
        values = new double[all.Count];
        innerMeans = [.. Levels.Select(each => Slots(each.Kernel, all))];
        int[] places = [.. input.Field.Model.Means.Select(mean => all.IndexOf(mean))];
        means = (mean, _) => values[places[mean]];
        sumStretch = Sum;
        moveStretch = Move;
    }

    private ImmutableArray<MeanLevel> Levels => input.Field.Coupling;

    private Partners Partners => new(source, input.Width, masses, input.Partners.Count, partnersMass);

    public static int ScratchSize(StepInput input) => Stretches(input) * Stretch.ScratchSize(input.Field);

    public void Add(double* at, double* increments, Instant instant, double* target, int count)
    {
        source = at;
        this.target = target;
        this.instant = instant;
        var known = 0;
        for (level = 0; level < Levels.Length; level++)
        {
            input.Options.Workers.For(stretches.Length, sumStretch);
            for (var a = 0; a < Levels[level].Means.Count; a++)
            {
                values[known++] = Total(a) / totalMass;
            }
        }

        input.Options.Workers.For(stretches.Length, moveStretch);
    }

    /// <summary>A block's sums over pairs are worth a thread.</summary>
    private static int NodesPerStretch(StepInput input) => input.Field.Model.HasPairs ? Width : 32 * Width;

    private static int Stretches(StepInput input) =>
        (input.Width + NodesPerStretch(input) - 1) / NodesPerStretch(input);

    private static (int Slot, int Value)[] Slots(Kernel kernel, List<Expr> means) =>
        [.. kernel.Uniforms.Select((leaf, slot) => (slot, means.IndexOf(leaf))).Where(pair => pair.Item2 >= 0)];

    private double Total(int mean)
    {
        var total = 0.0;
        foreach (var stretch in stretches)
        {
            total += stretch.Sums[mean];
        }

        return total;
    }

    /// <summary>One stretch's share of the means of the current level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int index)
    {
        var stretch = stretches[index];
        var (integrands, kernel) = Levels[level];
        var memory = stretch.LevelMemory[level];
        if (stretch.TimeSlots[level] >= 0)
        {
            memory[stretch.TimeSlots[level]] = instant.Time;
        }

        foreach (var (slot, value) in innerMeans[level])
        {
            memory[slot] = values[value];
        }

        kernel.Meet(memory, Partners);
        Array.Clear(stretch.Sums);
        var end = Math.Min((index + 1) * nodesPerStretch, input.Width);
        for (var first = index * nodesPerStretch; first < end; first += Width)
        {
            var count = Gather(first, stretch, integrands.Count);
            kernel.Run(stretch.States, noises: null, memory, stretch.Results, count);
            for (var a = 0; a < integrands.Count; a++)
            {
                V sum = 0;
                for (var i = 0; i < count; i += V.Count)
                {
                    var term = *(V*)(stretch.Results + a * Width + i) * *(V*)(masses + first + i);
                    sum += V.IfAtMost(*(V*)(allowances + first + i), 1, term, 0);
                }

                stretch.Sums[a] += V.Sum(sum);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int index)
    {
        var stretch = stretches[index];
        var dimension = input.Parents.Dimension;
        input.Field.Set(stretch.FieldMemory, means, instant);
        input.Field.Kernel.Meet(stretch.FieldMemory, Partners);
        var end = Math.Min((index + 1) * nodesPerStretch, input.Width);
        for (var first = index * nodesPerStretch; first < end; first += Width)
        {
            var count = Gather(first, stretch, dimension);
            input.Field.Kernel.Run(stretch.States, noises: null, stretch.FieldMemory, stretch.Results, count);
            for (var k = 0; k < dimension; k++)
            {
                var row = target + k * input.Width + first;
                for (var i = 0; i < count; i += V.Count)
                {
                    *(V*)(row + i) += *(V*)(stretch.Results + k * Width + i);
                }
            }
        }
    }

    /// <summary>Copies a block's states into the rows that kernels read, clears its results, and counts it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gather(int first, Stretch stretch, int results)
    {
        var count = Math.Min(Width, input.Width - first);
        for (var k = 0; k < input.Parents.Dimension; k++)
        {
            new Span<double>(source + k * input.Width + first, count).CopyTo(new(stretch.States + k * Width, count));
        }

        new Span<double>(stretch.Results, results * Width).Clear();
        return count;
    }

    /// <summary>The memory in which one thread works.</summary>
    private sealed class Stretch
    {
        public Stretch(Field field, Scratch scratch)
        {
            States = scratch.Take(field.Model.States.Length * Width);
            Results = scratch.Take(MostResults(field) * Width);
            Sums = new double[MostResults(field)];
            FieldMemory = field.Kernel.Prepare(scratch);
            TimeSlots = [.. field.Coupling.Select(level => level.Kernel.Uniforms.IndexOf(Notation.Time))];
            LevelMemory = new double*[field.Coupling.Length];
            for (var level = 0; level < LevelMemory.Length; level++)
            {
                LevelMemory[level] = field.Coupling[level].Kernel.Prepare(scratch);
            }
        }

        public double* States { get; }

        public double* Results { get; }

        public double[] Sums { get; }

        public double* FieldMemory { get; }

        public double*[] LevelMemory { get; }

        public int[] TimeSlots { get; }

        public static int ScratchSize(Field field) =>
            (field.Model.States.Length + MostResults(field)) * Width
            + field.Kernel.MemorySize
            + field.Coupling.Sum(level => level.Kernel.MemorySize);

        private static int MostResults(Field field) =>
            field.Coupling.Select(level => level.Means.Count).Append(field.Model.States.Length).Max();
    }
}
