using System.Collections.Concurrent;
using LanguageExt;
using McCub.Assumptions;
using McCub.Folding;
using McCub.Kernels;
using McCub.Models;
using McCub.Schemes;
using McCub.Solutions;
using McCub.Splittings;
using McCub.Stepping;
using McCub.Switches;

namespace McCub.Solving;

/// <summary>A problem with its scheme chosen, all but the steps and the nodes.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Options">The options, which have been checked.</param>
/// <param name="Choice">The scheme.</param>
/// <param name="IsOwn">Whether the recipe is the user's, so that nothing may be assumed of its steps.</param>
/// <param name="Framing">The problem as it was posed.</param>
internal sealed record Plan(Problem Problem, SolveOptions Options, ChosenScheme Choice, bool IsOwn, Framing Framing)
{
    private readonly Plan? original;
    private readonly ConcurrentDictionary<NodeUse, InitialRules> rules = new();

    public Model Model => Problem.Model;

    /// <summary>
    /// The plan of the problem as it was asked. This one differs if it ends early, on a law that has come to rest.
    /// </summary>
    public Plan Asked
    {
        get => original is null ? this : original with { Choice = Choice };
        private init => original = value;
    }

    /// <summary>The earliest end that has been tried, if it ends early.</summary>
    public double FirstEnd { get; private init; }

    public bool IsShortened => original is not null;

    /// <summary>Whether the state of rest is asked for.</summary>
    public bool SeeksRest => double.IsInfinity((original ?? this).Problem.Horizon);

    public Recipe Recipe => Choice.Recipe;

    public Workers Workers { get; } = Workers.Of(Options.Threads);

    public Tolerance Tolerance { get; } = Tolerance.Of(Problem.Model, Options);

    /// <summary>The times at which outputs are read: those asked for, and the horizon.</summary>
    public ImmutableArray<double> Times { get; } = OutputTimes(Problem, Options);

    /// <summary>The coordinates that may be random. A user's step can make any of them so.</summary>
    public ImmutableArray<int> RandomStates { get; } =
        IsOwn ? [.. Enumerable.Range(0, Problem.Model.States.Length)] : Problem.Model.RandomStates();

    public int Replicas => Recipe.IsRandom ? Scheme.Replicas : 1;

    public int Dimension => RandomStates.Length;

    /// <summary>Whether the nodes are deterministic and vary in one state at most.</summary>
    public bool IsLine => Dimension <= 1 && !Recipe.IsRandom;

    /// <summary>Whether a budget of nodes has an error to measure.</summary>
    public bool Reduces => Recipe.NodeUse == NodeUse.Budget && Dimension > 0;

    /// <summary>Whether that error is measured on a limit in h^2, which has many cheap levels to pool.</summary>
    public bool PoolsBudgets => Reduces && Recipe.Expansion.IsEven;

    /// <summary>How the coefficients vary in time. A thousandth of the tolerance may go unresolved.</summary>
    public Forcing Forcing => field ??= Forcing.Of(Model, Problem.Horizon, 1e-3 * Tolerance.Relative);

    /// <summary>How near the law starts to the switches in its drift.</summary>
    public NearSwitches NearSwitches => field ??= NearSwitches.Of(Model, Problem.Horizon);

    /// <summary>A copy may have another scheme, and then gets its own.</summary>
    public InitialRules Rules => rules.GetOrAdd(Recipe.NodeUse, use => new(Model, use, new() { Workers = Workers }));

    /// <summary>The times between which the steps are uniform, from 0 to the horizon.</summary>
    public double[] Breaks =>
        field ??= [
            .. Forcing
                .Breaks.Union(InitialLayer.Breaks(Model, Problem.Horizon, Tolerance.Relative))
                .Union(Approach)
                .Order(),
        ];

    /// <summary>The time up to which the steps have their usual length.</summary>
    public double EndOfLongSteps => Approach.FirstOrDefault(Problem.Horizon);

    private double[] Approach => field ??= FinalLayer.Breaks(Problem, IsShortened);

    private PatchShape Patches => field ??= PatchShape.Plain(Problem, RandomStates, Times, ThinnestLayer);

    private Lazy<SplitNeeds> Splitting => LazyInitializer.EnsureInitialized(ref field, () => new(FindSplitNeeds));

    // A solve to a tolerance smooths the kinks, so their layers never get thin.
    private double ThinnestLayer => Options.Scheme.Steps is null ? 0.2 : 0.01;

    /// <summary>The plan with the built-in scheme that the options ask for, or that suits the problem.</summary>
    public static Fin<Plan> Of(Problem problem, SolveOptions options) =>
        from posed in problem.Unless(OptionRules.Faults(problem, options))
        let framing = new Framing(posed, options)
        let request = new Request(framing.Problem, framing.Options)
        let scheme = BuiltInSchemes.For(request)
        from agreed in request.Unless(OptionRules.Conflicts(options, scheme.Clashes(options.Scheme)))
        from choice in scheme.Choose(agreed).Map(first => first.WithFallbacks(agreed))
        select new Plan(agreed.Problem, agreed.Options, choice, IsOwn: false, framing);

