using McCub.Assumptions;
using McCub.Models;

namespace McCub.Schemes;

/// <summary>The schemes that take over from one that does not serve, where the user has left the choice open.</summary>
internal static class Fallbacks
{
    private const string SampledWarning = "the recombined tree did not serve this model, so it was sampled instead";
    private const string ParticleWarning = "cubature did not serve this model, so particles were used instead";

    /// <summary>
    /// Splitting's Gauss points lie further out than the tree's paths, where a noise's flow may explode, and a noise
    /// alone carries nodes onto a pole from which the drift would have kept them. The tree in turn extrapolates the
    /// means, which may leave their range, and its degree 7 runs a stiff drift backwards. Samples stay in the bulk of
    /// the law, and particles ask nothing of the coefficients.
    /// </summary>
    public static ChosenScheme WithFallbacks(this ChosenScheme first, Request request)
    {
        if (!request.IsOpen || first.Description.Method == Method.Particles)
        {
            return first;
        }

        var given = request.Given;
        var isFree = given is { Reduction: null, Nodes: null, Spacing: null, Gamma: null };
        Lazy<ChosenScheme>[] particles = isFree ? [new(Particles)] : [];

        // At a jump in the drift, a sample needs the same short steps as the tree, and particles do not.
        Lazy<ChosenScheme>[] sampled = isFree && request.Model.BlurredJumps() is [] ? [new(Sampled)] : particles;
        return first.Description switch
        {
            { Reduction: Reduction.Sample } => Before(first, particles, particles),
            _ when request.Model.HasPairs => Before(first, sampled, sampled) with { AtEdge = [.. sampled] },
            { Method: Method.Splitting } => Before(first, [new(SteadyTree)], sampled) with
            {
                AtEdge = [new(() => Tree().AtEdge[0].Value)],
                AfterStall = request.Model.MayHavePole() ? [new(Tree)] : [],
            },
            _ => Before(first, isFree ? [new(Split)] : [], sampled),
        };

        ChosenScheme Tree() => Before(Choose(new RecombinedTree(), given), sampled, sampled);

        ChosenScheme SteadyTree()
        {
            var steady = given with { Degree = PaperMethod.ListedDegree(request.Model) };
            return Before(Choose(new RecombinedTree(), steady), sampled, sampled);
        }

        ChosenScheme Split() => Before(Choose(new Splitting(), given), [new(SteadyTree)], sampled);

        ChosenScheme Sampled()
        {
            var splits = request.Model.HasPairs || request.Model.HasNoisyEdge();
            var sample = Choose(
                splits ? new Splitting() : new SampledTree(),
                given with
                {
                    Reduction = Reduction.Sample,
                }
            );
            return Before(Warning(sample, SampledWarning), particles, particles);
        }

        ChosenScheme Particles() =>
            request.Model.Drift(Calculus.Ito).IsSucc
                ? Warning(Choose(new ParticleSystem(), given), ParticleWarning)
                : Warning(Choose(new Splitting(), given with { Reduction = Reduction.Sample }), SampledWarning);

        ChosenScheme Choose(IBuiltInScheme scheme, Scheme fixedParts) =>
            scheme.Choose(request with { Options = request.Options with { Scheme = fixedParts } }).ThrowIfFail();
    }

    /// <summary>
    /// The scheme, and its twin for an edge, with what follows a failure and what follows a poor answer.
    /// </summary>
    private static ChosenScheme Before(
        ChosenScheme scheme,
        Lazy<ChosenScheme>[] afterFailure,
        Lazy<ChosenScheme>[] lastResort
    ) =>
        scheme with
        {
            AtEdge =
            [
                .. scheme.AtEdge.Select(twin => new Lazy<ChosenScheme>(() =>
                    Before(twin.Value, lastResort, lastResort)
                )),
            ],
            AfterFailure = [.. afterFailure],
            LastResort = [.. lastResort],
        };

    private static ChosenScheme Warning(ChosenScheme scheme, string warning) =>
        scheme with
        {
            Warnings = scheme.Warnings.Insert(0, warning),
            AtEdge = [.. scheme.AtEdge.Select(twin => new Lazy<ChosenScheme>(() => Warning(twin.Value, warning)))],
        };
}
