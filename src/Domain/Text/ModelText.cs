using LanguageExt;
using McCub.Text;

namespace McCub;

/// <summary>
/// A model written as in a model file, with any parameters set anew:
/// <c>new ModelText(text).With("sigma", 0.5).ToProblem()</c>. Only <see cref="ToProblem"/> reports its mistakes.
/// </summary>
public sealed class ModelText
{
    private readonly string source;
    private readonly Lazy<Reading> reading;

    /// <summary>Takes the text of a model.</summary>
    /// <param name="text">The content of a model file.</param>
    /// <param name="source">The name that the positions of mistakes give for the text, such as its path.</param>
    public ModelText(string text, string source = "model")
        : this(text ?? throw new ArgumentNullException(nameof(text)), source, [], sample: null) { }

    private ModelText(string text, string source, Dictionary<string, Expr> given, NamedPoints? sample)
    {
        Text = text;
        this.source = source;
        Given = given;
        Sample = sample;
        reading = new(Read);
    }

    /// <summary>The calculus that the text declares, if it declares one.</summary>
    public Calculus? Calculus => reading.Value.Calculus;

    /// <summary>The noises as the equations name them, before correlations are mixed in, in order of name.</summary>
    public ImmutableArray<string> Noises => [.. reading.Value.Noises];

    /// <summary>
    /// The parameters in the order of the text, without the horizon. One that a mistake leaves without a value is NaN.
    /// </summary>
    public ImmutableArray<KeyValuePair<string, double>> Parameters =>
        [
            .. from parameter in reading.Value.Parameters
            where parameter.Key != Names.Horizon
            select KeyValuePair.Create(parameter.Key, parameter.Value.IsConstant ? parameter.Value.Value : double.NaN),
        ];

    /// <summary>The pair means of the equations and the outputs, each once.</summary>
    public ImmutableArray<PairMean> PairMeans => [.. reading.Value.PairMeans.DistinctBy(pair => pair.Written)];

    /// <summary>The file that the key <c>sample</c> names, if there is that key.</summary>
    public string? SampleFile => reading.Value.SampleFile;

    /// <summary>The states that the sample is to give.</summary>
    public ImmutableArray<string> SampledStates => [.. reading.Value.SampledStates];

    /// <summary>What the text has that is ignored, such as an empty table. Each starts with its position.</summary>
    public ImmutableArray<string> Warnings => [.. reading.Value.Warnings];

    internal string Text { get; }

    internal Dictionary<string, Expr> Given { get; }

    internal NamedPoints? Sample { get; }

    /// <summary>The text without what changes no number: comments, spacing, the title and the sample's name.</summary>
    internal string Meaning =>
        new SectionReader(new(Text, source)).TryRead(Text, out var sections) ? sections.Meaning : Text;

    /// <summary>
    /// The same model with another value of a parameter, such as <c>sigma</c> or <c>omega[2]</c>, of <c>horizon</c> or
    /// of
    /// <c>start</c>. Formulas of that parameter follow it.
    /// </summary>
    public ModelText With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(Text, source, new(Given) { [Names.OfSetting(name)] = value }, Sample);
    }

    /// <summary>
    /// The same model with the points of its <see cref="SampleFile"/>, which the library does not open.
    /// </summary>
    /// <param name="states">The state of each coordinate. Those that are not needed are left out.</param>
    /// <param name="points">The points. Their weights are scaled to sum to 1.</param>
    public ModelText WithSample(IEnumerable<string> states, Cloud points)
    {
        string[] names = [.. states.Select(Names.OfSetting)];
        ArgumentOutOfRangeException.ThrowIfNotEqual(names.Length, points.Dimension, nameof(states));
        return new(Text, source, Given, new(names, points));
    }

    /// <summary>
    /// The problem, or every mistake: one <see cref="InvalidInput"/>, or several in a <c>ManyErrors</c>.
    /// Each has its position, unless it came from <see cref="With"/>.
    /// </summary>
    public Fin<Problem> ToProblem() => reading.Value.Problem;

    private Reading Read()
    {
        var mistakes = new Mistakes(Text, source);
        if (!new SectionReader(mistakes).TryRead(Text, out var sections))
        {
            return new(
                mistakes.ToError(),
                Calculus: null,
                Parameters: [],
                Noises: [],
                PairMeans: [],
                Warnings: [],
                SampleFile: null,
                SampledStates: []
            );
        }

        var scope = new Scope(mistakes);
        var reader = new ModelReader(sections, scope);
        var problem = reader.Read(Given, Sample);
        return new(
            problem,
            sections.Calculus,
            scope.Parameters,
            reader.Dynamics.NoiseNames,
            reader.PairMeans,
            mistakes.ToWarnings(),
            sections.Sample?.Text,
            reader.Dynamics.Sampled
        );
    }

    /// <summary>The problem or its mistakes, with what could be read in spite of them.</summary>
    private sealed record Reading(
        Fin<Problem> Problem,
        Calculus? Calculus,
        Dictionary<string, Expr> Parameters,
        string[] Noises,
        PairMean[] PairMeans,
        string[] Warnings,
        string? SampleFile,
        string[] SampledStates
    );
}
