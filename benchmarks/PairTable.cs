using System.Diagnostics;
using McCub.Acceptance.Accuracy;
using McCub.Kernels;
using static McCub.Notation;

namespace McCub.Benchmarks;

/// <summary>The sum over pairs against a scalar loop, and whole solves against particles.</summary>
internal static class PairTable
{
    private const int Nodes = 2000;

    public static void Print()
    {
        var x = State("x");
        var r = Prime(x) - x;
        Console.WriteLine("| Kernel | Scalar loop, pairs/s | One thread | Ratio | All threads |");
        Console.WriteLine("|---|---|---|---|---|");
        PrintSum<Gaussian>(x, r * Exp(-r * r));
        PrintSum<Rational>(x, r / (1 + r * r));

        Console.WriteLine("\n| Model | Seconds to 1e-6 | Particles' seconds | Their largest error |");
        Console.WriteLine("|---|---|---|---|");
        var references = Reference.ReadAll("pairs");
        foreach (var reference in references.Where(model => model.Name is "gaussian-attraction" or "cucker-smale"))
        {
            var ours = reference.Solve(1e-6);
            var options = new SolveOptions { AbsoluteTolerance = 1e-3, RelativeTolerance = 1e-3 };
            var particles = reference
                .Problem.Solve(options with { Scheme = new() { Method = Method.Particles } })
                .ThrowIfFail();
            var theirs = $"{particles.Elapsed.TotalSeconds:F0} | {particles.Outputs.Max(output => output.Error):0.0e0}";
            Console.WriteLine($"| {reference.Name} | {ours.Elapsed.TotalSeconds:F2} | {theirs} |");
        }
    }

    private static void PrintSum<K>(Expr x, Expr kernel)
        where K : IKernel
    {
        double[] points = [.. Enumerable.Range(0, Nodes).Select(i => Math.Sin(i))];
        double[] weights = [.. points.Select(_ => 1.0 / Nodes)];
        var frontier = Frontier.At(0, new Cloud(points, weights));
        var energy = new Expectations([E(Pow(EPrime(kernel), 2))], [x]);
        var (scalar, plain) = Rate(() => PlainEnergy<K>(points, weights));
        var (one, value) = Rate(() => energy.Evaluate(frontier, Workers.One)[0]);
        var (all, _) = Rate(() => energy.Evaluate(frontier, Workers.All)[0]);
        var ratio = Math.Abs(value - plain) < 1e-12 ? $"{one / scalar:F1}" : "the sums differ";
        Console.WriteLine($"| {kernel} | {scalar:0.0e0} | {one:0.0e0} | {ratio} | {all:0.0e0} |");
    }

    private static double PlainEnergy<K>(double[] points, double[] weights)
        where K : IKernel
    {
        var energy = 0.0;
        for (var i = 0; i < points.Length; i++)
        {
            var force = 0.0;
            for (var j = 0; j < points.Length; j++)
            {
                force += weights[j] * K.At(points[j] - points[i]);
            }

            energy += weights[i] * force * force;
        }

        return energy;
    }

    /// <summary>The pairs in a second of the fastest sum within two seconds, and its value.</summary>
    private static (double PairsPerSecond, double Value) Rate(Func<double> sum)
    {
        var (least, value) = (double.PositiveInfinity, 0.0);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2; )
        {
            var began = clock.Elapsed;
            value = sum();
            least = Math.Min(least, (clock.Elapsed - began).TotalSeconds);
        }

        return ((double)Nodes * Nodes / least, value);
    }

    private interface IKernel
    {
        static abstract double At(double r);
    }

    private readonly struct Gaussian : IKernel
    {
        public static double At(double r) => r * Math.Exp(-r * r);
    }

    private readonly struct Rational : IKernel
    {
        public static double At(double r) => r / (1 + r * r);
    }
}