    /// <summary>The plan with the user's recipe.</summary>
    public static Fin<Plan> Of(Problem problem, Recipe recipe, SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(recipe);
        var conflicts = OptionRules.Conflicts(options, OptionRules.ClashesWith(recipe, options.Scheme));
        var description = options.Scheme with { Spacing = recipe.IsUniform ? Spacing.Uniform : null };
        return problem
            .Unless(OptionRules.Faults(problem, options).Concat(conflicts))
            .Map(posed => new Framing(posed, options))
            .Map(framing => new Plan(framing.Problem, framing.Options, new(recipe, description), IsOwn: true, framing));
    }

    /// <summary>The plan that ends at an earlier time than the horizon, and reads all later outputs there.</summary>
    public Plan Until(double end) =>
        new(
            Problem with
            {
                Horizon = end,
            },
            Options with
            {
                Times = Asked.Times.RemoveAll(time => time > end),
            },
            Choice,
            IsOwn,
            Framing
        )
        {
            Asked = Asked,
            FirstEnd = IsShortened ? FirstEnd : end,
        };

    /// <summary>The same scheme and end, for other outputs.</summary>
    public Plan For(ImmutableArray<Output> outputs) =>
        IsShortened
            ? Asked.For(outputs).Until(Problem.Horizon) with
            {
                FirstEnd = FirstEnd,
            }
            : new(LawOutputs.Prepared(Problem with { Outputs = outputs }), Options, Choice, IsOwn, Framing);

    /// <summary>
    /// Whether the other's runs move nodes by the same periods, so that they serve for these outputs too.
    /// </summary>
    public bool WrapsLike(Plan other) => Periods.Of(other.Problem).All(Periods.Of(Problem).Contains);

    /// <summary>The index of the time at which the outputs for one of the asked times are read.</summary>
    public int Reading(int askedTime) => Math.Min(askedTime, Times.Length - 1);

    /// <summary>The resolution of a run with these nodes, and the usual of all else.</summary>
    public Resolution At(Partition partition, int nodes, double odeTolerance, CancellationToken cancellation) =>
        new(ModelFor(nodes), partition, Patches, Splitting)
        {
            Nodes = NodesPerReplica(nodes),
            RulePoints = Rules.Points(nodes),
            StartWith = Rules.Start,
            Options = new()
            {
                Workers = Workers,
                OdeTolerance = odeTolerance,
                Cancellation = cancellation,
            },
        };

    /// <summary>The most nodes that a run holds at once.</summary>
    public double PeakNodes(int steps, int nodes)
    {
        if (Recipe.IsRandom)
        {
            return (double)NodesPerReplica(nodes) * Math.Min(Scheme.Replicas, Workers.Threads);
        }

        var initial = Rules.Nodes(Rules.Points(nodes));
        var tree = initial * Math.Pow(Recipe.Branching, steps);
        var reduced = (double)nodes * Recipe.Branching;
        return Recipe.NodeUse == NodeUse.None ? tree : Math.Max(initial, Math.Min(tree, reduced));
    }

    /// <summary>The most partners that a node has in a pair mean. The full tree has all its nodes.</summary>
    public double Partners(int steps, int nodes) =>
        !Problem.HasPairs ? 0
        : Recipe.NodeUse == NodeUse.None ? PeakNodes(steps, nodes)
        : NodesPerReplica(nodes);

    // Adding zero turns -0 into 0.
    private static ImmutableArray<double> OutputTimes(Problem problem, SolveOptions options) =>
        [.. options.Times.Append(problem.Horizon).Select(time => time + 0.0).Distinct().Order()];

    private SplitNeeds FindSplitNeeds() =>
        new(
            PatchShape.Fitted(Problem, RandomStates, Times, ThinnestLayer),
            Periods.Of(Problem),
            Digits: -Math.Log10(Math.Max(Tolerance.Relative, Precision.Epsilon))
        )
        {
            Lull = IsShortened && Approach is [var first, ..] ? new(Times.SkipLast(1).LastOrDefault(), first) : default,
            HasRoughKernel =
                KernelSmoothing.Switches(Model).Any() && !Model.Diffusion.Any(field => field.Any(v => v.HasPair)),
        };

    /// <summary>Particles have no gaps to bridge, and a sample's are as wide as in two states.</summary>
    private Model ModelFor(int nodes) =>
        Recipe.NodeUse == NodeUse.Particles
            ? Model
            : KernelSmoothing.Of(Model, KernelSmoothing.Width(nodes, Recipe.IsRandom ? 2 : Math.Min(Dimension, 2)));

    private int NodesPerReplica(int nodes) =>
        Recipe.NodeUse == NodeUse.Particles ? (nodes + Scheme.Replicas - 1) / Scheme.Replicas : nodes;
}
