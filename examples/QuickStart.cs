using McCub;
using static McCub.Notation;

namespace Examples;

/// <summary>The code of the README.</summary>
internal static class QuickStart
{
    public static void Run()
    {
        // Kuramoto oscillators: dx = (0.3 + cos x E[sin x] - sin x E[cos x]) dt + 0.8 dW, from x = 1.
        var x = State("x");
        var (sin, cos) = (E(Sin(x)), E(Cos(x)));
        var model = Model.Ito(x.From(1).Follows(drift: 0.3 + Cos(x) * sin - Sin(x) * cos, noise: 0.8));

        var coherence = model.Solve(Sqrt(sin * sin + cos * cos), horizon: 2, tolerance: 1e-8);
        Console.WriteLine(coherence.Match(estimate => estimate.ToString(), error => error.Message));
    }
}
