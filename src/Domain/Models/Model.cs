using LanguageExt;
using McCub.Expressions;
using McCub.Models;

namespace McCub;

/// <summary>
/// A McKean-Vlasov SDE: coefficients that depend on time, the states, and any number of expectations and
/// pair means. It knows itself in both calculi.
/// </summary>
public sealed class Model : IEquatable<Model>
{
    /// <summary>The most states, and the most noises, that a model may have.</summary>
    public const int MaxDimension = 100;

    /// <summary>The deepest that expectations may nest.</summary>
    internal const int MaxMeanDepth = 32;

    private readonly ImmutableArray<Equation> equations;

    /// <summary>The Ito correction, which is found only for those who need the other calculus.</summary>
    private readonly Lazy<Expr[]> correction;
    private readonly Lazy<bool> hasJumpingNoise;

    private Model(
        Calculus calculus,
        ImmutableArray<Equation> equations,
        ImmutableArray<ImmutableArray<Expr>> diffusion,
        InitialLaw initial
    )
    {
        Calculus = calculus;
        this.equations = equations;
        Diffusion = diffusion;
        Initial = initial;
        States = [.. equations.Select(equation => equation.State)];
        Coefficients = [.. equations.Select(equation => equation.Drift), .. diffusion.SelectMany(field => field)];
        Means = Graph.Means(Coefficients);
        HasPairs = Coefficients.Any(coefficient => coefficient.HasPair);
        correction = new(() => [.. ItoCorrection.Of(States, diffusion)]);
        hasJumpingNoise = new(this.HasJumpingNoise);
    }

    /// <summary>The states, in the order of a node's coordinates.</summary>
    public ImmutableArray<Expr> States { get; }

    /// <summary>The expectations that the coefficients depend on, in the order of the stored means.</summary>
    public ImmutableArray<Expr> Means { get; }

    /// <summary>The vector fields V1, V2, ... of independent noises, with any correlations mixed in.</summary>
    public ImmutableArray<ImmutableArray<Expr>> Diffusion { get; }

    /// <summary>The number of independent noises, which is what a cubature formula must have.</summary>
    public int Noises => Diffusion.Length;

    /// <summary>Whether a coefficient has a kernel that does not separate, so that it costs a sum over pairs.</summary>
    internal bool HasPairs { get; }

    /// <summary>The calculus that it was written in.</summary>
    internal Calculus Calculus { get; }

    /// <summary>Every coefficient as it was written.</summary>
    internal ImmutableArray<Expr> Coefficients { get; }

    /// <summary>The drift in the calculus that it was written in.</summary>
    internal ImmutableArray<Expr> WrittenDrift => Coefficients[..States.Length];

    /// <summary>The coefficients of all noises, one field after another.</summary>
    internal ImmutableArray<Expr> NoiseCoefficients => Coefficients[States.Length..];

    internal InitialLaw Initial { get; }

    /// <summary>The laws of the states that no sample gives.</summary>
    private IEnumerable<Law> OwnLaws => equations.Where(HasOwnLaw).Select(equation => equation.Initial);

    /// <summary>Whether both are the same model, as <see cref="Equals(Model)"/> has it.</summary>
    public static bool operator ==(Model? left, Model? right) => Equals(left, right);

    /// <summary>Whether they are different models, as <see cref="Equals(Model)"/> has it.</summary>
    public static bool operator !=(Model? left, Model? right) => !Equals(left, right);

    /// <summary>
    /// A model in Ito form, with independent noises. Bad equations throw; <see cref="Create"/> returns the error.
    /// </summary>
    public static Model Ito(params Equation[] equations) => OrThrow(Create(Calculus.Ito, equations));

    /// <summary>
    /// A model in Stratonovich form, with independent noises. Bad equations throw; <see cref="Create"/> returns the
    /// error.
    /// </summary>
    public static Model Stratonovich(params Equation[] equations) => OrThrow(Create(Calculus.Stratonovich, equations));

    /// <summary>A model, or what is wrong with it.</summary>
    /// <param name="calculus">How to read the equations. It may be null only where both readings agree.</param>
    /// <param name="equations">One equation for each state.</param>
    /// <param name="correlations">The correlations of the noises that are not 0.</param>
    public static Fin<Model> Create(
        Calculus? calculus,
        IEnumerable<Equation> equations,
        IEnumerable<Correlation>? correlations = null
    )
    {
        var all = Integrals.AsStates([.. equations]);
        var noises = all.Select(equation => equation.Noise.Length).DefaultIfEmpty().Max();
        if (all.Length > MaxDimension || noises > MaxDimension)
        {
            return new LimitExceeded(
                $"the model has {all.Length} states and {noises} noises; the limit is {MaxDimension} of each"
            );
        }

        if (ModelFaults.OfEquations(all).FirstOrDefault() is { } fault)
        {
            return new InvalidInput(fault);
        }

        var model = Correlations.Factor(noises, [.. correlations ?? []]).Map(WithIndependentNoises);
        return calculus is null ? model.Bind(IfReadingsAgree) : model;

        Model WithIndependentNoises(double[][] mixtures)
        {
            var diffusion = mixtures.Select(mixture => MixedField(all, mixture));
            return new(calculus ?? Calculus.Stratonovich, all, [.. diffusion], new(all, sample: null));
        }
    }

