using LanguageExt;
using McCub.Expressions;
using McCub.Kernels;

namespace McCub.Workbench;

/// <summary>The value of one of a model's means at time 0, and a bound on the error of its quadrature.</summary>
internal sealed record InitialMean(double Value, double Error)
{
    // Gauss rules serve smooth means of a few random states; Sobol points serve the rest, less accurately.
    private const int MostGaussStates = 3;
    private const int GaussPoints = 48;
    private const int MostNodes = 1 << 20;
    private const double GaussAccuracy = 1e-12;
    private const int SobolPoints = 1 << 16;
    private const double SobolAccuracy = 1e-4;
    private const int MostPartners = 4000;

    public static Fin<InitialMean[]> AllOf(Model model)
    {
        var (start, accuracy) = SuitsGauss(model)
            ? (Frontier.Start(model, GaussPoints), GaussAccuracy)
            : (Steps.Draw(model, SobolPoints, seed: 0), SobolAccuracy);
        var magnitudes = model.Means.Select(mean => Notation.E(Notation.Abs(mean.Left)));
        var expectations = new Expectations([.. model.Means, .. magnitudes], model.States);
        var hasPairs = model.Means.Any(mean => mean.HasPair);
        var law = hasPairs ? start with { Partners = start.Nodes.Recombine(MostPartners) } : start;
        var values = expectations.Evaluate(law, Workers.All);

        var means = new InitialMean[model.Means.Length];
        for (var a = 0; a < means.Length; a++)
        {
            var value = values[a];
            if (!double.IsFinite(value))
            {
                return expectations.Explain($"the mean {Printer.Brief(model.Means[a])}", model.Means[a], start);
            }

            // A mean that is lost in the error of its terms, as by symmetry, is 0.
            var error = values[means.Length + a] * accuracy;
            means[a] = new(Math.Abs(value) <= error ? 0 : value, error);
        }

        return means;
    }

    private static bool SuitsGauss(Model model)
    {
        var draws = model.Initial.Draws.Length;
        var isSmall = draws <= MostGaussStates && Frontier.InitialNodes(model, GaussPoints) <= MostNodes;
        return draws == 0 || (isSmall && !Graph.HasSwitch(model.Means));
    }
}
