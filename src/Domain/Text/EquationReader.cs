using LanguageExt;
using McCub.Models;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Reads the initial laws, the equations and the correlations, and makes the model of them.</summary>
internal sealed class EquationReader(Sections sections, Scope scope)
{
    private readonly Mistakes mistakes = scope.Mistakes;

    /// <summary>The noises in order of name (dW2 before dW10), so that the order of terms changes no result.</summary>
    public string[] NoiseNames { get; private set; } = [];

    /// <summary>The states that [initial] leaves to the sample.</summary>
    public string[] Sampled { get; private set; } = [];

    /// <summary>The model of the equations, each under its state's name. Why it fails is among the mistakes.</summary>
    public Fin<Model> Read(List<Definition> definitions)
    {
        if (sections.Equations.Count == 0)
        {
            mistakes.Add(0, "the model has no equations; add [equations], with one such as dx = \"-x*dt + dW\"");
        }

        var laws = ReadInitialLaws(definitions);
        var earlierMistakes = mistakes.Count;
        var sides = definitions.ConvertAll(RightSide);
        if (!Limits.Allow(mistakes, "noises", [.. scope.Noises.Values], Model.MaxDimension))
        {
            return Incomplete;
        }

        NoiseNames =
        [
            .. scope.Noises.Keys.OrderBy(noise => noise.Length).ThenBy(noise => noise, StringComparer.Ordinal),
        ];
        var areAllRead = sides.TrueForAll(side =>
            side is DifferentialTerm && !side.Formulas.Any(formula => formula.HasUnknown)
        );
        var correlations = Noises.Correlate(sections, areAllRead ? NoiseNames : null, scope);
        var isWhole =
            mistakes.Count == earlierMistakes && areAllRead && sides.Count > 0 && sides.Count == scope.States.Count;
        return isWhole && correlations is not null
            ? Create(definitions, [.. definitions.Zip(sides.Cast<DifferentialTerm>(), EquationOf)], correlations)
            : Incomplete;

        Equation EquationOf(Definition definition, DifferentialTerm side) =>
            scope
                .States[definition.Name]
                .From(laws[definition.Name])
                .Follows(side.CoefficientOf("dt"), Array.ConvertAll(NoiseNames, side.CoefficientOf));
    }

    private static InvalidInput Incomplete => new("the equations are incomplete");

    /// <summary>
    /// The first equation whose readings differ. That is the one fault of a model that has passed the other checks.
    /// </summary>
    private static int FirstAmbiguous(List<Equation> equations, List<Correlation> correlations)
    {
        return Model.Create(Calculus.Ito, equations, correlations).Match(FirstCorrected, _ => 0);

        static int FirstCorrected(Model model)
        {
            List<Expr> corrections = [.. ItoCorrection.Of(model.States, model.Diffusion)];
            return Math.Max(0, corrections.FindIndex(correction => !ItoCorrection.Vanishes(correction)));
        }
    }

    private Dictionary<string, Law> ReadInitialLaws(List<Definition> equations)
    {
        var laws = new InitialLaws(scope).Read(sections.Initial);
        var without = equations.FindAll(equation => laws.TryAdd(equation.Name, InitialLaws.StandIn));
        Sampled = sections.Sample is null ? [] : [.. without.Select(equation => equation.Name)];
        foreach (var (state, place, _) in sections.Sample is null ? without : [])
        {
            mistakes.AddOnce(place, () =>
                $"the state {Quote(state)} has no initial value; add {Shorten(state)} = ... under [initial]"
            );
        }

        return laws;
    }

    private Term RightSide(Definition equation)
    {
        var side = equation.IsLegible ? equation.Parser(scope, Role.Equation).Formula() : Term.Faulty;
        return equation.IsRelative ? side.Map(coefficient => coefficient * scope.States[equation.Name]) : side;
    }

    private Fin<Model> Create(List<Definition> definitions, List<Equation> equations, List<Correlation> correlations)
    {
        if (Noises.AreTooLarge(equations, correlations))
        {
            var cause =
                "the noise coefficients, written out for each independent noise, pass the limit of "
                + $"{Limits.Expansion} operations; shorten them or use fewer noises";
            mistakes.Add(definitions[0].Place, cause);
            return new InvalidInput(cause);
        }

        var model = Model.Create(sections.Calculus, equations, correlations);
        model.IfFail(error => mistakes.Add(definitions[FirstAmbiguous(equations, correlations)].Place, error.Message));
        return model;
    }
}
