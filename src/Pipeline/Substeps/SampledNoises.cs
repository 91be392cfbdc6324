using LanguageExt;
using McCub.Flows;

namespace McCub.Substeps;

/// <summary>All noises at once, while the time stands still: each node follows a path of its own.</summary>
internal sealed class SampledNoises(Model model)
{
    private readonly Field field = Field.OfNoises(model);
    private readonly MeasuredMeans means = new(model, model.NoiseCoefficients);
    private readonly bool feelsLaw = model.Diffusion.Any(v =>
        v.Any(formula => formula.MeanDepth > 0 || formula.HasPair)
    );

    public Fin<Frontier> Move(Frontier frontier, double duration, Bundle[] paths, StepOptions options)
    {
        Bundle[] timeless = [.. paths.Select(path => path with { Durations = new double[path.Durations.Length] })];
        return feelsLaw ? Midway.Move(Under, Under, means, frontier, duration, options) : Under(frontier, [], duration);

        Fin<Frontier> Under(Frontier from, double[] frozen, double span) =>
            field.Move(from, (mean, _) => frozen[mean], new(from.Time, from.Time + span), timeless, options);
    }
}
