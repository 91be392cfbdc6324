using McCub.Expressions;
using McCub.Laws;

namespace McCub.Models;

/// <summary>Weighted points for some of a model's states, with a total weight of 1.</summary>
internal sealed record Sample(ImmutableArray<Expr> States, Cloud Points)
{
    public bool Equals(Sample? other) =>
        other is not null && States.SequenceEqual(other.States) && Points == other.Points;

    public override int GetHashCode() => Points.GetHashCode();
}

/// <summary>
/// The joint law at the start: each state is a formula of independent draws, and of the point of a sample.
/// </summary>
internal sealed class InitialLaw
{
    private const int MostDraws = 200;
    private const int NodesOfMean = 4096;

    private readonly Expr[] formulas;
    private readonly Lazy<double[]> means;

    /// <summary>The equations' laws must have no faults.</summary>
    public InitialLaw(ImmutableArray<Equation> equations, Sample? sample)
    {
        List<Source> draws = [];
        var known = (sample?.States ?? []).ToDictionary(state => state, state => state);
        var written = equations
            .Where(equation => !known.ContainsKey(equation.State))
            .ToDictionary(equation => equation.State, equation => Derived.Joined(equation.Initial.Family, draws));
        formulas = [.. equations.Select(equation => Resolved(equation.State))];
        Sample = sample;
        Draws = [.. draws];
        Inputs = [.. draws.Select((_, k) => Derived.Draw(k)), .. sample?.States ?? []];
        means = new(() => Array.ConvertAll(formulas, MeanOf));

        Expr Resolved(Expr state) =>
            known.TryGetValue(state, out var formula)
                ? formula
                : known[state] = Graph.Substitute(written[state], leaf =>
                    written.ContainsKey(leaf) ? Resolved(leaf) : null
                );
    }

    public ImmutableArray<Source> Draws { get; }

    public Sample? Sample { get; }

    /// <summary>Whether high moments may lie far out in its tail, as those of a formula of draws may.</summary>
    public bool HasHeavyTail =>
        Draws.Any(draw => draw.HasHeavyTail) || formulas.Any(formula => formula.Arguments.Length > 0);

    /// <summary>The draws, and then the states of the sample.</summary>
    private ImmutableArray<Expr> Inputs { get; }

    /// <summary>What keeps the laws of sound equations from being one joint law.</summary>
    public static IEnumerable<(Expr State, string Fault)> Faults(IReadOnlyList<(Expr State, Law Law)> laws)
    {
        var uses = laws.ToDictionary(entry => entry.State, entry => StatesIn(entry.Law.Family));
        foreach (var (state, used) in uses)
        {
            foreach (var stranger in used.Where(other => !uses.ContainsKey(other)))
            {
                yield return (state, $"the initial law of '{state}' uses '{stranger}', which has no equation");
            }
        }

        // What is left once every state that waits for no other has gone, waits in a circle or for one.
        while (uses.Keys.FirstOrDefault(state => !uses[state].Any(uses.ContainsKey)) is { } settled)
        {
            uses.Remove(settled);
        }

        foreach (var waiting in uses.Keys.Take(1))
        {
            var state = uses.Aggregate(waiting, (last, _) => uses[last].First(uses.ContainsKey));
            yield return (
                state,
                $"the initial value of '{state}' depends on itself, in a circle; give one state a law of its own"
            );
        }

        var draws = laws.Sum(entry => entry.Law.Family is Derived derived ? derived.Draws.Length : 1);
        if (draws > MostDraws)
        {
            yield return (laws[^1].State, $"the initial values have {draws} draws; the limit is {MostDraws}");
        }

        static Expr[] StatesIn(Family family) =>
            family is Derived(var formula, var own)
                ?
                [
                    .. Graph
                        .Order([formula])
                        .Where(node => node.Op == Op.State)
                        .Except(own.Select((_, k) => Derived.Draw(k))),
                ]
                : [];
    }

    public bool IsRandom(int state) => formulas[state].HasState;

