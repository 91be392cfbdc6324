using McCub;
using static McCub.Notation;

namespace Examples;

/// <summary>The code of the README.</summary>
internal static class QuickStart
{
    public static void Run()
    {
        // Kuramoto oscillators: dx = (0.3 + E'[sin(x' - x)]) dt + 0.8 dW, from x = 1.
        var x = State("x");
        var model = Model.Ito(x.From(1).Follows(drift: 0.3 + EPrime(Sin(Prime(x) - x)), noise: 0.8));

        var (sin, cos) = (E(Sin(x)), E(Cos(x)));
        var coherence = model.Solve(Sqrt(sin * sin + cos * cos), horizon: 2, tolerance: 1e-8);
        Console.WriteLine(coherence.Match(estimate => estimate.ToString(), error => error.Message));
    }
}