    /// <summary>
    /// The drift in either calculus. Conversion fails if it needs the derivative of a delegate or a jump.
    /// </summary>
    public Fin<ImmutableArray<Expr>> Drift(Calculus reading)
    {
        if (reading == Calculus)
        {
            return WrittenDrift;
        }

        if (!Derivatives.AreKnown(correction.Value))
        {
            return new InvalidInput(
                $"this method needs the {reading} form, and converting to it needs the derivative of a delegate in a "
                    + $"noise coefficient; write the model in {reading} form, or that coefficient as a formula"
            );
        }

        if (hasJumpingNoise.Value)
        {
            return new InvalidInput(
                $"this method needs the {reading} form, which a model does not have if a noise coefficient jumps; "
                    + "leave the method open, or smooth the jump, as with tanh"
            );
        }

        var sign = reading == Calculus.Ito ? 1 : -1;
        return WrittenDrift.Select((drift, i) => drift + sign * correction.Value[i]).ToImmutableArray();
    }

    /// <summary>The same dynamics from any joint initial law. The cloud's weights are scaled to sum to 1.</summary>
    public Model StartingFrom(Cloud law)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(law.Dimension, States.Length, nameof(law));
        return StartingFrom(States, law);
    }

    /// <summary>
    /// Whether the other has the same calculus, states, drift, <see cref="Diffusion"/> and initial law. Formulas are
    /// compared as they are written, and each <see cref="Notation.Call"/> makes a formula of its own.
    /// </summary>
    public bool Equals(Model? other) =>
        other is not null
        && Calculus == other.Calculus
        && States.SequenceEqual(other.States)
        && Coefficients.SequenceEqual(other.Coefficients)
        && Initial.Sample == other.Initial.Sample
        && OwnLaws.SequenceEqual(other.OwnLaws);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Model);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(Calculus);
        foreach (var formula in States.AddRange(Coefficients))
        {
            hash.Add(formula);
        }

        foreach (var law in OwnLaws)
        {
            hash.Add(law);
        }

        return hash.ToHashCode();
    }

    /// <summary>
    /// The calculus and the equations in independent noises, as in <c>Ito model: dx = -x*dt + 0.5*dW0 from 1</c>.
    /// A long line is cut short.
    /// </summary>
    public override string ToString()
    {
        var mixed = equations.Select(
            (equation, k) => equation.Follows(equation.Drift, [.. Diffusion.Select(v => v[k])])
        );
        var lines = mixed.Select(equation => HasOwnLaw(equation) ? equation.ToString() : equation.Dynamics());
        var start = Initial.Sample?.Points switch
        {
            null => "",
            { Count: 1 } => " from 1 point",
            var cloud => $" from {cloud.Count} points",
        };
        return OneLine.Of($"{Calculus} model{start}: {OneLine.Join("; ", lines)}");
    }

    /// <summary>The same drift and initial law under other noises.</summary>
    internal Model WithDiffusion(ImmutableArray<ImmutableArray<Expr>> diffusion) =>
        new(Calculus, equations, diffusion, Initial);

    /// <summary>The same dynamics, with some states from a cloud, whose weights are scaled to sum to 1.</summary>
    internal Model StartingFrom(ImmutableArray<Expr> states, Cloud points)
    {
        var total = points.Weights.Sum();
        var scaled = new Cloud([.. points.Coordinates], [.. points.Weights.Select(weight => weight / total)]);
        return new(Calculus, equations, Diffusion, new(equations, new(states, scaled.WithoutEmptyPoints())));
    }

    /// <summary>The model with further states, on which no noise acts.</summary>
    internal Model With(ImmutableArray<Equation> more) =>
        more.IsEmpty
            ? this
            : new(
                Calculus,
                [.. equations, .. more],
                [.. Diffusion.Select(field => field.AddRange(more.Select(_ => Expr.Zero)))],
                new([.. equations, .. more], Initial.Sample)
            );

    /// <summary>The model with every coefficient of its Stratonovich form changed. It must have that form.</summary>
    internal Model Rewritten(Func<Expr, Expr> change)
    {
        var drift = Drift(Calculus.Stratonovich).ThrowIfFail();
        var converted = equations.Select((equation, k) => equation.Follows(drift[k], [.. equation.Noise]));
        return new Model(Calculus.Stratonovich, [.. converted], Diffusion, Initial).WithCoefficients(change);
    }

    /// <summary>The model with every coefficient changed, in the calculus that it was written in.</summary>
    internal Model WithCoefficients(Func<Expr, Expr> change) =>
        new(
            Calculus,
            [.. equations.Select(equation => equation.Follows(change(equation.Drift), [.. equation.Noise]))],
            [.. Diffusion.Select(field => field.Select(change).ToImmutableArray())],
            Initial
        );

    private bool HasOwnLaw(Equation equation) => Initial.Sample?.States.Contains(equation.State) != true;

    /// <summary>The vector field of the independent noise that has these shares in the given ones.</summary>
    private static ImmutableArray<Expr> MixedField(ImmutableArray<Equation> equations, double[] shares)
    {
        return [.. equations.Select(equation => Algebra.Sum(equation.Noise.Select(Share)))];

        Expr Share(Expr coefficient, int noise) => shares[noise] == 0 ? 0 : shares[noise] * coefficient;
    }

    private static Model OrThrow(Fin<Model> model) => model.IfFail(error => throw new ArgumentException(error.Message));

    private static Fin<Model> IfReadingsAgree(Model model)
    {
        var ambiguous = Enumerable.Range(0, model.States.Length).FirstOrDefault(IsAmbiguous, -1);
        return ambiguous < 0
            ? model
            : new InvalidInput(
                $"the Ito and Stratonovich readings of d{model.States[ambiguous]} differ, because its noise depends on "
                    + "the state; set calculus = \"ito\" or \"stratonovich\""
            );

        // The derivative of a jump is taken to be 0, but that of its average over a copy is a density.
        bool IsAmbiguous(int k) =>
            !ItoCorrection.Vanishes(model.correction.Value[k])
            || model.Diffusion.Any(field => Graph.Surface([field[k]]).Exists(node => node.IsJump && node.HasCopy));
    }
}
