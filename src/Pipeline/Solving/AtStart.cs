using McCub.Kernels;

namespace McCub.Solving;

/// <summary>Rough expectations under the initial law, for what must be known before any run.</summary>
internal static class AtStart
{
    private const int RulePoints = 3;
    private const int MostNodes = 10_000;

    /// <summary>The values of the formulas, or none if the law has too many draws.</summary>
    public static double[] Values(Model model, Expr[] formulas) =>
        formulas.Length == 0 || Frontier.InitialNodes(model, RulePoints) > MostNodes
            ? []
            : new Expectations(formulas, model.States).Evaluate(Frontier.Start(model, RulePoints), Workers.One);
}
