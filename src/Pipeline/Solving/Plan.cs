using LanguageExt;

namespace McCub;

/// <summary>A problem with its scheme chosen, all but the steps and the nodes. It composes the steps of a run.</summary>
internal sealed record Plan(Problem Problem, SolveOptions Options, Scheme Scheme, MeanCurve Curve, Workers Workers, int Dimension)
{
    /// <summary>The independent runs from which a random method's standard error comes.</summary>
    public const int Replicas = 16;

    // Beyond these, monomials or branches outgrow any budget, and the tree is sampled. A kink to resolve lowers
    // the first by one, and the small budgets of a line afford ten times the second.
    private const int MostRecombinedStates = 4, MostRecombinedPaths = 500;

    // Derivatives that take more symbolic work than this cost more than the Lagrange method's start.
    private const long AffordableDerivatives = 100_000;
    private const double LooseTolerance = 1e-4;

    // A solve to a tolerance smooths the kinks, so their layers never get thin.
    private readonly KinkGuides guides = new(Problem, Dimension, thinnest: Options.Scheme.Steps is null ? 0.2 : 0.01);

    public Model Model => Problem.Model;

    public Tolerance Tolerance { get; } = Tolerance.Of(Problem.Model, Options);

    /// <summary>Whether to branch by Euler's method instead of ODEs, for a law that lives on the edge of a root.</summary>
    public bool IsEuler { get; private init; }

    public bool FollowsOdes => !IsEuler && Scheme.Method != Method.Particles;

    public bool IsRandom => Scheme.Method == Method.Particles || Scheme.Reduction == Reduction.Sample;

    /// <summary>Whether the nodes are deterministic and vary in one state at most.</summary>
    public bool IsLine => Dimension <= 1 && !IsRandom;

    /// <summary>The times at which outputs are read: those asked for, and the horizon.</summary>
    public ImmutableArray<double> Times { get; } = [.. Options.Times.Append(Problem.Horizon).Select(time => time + 0.0).Distinct().Order()];

    /// <summary>The weak order for smooth problems.</summary>
    public int WeakOrder => !FollowsOdes ? 1
        : Math.Min((Scheme.Degree!.Value - 1) / 2, Model.Means.IsEmpty ? int.MaxValue : Scheme.Order!.Value + (Scheme.Method == Method.Taylor ? 1 : 0));

    public static Fin<Plan> Choose(Problem problem, SolveOptions options)
    {
        if (OptionRules.Refuse(problem, options) is { } refusal)
        {
            return refusal;
        }

        var (model, given, workers, dimension) = (problem.Model, options.Scheme, Workers.Of(options.Threads), problem.Model.RandomStates());
        var hasKinks = Graph.HasSwitch(problem.Outputs.Select(output => output.Formula));
        var spacing = given.Spacing ?? (given.Gamma is not null || (hasKinks && given is { Steps: not null, Method: not Method.Particles }) ? Spacing.Kusuoka : Spacing.Uniform);
        if (given.Method == Method.Particles)
        {
            return model.Drift(Calculus.Ito).Map(_ => new Plan(problem, options, given with { Spacing = spacing }, Means.Lagrange(1), workers, dimension));
        }

        var reduction = given.Reduction
            ?? (dimension <= MostRecombinedStates - (hasKinks && given.Steps is null ? 1 : 0) && Cubature.PathCount(given.Degree == 3 ? 3 : 5, model.Noises) <= MostRecombinedPaths * (dimension <= 1 ? 10 : 1) ? Reduction.Recombine : Reduction.Sample);

        // The highest degree pays when refining: it needs a quarter of the steps, and so fewer reductions. But with
        // three states the nodes limit a loose tolerance long before the steps do, and fewer branches are cheaper.
        var isLoose = dimension >= 3 && Tolerance.Of(model, options).Relative >= LooseTolerance;
        var degree = given.Degree ?? (given.Steps is null && reduction == Reduction.Recombine && model.Noises <= 2 && !isLoose ? 7
            : reduction == Reduction.Sample || Cubature.Of(5, model.Noises).IsSucc ? 5
            : 3);
        return
            from _ in model.Drift(Calculus.Stratonovich)
            from listed in reduction == Reduction.Sample && degree < 7 ? 0 : Cubature.Of(degree, model.Noises).Map(cubature => cubature.Paths.Length)
            from curve in ChooseCurve(model, given with { Spacing = spacing, Reduction = reduction, Degree = degree }, workers)
            select new Plan(problem, options, curve.Scheme, curve.Curve, workers, dimension);
    }

    public Plan WithEuler() => this with { IsEuler = true, Scheme = Scheme with { Method = Method.Lagrange, Order = 1, Degree = 3 } };

    /// <summary>The most nodes that a run holds at once.</summary>
    public double PeakNodes(int steps, int nodes) =>
        IsRandom ? (double)NodesPerReplica(nodes) * Math.Min(Replicas, Workers.Threads)
        : Scheme.Reduction == Reduction.None ? Frontier.InitialNodes(Model, RulePoints(nodes)) * Math.Pow(Formula().Paths.Length, steps)
        : Math.Max(Frontier.InitialNodes(Model, RulePoints(nodes)), Math.Min(nodes, Frontier.InitialNodes(Model, RulePoints(nodes)) * Math.Pow(Formula().Paths.Length, steps - 1)) * Formula().Paths.Length);

