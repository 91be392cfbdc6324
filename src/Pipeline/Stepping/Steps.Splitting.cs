using McCub.Models;
using McCub.Sampling;
using McCub.Splittings;
using McCub.Substeps;

namespace McCub;

// Ninomiya and Victoir, Weak approximation of stochastic differential equations and application to derivative pricing.
public static partial class Steps
{
    /// <summary>The most Gauss points that <see cref="Diffuse"/> gives a node.</summary>
    public const int MaxPoints = 40;

    /// <summary>
    /// What <see cref="Diffuse"/> leaves of the model, which without square roots is the Stratonovich drift. It is
    /// solved as one ODE for all nodes, whose means are those of the moving nodes. It advances time.
    /// </summary>
    public static Step Drift(Model model, StepOptions? options = null)
    {
        var parts = ModelParts.Of(model);
        return (frontier, interval) =>
            parts.Bind(found => found.Drift.Move(frontier, interval, options ?? StepOptions.Default));
    }

    /// <summary>
    /// One noise alone, for the length of the interval: each node goes to the Gauss points of its law along that
    /// noise's flow. It does not advance time. With m points it adds a term in h^(m - 1) to a scheme's error.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="noise">The index of a field in <see cref="Model.Diffusion"/>.</param>
    /// <param name="points">From 2 to <see cref="MaxPoints"/>. At the edge of a root, at most 10 are used.</param>
    /// <param name="options">How to do the work.</param>
    public static Step Diffuse(Model model, int noise, int points, StepOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)noise, (uint)model.Noises, nameof(noise));
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(points, MaxPoints);
        var parts = ModelParts.Of(model);
        return (frontier, interval) =>
            parts.Bind(found =>
                found.Noises[noise].Move(frontier, interval.Length, points, options ?? StepOptions.Default)
            );
    }

    /// <summary>
    /// The symmetric splitting: half of the drift, each noise in turn with a reduction after it, and the other half.
    /// Its error has <see cref="Expansion.Even"/> powers. The noises are first rotated into as few as will do.
    /// </summary>
    public static Step Split(Resolution at)
    {
        var model = ModelParts.Simplest(at.Model);
        var parts = ModelParts.Of(model);
        var drift = Drift(model, at.Options);
        return (frontier, interval) => parts.Bind(found => On(interval, found.Turns)(frontier, interval));

        Step On(Interval interval, ImmutableArray<NoiseTurn> turns)
        {
            var needs = at.Splitting.Value.During(interval);
            var partner = Partner(model, needs.Partners(at.Nodes), at.Options);
            var reduce = Reduce(at with { Patches = needs.Patches, Nodes = needs.Nodes(at.Nodes, interval) })
                .Then(partner);
            var points = needs.Points(interval);
            var scheme = reduce.Then(drift.During(0, 0.5));
            foreach (var (noise, share) in turns)
            {
                scheme = scheme.Then(reduce).Then(Diffuse(model, noise, points, at.Options).During(0, share));
            }

            // A kink is read off the finer cloud, which the next step reduces.
            var last = needs.Patches.Guides.EndsAtKink(interval) ? partner : reduce;
            return scheme.Then(last).Then(drift.During(0.5, 1));
        }
    }

    /// <summary>
    /// The splitting of a sample, of order 2: half of the drift, all noises at once along one random path of degree 5
    /// for each node, and the other half. Start from <see cref="Draw"/>. No noise may have the edge of a root.
    /// </summary>
    public static Step SplitSample(Resolution at)
    {
        var options = at.Options with { Buffers = null };
        var drift = Drift(at.Model, options);
        var noises = new SampledNoises(at.Model);
        var paths = new SampledPaths(at.Model, degree: 5, at.Partition, at.Seed);
        Step diffuse = (frontier, interval) => noises.Move(frontier, interval.Length, paths.On(interval), options);
        return at.Model.HasNoisyEdge()
            ? (_, _) => new InvalidInput("a split sample would stick to the edge of a root; use EulerSample")
            : OnSamples(drift.During(0, 0.5).Then(diffuse).Then(drift.During(0.5, 1)));
    }

    /// <summary>
    /// Moves nodes by whole periods, in each state in which all coefficients and outputs are periodic, so that the
    /// cloud stays within one. Steps of your own beside it must have those periods too.
    /// </summary>
    public static Step Wrap(Resolution at) =>
        (frontier, _) => frontier.ChangedTo(at.Splitting.Value.Periods.Aggregate(frontier.Nodes, Wrapping.Wrapped));

    /// <summary>Gives a larger cloud at most this many partners for its pair means.</summary>
    private static Step Partner(Model model, int partners, StepOptions options) =>
        (frontier, _) =>
            model.HasPairs && frontier.Partners is null && frontier.Nodes.Count > partners
                ? frontier with
                {
                    Partners = frontier.Nodes.Recombine(partners, options: options),
                }
                : frontier;
}
