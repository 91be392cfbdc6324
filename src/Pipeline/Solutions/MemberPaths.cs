namespace McCub;

/// <summary>The paths of independent members in a solved mean field.</summary>
public sealed class MemberPaths
{
    /// <summary>The most paths that are drawn at once.</summary>
    public const int MaxCount = 10_000;

    private readonly ImmutableArray<Expr> states;
    private readonly ImmutableArray<Cloud> members;

    internal MemberPaths(ImmutableArray<Expr> states, ImmutableArray<double> times, ImmutableArray<Cloud> members)
    {
        this.states = states;
        this.members = members;
        Times = times;
    }

    /// <summary>The times from the start on, with the output times among them.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>How many paths there are.</summary>
    public int Count => members[0].Count;

    /// <summary>The value of a state at each of the times, for the member of this index.</summary>
    public ImmutableArray<double> Of(Expr state, int member)
    {
        var k = states.IndexOf(state);
        return k < 0
            ? throw new ArgumentException($"'{state}' is no state of the model.", nameof(state))
            : [.. members.Select(cloud => cloud.Coordinate(k)[member])];
    }
}