    public double Mean(int state) => means.Value[state];

    /// <summary>Where a state may start.</summary>
    public Enclosure Range(int state) =>
        Inputs.IndexOf(formulas[state]) is >= 0 and var k
            ? RangeOf(k)
            : Enclosure.Of([formulas[state]], leaf => RangeOf(Inputs.IndexOf(leaf)))[formulas[state]];

    /// <summary>
    /// The product of a rule of this size for each draw, and of some points in the place of the sample.
    /// </summary>
    public Cloud Quadrature(int points, Cloud? sample)
    {
        var rules = Draws.Select(draw => draw.Quadrature(points)).Select(rule => new Cloud(rule.Points, rule.Weights));
        Cloud[] factors = [.. rules, .. sample is null ? [] : new[] { sample }];
        return Of(factors.Length > 0 ? Cloud.Product(factors) : new([], [1]));
    }

    /// <summary>At most how many points that has.</summary>
    public double Nodes(int points, double ofSample) =>
        Draws.Aggregate(ofSample, (nodes, draw) => nodes * draw.RuleSize(points));

    /// <summary>The states at points whose coordinates are the draws, and then the states of the sample.</summary>
    public Cloud Of(Cloud inputs)
    {
        if (Inputs.SequenceEqual(formulas))
        {
            return inputs;
        }

        var coordinates = new double[formulas.Length * inputs.Count];
        foreach (var (k, formula) in formulas.Index())
        {
            Fill(coordinates.AsSpan(k * inputs.Count, inputs.Count), formula, inputs, Inputs);
        }

        return inputs.MovedTo(coordinates);
    }

    /// <summary>The states for given draws, with those of the sample at their means.</summary>
    public ImmutableArray<double> At(IEnumerable<double> draws) =>
        Of(new([.. draws, .. Inputs.Skip(Draws.Length).Select(MeanOf)], [1])).Point(0);

    private static void Fill(Span<double> row, Expr formula, Cloud points, ImmutableArray<Expr> leaves)
    {
        if (formula.IsConstant)
        {
            row.Fill(formula.Value);
            return;
        }

        if (leaves.Contains(formula))
        {
            points.Coordinate(leaves.IndexOf(formula)).CopyTo(row);
            return;
        }

        var nodes = Graph.Surface([formula]);
        foreach (var i in Enumerable.Range(0, row.Length))
        {
            row[i] = Scalar.ValuesInOrder(nodes, leaf => points.Coordinate(leaves.IndexOf(leaf))[i])[formula];
        }
    }

    private Enclosure RangeOf(int input) => input < Draws.Length ? Draws[input].Range : Enclosure.Anything;

    /// <summary>
    /// It is exact for a sum of inputs. Any other term gets a small rule, with the sample at its mean.
    /// </summary>
    private double MeanOf(Expr formula)
    {
        var k = Inputs.IndexOf(formula);
        if (k >= 0)
        {
            return k < Draws.Length ? Draws[k].Mean : Sample!.Points.Mean(k - Draws.Length);
        }

        var form = AffineForm.Of(formula);
        return form.Constant
            + form.Terms.Sum(term => term.Value * (Inputs.Contains(term.Key) ? MeanOf(term.Key) : Averaged(term.Key)));
    }

    private double Averaged(Expr term)
    {
        ImmutableArray<Expr> leaves = [.. Graph.Surface([term]).Where(Inputs.Contains)];
        var points = (int)Math.Pow(NodesOfMean, 1.0 / leaves.Length);
        var rules = leaves.Select(leaf =>
            Inputs.IndexOf(leaf) is var k && k < Draws.Length && points > 2
                ? Draws[k].Quadrature(points)
                : new([MeanOf(leaf)], [1])
        );
        var cloud = Cloud.Product([.. rules.Select(rule => new Cloud(rule.Points, rule.Weights))]);
        var values = new double[cloud.Count];
        Fill(values, term, cloud, leaves);
        return new Rule(values, [.. cloud.Weights]).Mean;
    }
}
