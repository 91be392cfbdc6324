using static System.FormattableString;

namespace McCub.Laws;

/// <summary>A stretch of a chart, with the weight on it and the error of that.</summary>
internal sealed record Panel(double From, double To, double Mass, double Error);

/// <summary>Cuts a chart into panels on each of which the density is as good as a polynomial.</summary>
internal sealed class Panels(Chart chart)
{
    private const int Degree = 16;

    // The first panels end at the hyperbolic sines of multiples of this, out to where the flattest gamma law has ended.
    private const double Spacing = 0.05;
    private const int Reach = 240;

    // As shares of the whole weight.
    private const double Accuracy = 1e-13;
    private const double LeastAccuracy = 1e-11;

    private const int MostSplits = 3000;

    // A bound this far above the mean density of a panel may be a peak between its points.
    private const double Suspicious = 1e3;
    private const int MostSuspicions = 500;

    private static readonly Rule Legendre = GaussRules.Uniform(Degree);

    /// <summary>Why the density is none.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>The points and weights of Gauss's rule between two coordinates.</summary>
    public IEnumerable<(double At, double Weight)> Nodes(double from, double to) =>
        Legendre
            .Points.Select(u => from + (to - from) * u)
            .Zip(Legendre.Weights, (s, w) => (s, w * (to - from) * chart.Density(s)));

    /// <summary>The panels that have weight, in order.</summary>
    public Panel[] Find()
    {
        List<Panel> first =
        [
            .. Enumerable
                .Range(-Reach, 2 * Reach)
                .Select(j => Measured(Math.Sinh(j * Spacing), Math.Sinh((j + 1) * Spacing))),
        ];
        var panels = Split(Split(first, Hidden, MostSuspicions), panel => panel.Error, MostSplits);
        var total = panels.Sum(panel => panel.Mass);
        var doubt = first[0].Mass + first[^1].Mass + panels.Max(panel => panel.Error);
        if (!double.IsFinite(total) || doubt > LeastAccuracy * total)
        {
            Faults.Add("has no finite integral, or is too rough to be integrated");
        }
        else if (total == 0)
        {
            Faults.Add("is 0 everywhere, or too small for a double; add a constant to its exponent");
        }

        return [.. panels.Where(panel => panel.Mass > 0).OrderBy(panel => panel.From)];
    }

    private double Hidden(Panel panel) =>
        chart.Bound(panel.From, panel.To) * (panel.To - panel.From) is var most
        && double.IsFinite(most)
        && most > Suspicious * panel.Mass
            ? most
            : 0;

    /// <summary>Halves the most doubtful panel, until no doubt matters.</summary>
    private List<Panel> Split(List<Panel> panels, Func<Panel, double> doubt, int most)
    {
        PriorityQueue<Panel, double> pending = new(panels.Select(panel => (panel, -doubt(panel))));
        var total = panels.Sum(panel => panel.Mass);
        for (
            var n = 0;
            n < most && Faults.Count == 0 && pending.TryPeek(out var worst, out var order) && -order > Accuracy * total;
            n++
        )
        {
            var middle = (pending.Dequeue().From + worst.To) / 2;
            Panel[] halves = [Measured(worst.From, middle), Measured(middle, worst.To)];
            pending.EnqueueRange(halves.Select(half => (half, -doubt(half))));
            total += halves.Sum(half => half.Mass) - worst.Mass;
        }

        return [.. pending.UnorderedItems.Select(item => item.Element)];
    }

    /// <summary>
    /// The error is that of Chebyshev's interpolation, whose points include the ends, and so miss no jump. A narrow
    /// peak shows in how its integral differs from Gauss's.
    /// </summary>
    private Panel Measured(double from, double to)
    {
        double[] values =
        [
            .. Enumerable.Range(0, Degree + 1).Select(j => Checked(double.Lerp(from, to, (1 - Cosine(j)) / 2))),
        ];
        var error = Math.Abs(Coefficient(Degree)) + Math.Abs(Coefficient(Degree - 1));
        var mean = Enumerable.Range(0, Degree / 2).Sum(k => Coefficient(2 * k) / (k == 0 ? 2 : 1 - 4 * k * k));
        var mass = Nodes(from, to).Sum(node => node.Weight);
        return new(from, to, mass, error * (to - from) + Math.Abs(mass - mean * (to - from)));

        double Coefficient(int k) =>
            values.Select((value, j) => value * Cosine(j * k) * (j % Degree == 0 ? 1 : 2)).Sum() / Degree;

        static double Cosine(int j) => double.CosPi((double)j / Degree);
    }

    /// <summary>At a single point a density may have no value, as sin(x)/x has none at 0.</summary>
    private double Checked(double s)
    {
        var value = chart.Density(s) is var exact && double.IsFinite(exact) ? exact : chart.Density(s + 1e-12);
        if (value is not >= 0 && Faults.Count == 0)
        {
            Faults.Add(Invariant($"{(value < 0 ? "is negative" : "has no value")} at {chart.Place(s):G6}"));
        }

        return value;
    }
}
