using McCub.Expressions;
using McCub.Kernels;
using McCub.Splittings;

namespace McCub.Flows;

/// <summary>The right side V0 dt + V1 dw1 + V2 dw2 + ... of an ODE, as one kernel.</summary>
internal sealed class Field
{
    private static readonly Expr TimeScale = Notation.State("(dt)");
    private static readonly Expr NoiseScale = Notation.State("(dw)");

    // Where the kernel reads each uniform, or -1 if the field does not have it.
    private readonly int timeSlot;
    private readonly int timeScaleSlot;
    private readonly int noiseScaleSlot;

    // Where the kernel reads each of its means, and which of the model's that is.
    private readonly int[] meanSlots;
    private readonly int[] meanIndices;

    private Field(Model model, Expr[] sides, int noises, bool compiled)
    {
        ImmutableArray<Expr> increments = [.. Enumerable.Range(0, noises).Select(Increment)];
        Kernel = compiled
            ? Kernel.Compiled(sides, model.States, increments)
            : Kernel.Interpreted(sides, model.States, increments);
        Model = model;
        Noises = noises;
        MayJump = Graph.Surface(sides).Exists(node => node.MayBeRough);

        var uniforms = Kernel.Uniforms;
        timeSlot = uniforms.IndexOf(Notation.Time);
        timeScaleSlot = uniforms.IndexOf(TimeScale);
        noiseScaleSlot = uniforms.IndexOf(NoiseScale);
        meanSlots = [.. Enumerable.Range(0, uniforms.Length).Where(slot => Graph.IsMean(uniforms[slot]))];
        meanIndices = Array.ConvertAll(meanSlots, slot => model.Means.IndexOf(uniforms[slot]));
    }

    public Model Model { get; }

    /// <summary>How many rows of increments a segment has.</summary>
    public int Noises { get; }

    /// <summary>The means that are those of the moving nodes themselves. </summary>
    public ImmutableArray<MeanLevel> Coupling { get; private init; } = [];

    /// <summary>Whether those means, or pair means over the moving nodes, make all nodes one ODE.</summary>
    public bool IsCoupled { get; private init; }

    public Kernel Kernel { get; }

    /// <summary>
    /// Whether the field keeps its value from the start of a step: by definition in Euler's method,
    /// and exactly if it is constant.
    /// </summary>
    public bool IsFrozen { get; private init; }

    /// <summary>Whether the field can have a jump or a kink of which its values nearby give no sign.</summary>
    public bool MayJump { get; }

    /// <summary>A drift and all the model's noises at once.</summary>
    public static Field Whole(Model model, ImmutableArray<Expr> drift, Calculus calculus) =>
        new(model, Sides(model, drift), model.Noises, compiled: true)
        {
            IsFrozen = calculus == Calculus.Ito || model.Coefficients.All(coefficient => coefficient.IsConstant),
        };

    /// <summary>The whole Stratonovich field, for a few paths only. The model must have that form.</summary>
    public static Field Interpreted(Model model) =>
        new(model, Sides(model, model.Drift(Calculus.Stratonovich).ThrowIfFail()), model.Noises, compiled: false);

    /// <summary>A drift alone, in the mean field of the nodes that it moves.</summary>
    public static Field Drifting(Model model, ImmutableArray<Expr> drift) =>
        new(model, [.. drift.Select(b => TimeScale * b)], noises: 0, RepaysCompiling(model))
        {
            IsFrozen = drift.All(b => b.IsConstant),
            IsCoupled = drift.Any(b => b.MeanDepth > 0 || b.HasPair),
            Coupling = [.. MeanLevel.Of(drift, model.States, RepaysCompiling(model))],
        };

    /// <summary>All the model's noises at once, and no drift.</summary>
    public static Field OfNoises(Model model) =>
        new(model, Sides(model, [.. model.States.Select(_ => Expr.Zero)]), model.Noises, compiled: true)
        {
            IsFrozen = !model.Diffusion.Any(field => field.Any(v => v.HasState)),
        };

    /// <summary>One noise alone. Where its flow has a closed form, no ODE is solved.</summary>
    public static Field Along(Model model, ImmutableArray<Expr> direction)
    {
        var w = NoiseScale * Increment(0);
        return ClosedFlow.TryFind(model.States, direction, w, out var displacement)
            ? new(model, displacement, noises: 1, RepaysCompiling(model)) { IsFrozen = true }
            : new(model, [.. direction.Select(v => v * w)], noises: 1, RepaysCompiling(model));
    }

    /// <summary>Sets the kernel's uniforms for an instant.</summary>
    public unsafe void Set(double* uniforms, MeanPath means, Instant instant)
    {
        var (t, dt, dw) = instant;
        Put(timeSlot, t);
        Put(timeScaleSlot, dt);
        Put(noiseScaleSlot, dw);
        for (var i = 0; i < meanSlots.Length; i++)
        {
            uniforms[meanSlots[i]] = means(meanIndices[i], t);
        }

        void Put(int slot, double value)
        {
            if (slot >= 0)
            {
                uniforms[slot] = value;
            }
        }
    }

    /// <summary>With one state, a splitting evaluates its fields in less time than compiling them takes.</summary>
    private static bool RepaysCompiling(Model model) => model.States.Length > 1;

    private static Expr[] Sides(Model model, ImmutableArray<Expr> drift)
    {
        return [.. drift.Select((b, k) => TimeScale * b + NoiseScale * Noise(k))];

        Expr Noise(int k) => Algebra.Sum(model.Diffusion.Select((v, i) => v[k] * Increment(i)));
    }

    private static Expr Increment(int noise) => Notation.State($"(w{noise})");
}
