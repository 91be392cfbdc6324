namespace McCub.Cli.Reports;

/// <summary>A model's equations as a model file would have them, in either calculus.</summary>
internal sealed record WrittenEquations(string[] Noises, string[] Ito, string[] Stratonovich)
{
    /// <summary>A model whose noise jumps has no equations in the other calculus.</summary>
    public static WrittenEquations Of(ModelText text, Model model)
    {
        var noises = IndependentNoises(text, model);
        return new(noises, In(Calculus.Ito), In(Calculus.Stratonovich));

        string[] In(Calculus calculus) => model.Drift(calculus).Match(drift => Write(model, drift, noises), _ => []);
    }

    /// <summary>A single noise keeps its name. Several may have been mixed, and so get new ones.</summary>
    private static string[] IndependentNoises(ModelText text, Model model) =>
        [.. Enumerable.Range(1, model.Noises).Select(number => text.Noises is [var only] ? only : $"dZ{number}")];

    private static string[] Write(Model model, ImmutableArray<Expr> drift, string[] noises)
    {
        return [.. model.States.Select((state, k) => $"d{state} = {RightSide(k)}")];

        string RightSide(int k)
        {
            string[] coefficients = [drift[k].ToString(), .. model.Diffusion.Select(field => field[k].ToString())];
            var terms = coefficients
                .Zip(noises.Prepend("dt"), (coefficient, differential) => (coefficient, differential))
                .Where(term => term.coefficient != "0")
                .Select(term => Product(term.coefficient, term.differential));
            return string.Join(" + ", terms.DefaultIfEmpty("0*dt"));
        }
    }

    private static string Product(string coefficient, string differential) =>
        coefficient switch
        {
            "1" => differential,
            _ when coefficient.AsSpan().ContainsAny(" -/") => $"({coefficient})*{differential}",
            _ => $"{coefficient}*{differential}",
        };
}
