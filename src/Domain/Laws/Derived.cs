using McCub.Expressions;

namespace McCub.Laws;

/// <summary>The law of a formula of independent draws, and of other states.</summary>
internal sealed record Derived(Expr Formula, Source[] Draws) : Family
{
    public override string Text => TextOf(Formula, Draws);

    public override IEnumerable<string> Faults => FaultsOf(Formula, Draws);

    /// <summary>What stands for the draw of this index in a formula.</summary>
    public static Expr Draw(int index) => Nodes.Leaf(Op.State, $"(draw {index})");

    /// <summary>The plainest family for a formula of draws from any families.</summary>
    public static Family Of(Expr formula, Family[] parts)
    {
        var leaves = Graph.Order([formula]).FindAll(node => node.Op is Op.State).ToHashSet();
        List<Source> draws = [];
        Dictionary<Expr, Expr> images = [];
        foreach (var (k, part) in parts.Index().Where(part => leaves.Contains(Draw(part.Index))))
        {
            images[Draw(k)] = Joined(part, draws);
        }

        var whole = Graph.Substitute(formula, images.GetValueOrDefault);
        var isOfOneDraw = Graph.Order([whole]).FindAll(node => node.Op is Op.State) is [var only] && only == Draw(0);
        return whole.IsConstant ? new Point(whole.Value)
            : !isOfOneDraw || draws.Count == 0 ? new Derived(whole, [.. draws])
            : whole == Draw(0) ? draws[0]
            : new Image(whole, draws[0]);
    }

    /// <summary>A family's formula in the draws of a list, to which it adds its own.</summary>
    public static Expr Joined(Family family, List<Source> draws)
    {
        var (formula, own) = family switch
        {
            Derived derived => (derived.Formula, derived.Draws),
            Source { IsRandom: false } sure when !sure.Faults.Any() => (sure.Mean, []),
            _ => (Draw(0), [(Source)family]),
        };
        var renamed = own.Index().ToDictionary(draw => Draw(draw.Index), draw => Draw(draws.Count + draw.Index));
        draws.AddRange(own);
        return Graph.Substitute(formula, renamed.GetValueOrDefault);
    }

    public static string TextOf(Expr formula, Source[] draws)
    {
        return draws
            .Index()
            .Aggregate(Printer.Brief(formula), (text, draw) => text.Replace(Draw(draw.Index).Name, draw.Item.Text));
    }

    public static IEnumerable<string> FaultsOf(Expr formula, Source[] draws) =>
        Graph
            .Order([formula])
            .Exists(node =>
                node.Op is Op.Time or Op.Mean or Op.Copy or Op.Pair or Op.Integral || !double.IsFinite(node.Value)
            )
            ? [$"{TextOf(formula, draws)} may have only finite numbers, laws and states"]
            : draws.SelectMany(draw => draw.Faults);

    public bool Equals(Derived? other) =>
        other is not null && Formula == other.Formula && Draws.SequenceEqual(other.Draws);

    public override int GetHashCode() => Formula.GetHashCode();
}

/// <summary>The law of a formula of a single draw.</summary>
internal sealed record Image(Expr Formula, Source Of) : Source
{
    private const int PointsOfMean = 200;

    public override string Text => Derived.TextOf(Formula, [Of]);

    public override IEnumerable<string> Faults =>
        Derived
            .FaultsOf(Formula, [Of])
            .Concat(
                Enumerable
                    .Repeat(this, 1)
                    .Where(law => !double.IsFinite(law.Mean))
                    .Select(_ => $"{Text} has no finite value for some draws")
            )
            .Take(1);

    public override double Mean => Quadrature(PointsOfMean).Mean;

    public override Enclosure Range => Enclosure.Of([Formula], _ => Of.Range)[Formula];

    public override bool HasHeavyTail => !Range.IsBounded;

    public override Rule Quadrature(int points) => Of.Quadrature(points).Map(At);

    public override double RuleSize(int points) => Of.RuleSize(points);

    public override double Quantile(double u, double z) => At(Of.Quantile(u, z));

    private double At(double draw) => Scalar.Evaluate(Formula, _ => draw);
}
