using LanguageExt.Common;
using static System.FormattableString;

namespace McCub.Solving;

/// <summary>The ranges of the options, and which of them clash. All is checked before any work.</summary>
internal static class OptionRules
{
    public const int MaxNodes = 1_000_000_000;

    private const int FewestRefinedNodes = 8;
    private const string NoStepsToRest = "a fixed number of steps never reaches an infinite horizon; give a finite one";

    /// <summary>What is wrong with the problem, or with any one option.</summary>
    public static IEnumerable<Error> Faults(Problem problem, SolveOptions options) =>
        problem
            .Faults.Concat(OutOfRange(options, problem.Start, problem.Horizon))
            .Concat(OutOfRange(options.Scheme))
            .Concat(double.IsInfinity(problem.Horizon) && options.Scheme.Steps is not null ? [NoStepsToRest] : [])
            .Select(fault => new InvalidInput(fault));

    /// <summary>What cannot go together, with the scheme's own clashes, and then what is past a limit.</summary>
    public static IEnumerable<Error> Conflicts(SolveOptions options, IEnumerable<string> schemeClashes) =>
        Clashes(options, schemeClashes)
            .Select(Error (clash) => new InvalidInput(clash))
            .Concat(PastLimits(options).Select(limit => new LimitExceeded(limit)));

    /// <summary>The faults that a sweep must know of too, before it shares out the threads and the times.</summary>
    public static IEnumerable<string> Unusable(SolveOptions options)
    {
        if (options.Threads < 1)
        {
            yield return $"the number of threads must be at least 1, not {options.Threads}";
        }

        if (options.Times.IsDefault)
        {
            yield return "the output times are not set; use an empty list for none";
        }
    }

    /// <summary>A user's recipe leaves only the steps, the nodes and the seed to the options.</summary>
    public static IEnumerable<string> ClashesWith(Recipe recipe, Scheme given)
    {
        if (given with { Steps = null, Nodes = null, Seed = 0 } != new Scheme())
        {
            yield return "a recipe has its own method, degree, partition and reduction; "
                + "give only steps, nodes and a seed beside it";
        }

        if (recipe.NodeUse == NodeUse.None && given.Nodes is not null)
        {
            yield return "the recipe has no node budget, so nodes clash with it; leave them out";
        }

        if (recipe.IsRandom && given.Nodes < Scheme.FewestRandomNodes)
        {
            yield return $"a random recipe needs at least {Scheme.FewestRandomNodes} nodes; give more";
        }
    }

    private static IEnumerable<string> OutOfRange(SolveOptions options, double start, double horizon)
    {
        if (options.AbsoluteTolerance is { } absolute && !IsTolerance(absolute))
        {
            yield return Invariant($"the absolute tolerance must be finite and not negative, not {absolute}");
        }

        if (options.RelativeTolerance is { } relative && !IsTolerance(relative))
        {
            yield return Invariant($"the relative tolerance must be finite and not negative, not {relative}");
        }

        if (options is { AbsoluteTolerance: 0, RelativeTolerance: 0 })
        {
            yield return "the tolerance must be positive: the absolute and the relative one are both 0";
        }

        if (options.TimeLimit <= TimeSpan.Zero && options.TimeLimit != Timeout.InfiniteTimeSpan)
        {
            yield return "the time limit must be positive";
        }

        foreach (var fault in Unusable(options))
        {
            yield return fault;
        }

        foreach (var time in options.Times.Where(time => !(time >= start && time <= horizon)))
        {
            yield return Invariant($"the output time {time} is not between {start} and the horizon, {horizon}");
        }
    }

    private static bool IsTolerance(double value) => value >= 0 && double.IsFinite(value);

    private static IEnumerable<string> OutOfRange(Scheme scheme)
    {
        if (scheme.Steps < 1)
        {
            yield return $"the number of steps must be at least 1, not {scheme.Steps}";
        }

        if (scheme.Nodes < 1)
        {
            yield return $"the number of nodes must be at least 1, not {scheme.Nodes}";
        }

        if (scheme.Degree is not (null or 3 or 5 or 7))
        {
            yield return $"the degree must be 3, 5 or 7, not {scheme.Degree}";
        }

        if (scheme.Order < (scheme.Method == Method.Taylor ? 0 : 1))
        {
            yield return $"the order must be at least 1 (0 for the Taylor method), not {scheme.Order}";
        }

        if (scheme.Gamma is { } gamma && !(gamma >= 1 && double.IsFinite(gamma)))
        {
            yield return Invariant($"gamma must be finite and at least 1, not {gamma}");
        }

        if (IsUnknown(scheme.Method) || IsUnknown(scheme.Spacing) || IsUnknown(scheme.Reduction))
        {
            yield return "the method, spacing or reduction is none of the known ones";
        }
    }

    private static bool IsUnknown(Enum? choice) => choice is not null && !Enum.IsDefined(choice.GetType(), choice);

    private static IEnumerable<string> Clashes(SolveOptions options, IEnumerable<string> schemeClashes)
    {
        var scheme = options.Scheme;
        if (scheme.Steps is not null && (options.AbsoluteTolerance ?? options.RelativeTolerance) is not null)
        {
            yield return "a fixed number of steps and a tolerance clash; give one or the other";
        }

        foreach (var clash in schemeClashes)
        {
            yield return clash;
        }

        if (scheme is { Spacing: Spacing.Uniform, Gamma: not null })
        {
            yield return "a uniform partition has no gamma, so the two clash; "
                + "leave gamma out, or use a Kusuoka partition";
        }

        if (scheme is { Steps: null, Nodes: < FewestRefinedNodes })
        {
            yield return $"at least {FewestRefinedNodes} nodes are needed to measure an error; give more nodes";
        }
    }

    private static IEnumerable<string> PastLimits(SolveOptions options)
    {
        var scheme = options.Scheme;
        if (scheme.Steps > Partition.MaxSteps)
        {
            yield return $"{scheme.Steps} steps are more than the limit of {Partition.MaxSteps}";
        }

        if (scheme.Nodes > MaxNodes)
        {
            yield return $"{scheme.Nodes} nodes are more than the limit of {MaxNodes}";
        }

        if (scheme.Order > Means.MaxOrder)
        {
            yield return $"order {scheme.Order} is above the limit of {Means.MaxOrder}";
        }

        if (options.Times.Length > SolveOptions.MaxTimes)
        {
            yield return $"{options.Times.Length} output times are more than the limit of {SolveOptions.MaxTimes}";
        }
    }
}