    /// <summary>Folds the scheme over a partition that contains the output times, and reads the frontier at each.</summary>
    public Fin<Run> Run(Partition partition, Effort effort, Func<Frontier, Fin<double[]>> read)
    {
        var replicas = Workers.Map(IsRandom ? Replicas : 1, replica =>
        {
            var (start, scheme) = Compose(partition, effort, Independent.Derive(Scheme.Seed, replica));
            var selfStarts = Scheme.Method == Method.Lagrange && Scheme.Spacing != Spacing.ModifiedKusuoka && !Model.Means.IsEmpty;
            return (selfStarts ? start.SelfStart(partition, scheme, Scheme.Order!.Value) : start).Bind(first => Read(partition.Scan(first, scheme), read));
        });
        return Array.FindIndex(replicas, replica => replica.IsFail) is >= 0 and var failed ? replicas[failed] : McCub.Run.Join([.. replicas.Select(replica => (Run)replica)]);
    }

    /// <summary>Taylor where its derivatives are smooth and cheap, for it needs no start; otherwise Lagrange. Either is an order ahead of the formula.</summary>
    private static Fin<Choice> ChooseCurve(Model model, Scheme scheme, Workers workers)
    {
        var q = scheme.Degree == 3 || scheme.Reduction == Reduction.Sample ? 2 : 3;
        var r = scheme.Order ?? (scheme.Spacing == Spacing.ModifiedKusuoka ? 3 : q + 1);
        var lagrange = new Choice(scheme with { Method = Method.Lagrange, Order = r }, scheme.Spacing == Spacing.ModifiedKusuoka ? Means.Lagrange(r) : Means.SpacedLagrange(r));
        var isFree = scheme is { Method: null, Order: null, Spacing: not Spacing.ModifiedKusuoka };
        var isSmooth = !model.IsRough() && !Edges.Of(model.Coefficients).Any(argument => argument.HasState);
        return scheme.Method == Method.Taylor ? TaylorSeries.Of(model, scheme.Order ?? q).Map(Taylor)
            : isFree && isSmooth ? TaylorSeries.Of(model, q, AffordableDerivatives).Map(Taylor).IfFail(lagrange)
            : lagrange;

        Choice Taylor(TaylorSeries series) => new(scheme with { Method = Method.Taylor, Order = scheme.Order ?? q }, (_, frontier, _) => series.About(frontier, workers));
    }

    private (Frontier Start, Step Scheme) Compose(Partition partition, Effort effort, long seed)
    {
        var how = new StepOptions { Workers = Workers, OdeTolerance = effort.OdeTolerance, Cancellation = effort.Cancellation, Buffers = IsRandom ? new() : null };
        if (IsRandom)
        {
            return Scheme.Method == Method.Particles
                ? (Particles.Start(Model, NodesPerReplica(effort.Nodes), seed), Steps.EulerMaruyama(Model, seed, how))
                : (Steps.Draw(Model, effort.Nodes, seed), IsEuler ? Steps.EulerSample(Model, partition, seed, how) : Steps.Sample(Model, Scheme.Degree!.Value, Curve, partition, seed, how));
        }

        // Reducing before branching, not after, leaves the outputs the finer cloud.
        var branch = IsEuler ? Steps.EulerBranch(Model, Formula(), how) : Steps.Branch(Model, Formula(), Curve, how);
        return (Frontier.Start(Model, RulePoints(effort.InitialNodes)), Scheme.Reduction == Reduction.None ? branch : Recombine(effort).Then(branch));
    }

    private Step Recombine(Effort effort) => (frontier, _) => frontier.Nodes.Count <= effort.Nodes ? frontier : frontier.ReducedTo(
        Recombination.Guided(frontier.Nodes, effort.Nodes, effort.MomentDegree, guides.At(frontier, Times.First(time => time > frontier.Time), Workers), Workers));

    private Fin<Run> Read(IEnumerable<Fin<Frontier>> scan, Func<Frontier, Fin<double[]>> read)
    {
        List<double[]> readings = [];
        var ledger = new Ledger();
        foreach (var reached in scan)
        {
            var step = reached.Bind(frontier =>
            {
                ledger = frontier.Ledger;
                return frontier.Time == Times[readings.Count] ? read(frontier) : Array.Empty<double>();
            });
            if (step.IsFail)
            {
                return (LanguageExt.Common.Error)step;
            }

            readings.AddRange((double[])step is { Length: > 0 } values ? [values] : []);
        }

        return new Run([[.. readings]], ledger);
    }

    private Cubature Formula() => (Cubature)Cubature.Of(Scheme.Degree!.Value, Model.Noises);

    /// <summary>Particles are shared out among the replicas; a sampled tree has its budget in each.</summary>
    private int NodesPerReplica(int nodes) => Scheme.Method == Method.Particles ? (nodes + Replicas - 1) / Replicas : nodes;

    /// <summary>The initial rules have several times the budget in all, and are then recombined. The full tree cannot afford that.</summary>
    private int RulePoints(int nodes) =>
        Math.Max(2, (int)Math.Pow(Math.Min(1 << 22, (Scheme.Reduction == Reduction.None ? 1 : 8.0) * nodes) + 0.5, 1.0 / Math.Max(1, InitialSample.Dimensions(Model))));

    private sealed record Choice(Scheme Scheme, MeanCurve Curve);
}
