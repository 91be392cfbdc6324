using McCub.Expressions;

namespace McCub.Laws;

/// <summary>What a <see cref="Law"/> is made of.</summary>
internal abstract record Family
{
    /// <summary>The law as a model file would have it.</summary>
    public abstract string Text { get; }

    /// <summary>Why it is no law, if it is none. Nothing else may be asked of it then.</summary>
    public abstract IEnumerable<string> Faults { get; }
}

/// <summary>A law on the line that needs nothing else.</summary>
internal abstract record Source : Family
{
    public abstract double Mean { get; }

    /// <summary>The ends of its range.</summary>
    public abstract Enclosure Range { get; }

    public virtual bool IsRandom => true;

    /// <summary>Whether its high moments lie far out in its tail.</summary>
    public virtual bool HasHeavyTail => false;

    /// <summary>A positive quadrature rule with about this many points.</summary>
    public abstract Rule Quadrature(int points);

    /// <summary>At most how many points that has.</summary>
    public virtual double RuleSize(int points) => IsRandom ? points : 1;

    /// <summary>
    /// A value that has this law if the level u is uniform, given also the standard normal quantile z of that level.
    /// </summary>
    public abstract double Quantile(double u, double z);

    protected IEnumerable<string> Unless(bool isSound, string fault, params double[] parameters) =>
        !Array.TrueForAll(parameters, double.IsFinite) ? [$"{Text} is not finite"]
        : isSound ? []
        : [$"{Text} {fault}"];
}
