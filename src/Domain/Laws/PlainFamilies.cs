using McCub.Expressions;
using static System.FormattableString;

namespace McCub.Laws;

// The laws that are images of the standard normal or uniform one.
internal sealed record Point(double Value) : Source
{
    public override string Text => Invariant($"{Value}");

    public override IEnumerable<string> Faults => Unless(true, "", Value);

    public override double Mean => Value;

    public override Enclosure Range => new(Value, Value);

    public override bool IsRandom => false;

    public override Rule Quadrature(int points) => new([Value], [1]);

    public override double Quantile(double u, double z) => Value;
}

internal sealed record Normal(double Centre, double Deviation) : Source
{
    public override string Text => Invariant($"normal({Centre}, {Deviation})");

    public override IEnumerable<string> Faults =>
        Unless(Deviation >= 0, "has a negative standard deviation", Centre, Deviation);

    public override double Mean => Centre;

    public override Enclosure Range => Enclosure.Anything;

    public override bool IsRandom => Deviation > 0;

    public override Rule Quadrature(int points) => GaussRules.Normal(IsRandom ? points : 1).Map(z => Quantile(0, z));

    public override double Quantile(double u, double z) => Centre + Deviation * z;
}

internal sealed record LogNormal(double Mu, double Sigma) : Source
{
    public override string Text => Invariant($"lognormal({Mu}, {Sigma})");

    public override IEnumerable<string> Faults =>
        Unless(Sigma >= 0, "has a negative standard deviation", Mu, Sigma)
            .Concat(Unless(double.IsFinite(Mean), "has a mean too large for a double"))
            .Take(1);

    public override double Mean => Math.Exp(Mu + Sigma * Sigma / 2);

    public override Enclosure Range => new(0, double.PositiveInfinity);

    public override bool IsRandom => Sigma > 0;

    public override bool HasHeavyTail => true;

    public override Rule Quadrature(int points) => GaussRules.Normal(IsRandom ? points : 1).Map(z => Quantile(0, z));

    public override double Quantile(double u, double z) => Math.Exp(Mu + Sigma * z);
}

internal sealed record Uniform(double Low, double High) : Source
{
    public override string Text => Invariant($"uniform({Low}, {High})");

    public override IEnumerable<string> Faults =>
        Unless(Low <= High, "has its lower end above its upper end", Low, High);

    public override double Mean => Low / 2 + High / 2;

    public override Enclosure Range => new(Low, High);

    public override bool IsRandom => Low < High;

    public override Rule Quadrature(int points) => GaussRules.Uniform(IsRandom ? points : 1).Map(u => Quantile(u, 0));

    public override double Quantile(double u, double z) => Low + (High - Low) * u;
}
