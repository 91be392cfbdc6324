using System.Runtime.CompilerServices;
using McCub.Expressions;
using static System.FormattableString;

namespace McCub.Laws;

/// <summary>A law that is known by its density, from which a table is made when it is first needed.</summary>
internal abstract record Tabulated : Source
{
    // Beyond these, rounding leaves the density too few digits.
    protected const double LeastShape = 1e-3;
    protected const double MostShape = 1e6;

    // It is kept outside the record, whose equality it must not touch.
    private static readonly ConditionalWeakTable<Tabulated, DensityTable> Tables = [];

    public override double Mean => Table.Mean;

    public override bool HasHeavyTail => !Range.IsBounded;

    protected DensityTable Table => Tables.GetValue(this, law => new(law.Chart));

    protected abstract Chart Chart { get; }

    public override Rule Quadrature(int points) => Table.Quadrature(points);

    public override double Quantile(double u, double z) => Table.Quantile(u, z);

    protected static bool IsShape(double value) => value is >= LeastShape and <= MostShape;
}

internal sealed record Gamma(double Shape, double Scale) : Tabulated
{
    public override string Text =>
        Shape == 1 ? Invariant($"exponential({1 / Scale})") : Invariant($"gamma({Shape}, {Scale})");

    public override IEnumerable<string> Faults =>
        Unless(Scale > 0, "needs a positive scale or rate", Shape, Scale)
            .Concat(Unless(IsShape(Shape), "needs a shape from 0.001 to 1e6"))
            .Take(1);

    public override double Mean => Shape * Scale;

    public override Enclosure Range => new(0, double.PositiveInfinity);

    protected override Chart Chart => new(s => Mean * Math.Exp(s), s => Math.Exp(Shape * (s - Special.ExpM1(s))));
}

internal sealed record Beta(double A, double B) : Tabulated
{
    public override string Text => Invariant($"beta({A}, {B})");

    public override IEnumerable<string> Faults =>
        Unless(IsShape(A) && IsShape(B), "needs shapes from 0.001 to 1e6", A, B);

    public override double Mean => A / (A + B);

    public override Enclosure Range => new(0, 1);

    protected override Chart Chart =>
        new(s => Scalar.Apply(Op.Sigmoid, Mode + s), s => Math.Exp(LogDensity(Mode + s) - LogDensity(Mode)));

    private double Mode => Math.Log(A / B);

    private double LogDensity(double logit) =>
        -A * Scalar.Apply(Op.Softplus, -logit) - B * Scalar.Apply(Op.Softplus, logit);
}

internal sealed record VonMises(double Centre, double Kappa) : Tabulated
{
    public override string Text => Invariant($"vonmises({Centre}, {Kappa})");

    public override IEnumerable<string> Faults =>
        Unless(Kappa is >= 0 and <= MostShape, "needs a kappa from 0 to 1e6", Centre, Kappa);

    public override double Mean => Centre;

    public override Enclosure Range => new(Centre - Math.PI, Centre + Math.PI);

    protected override Chart Chart =>
        new(
            s => Centre + Math.PI * Math.Tanh(s),
            s => Math.Exp(-2 * Kappa * Math.Pow(Math.Sin(Math.PI / 2 * Math.Tanh(s)), 2)) / Math.Pow(Math.Cosh(s), 2)
        );
}

internal sealed record Proportional(Expr Density, double Low, double High) : Tabulated
{
    public override string Text =>
        Invariant($"law({Printer.Brief(Density)}, {Low}, {High})").Replace("Infinity", "inf");

    public override IEnumerable<string> Faults =>
        Unless(Low < High, "needs a lower end below its upper end")
            .Concat(Unless(HasOneVariable, "needs a density of one state, with no time or expectation"))
            .Concat(Enumerable.Repeat(this, 1).SelectMany(law => law.Table.Faults.Select(fault => $"{Text} {fault}")))
            .Take(1);

    public override Enclosure Range => new(Low, High);

    protected override Chart Chart => Chart.OfFormula(Density, Low, High);

    private bool HasOneVariable =>
        Graph.Order([Density]).FindAll(node => node.Op is Op.State or Op.Time or Op.Copy or Op.Mean or Op.Integral)
            is []
                or [{ Op: Op.State }];
}
