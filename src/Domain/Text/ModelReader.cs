using LanguageExt;
using static System.FormattableString;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>
/// The step from a model's sections to its problem. Each part is checked even where another is faulty.
/// </summary>
internal sealed class ModelReader(Sections sections, Scope scope)
{
    private readonly Mistakes mistakes = scope.Mistakes;

    public string[] NoiseNames { get; private set; } = [];

    /// <summary>The problem with the given values of parameters, or every mistake.</summary>
    public Fin<Problem> Read(Dictionary<string, Expr> given)
    {
        var noises = Noises.Of(sections.Equations);
        var isWithinLimits =
            IsWithinLimit("states", sections.Equations.ConvertAll(equation => equation.Place), Model.MaxDimension)
            && IsWithinLimit("noises", noises.ConvertAll(noise => noise.Place), Model.MaxDimension)
            && IsWithinLimit("outputs", sections.Outputs.ConvertAll(output => output.Place), Limits.Outputs);
        if (!isWithinLimits)
        {
            return mistakes.ToError();
        }

        NoiseNames = [.. noises.Select(noise => noise.Text)];
        var declarations = new Declarations(scope);
        var equations = sections.Equations.FindAll(declarations.TryDeclareState);
        var parameters = sections.Parameters.FindAll(declarations.IsFreeForParameter);
        scope.Outputs.UnionWith(sections.Outputs.Select(output => output.Name));
        Parameters.Evaluate(parameters, declarations.Settable(given, parameters), scope);

        var horizon = ReadHorizon(isGiven: given.ContainsKey(Names.Horizon));
        var dynamics = new EquationReader(sections, NoiseNames, scope).Read(equations);
        var known = dynamics.Match<Model?>(model => model, _ => null);
        ImmutableArray<Circle> circles = [.. sections.Domains.SelectMany(entry => Domains.Read(entry, scope, known))];
        var outputs = ReadOutputs();
        return mistakes.Count > 0
            ? mistakes.ToError()
            : dynamics.Map(model => new Problem(model, horizon, [.. outputs])
            {
                Title = sections.Title,
                Circles = circles,
            });
    }

    private bool IsWithinLimit(string things, List<int> places, int limit)
    {
        if (places.Count > limit)
        {
            mistakes.Add(places[^1], $"the model has {places.Count} {things}; the limit is {limit}");
        }

        return places.Count <= limit;
    }

    private double ReadHorizon(bool isGiven)
    {
        var written = sections.Parameters.Find(parameter => parameter.Name == Names.Horizon);
        if (!isGiven && written is null)
        {
            mistakes.Add(0, "the horizon is missing; give the final time above the first section, as in horizon = 1");
        }

        var horizon = scope.Parameters.GetValueOrDefault(Names.Horizon, Scope.Unknown);
        if (horizon.IsConstant && horizon.Value is not > 0)
        {
            var place = isGiven || written is null ? Nowhere : written.Place;
            mistakes.Add(place, Invariant($"the horizon must be positive, not {horizon.Value}"));
        }

        return horizon.Value;
    }

    private List<Output> ReadOutputs()
    {
        if (sections.Outputs.Count == 0)
        {
            mistakes.Add(0, "the model has no outputs; add [outputs], with one such as mean = \"E[x]\"");
        }

        return sections.Outputs.ConvertAll(ReadOutput);
    }

    private Output ReadOutput(Definition output)
    {
        var (name, place, _) = output;
        if (string.IsNullOrWhiteSpace(name))
        {
            mistakes.Add(place, "an output needs a name, as in mean = \"E[x]\"");
        }

        if (name == "t")
        {
            mistakes.Add(place, "the name 't' is reserved for the time; choose another");
        }

        if (name != Names.Horizon && scope.Parameters.ContainsKey(Names.Plain(name)))
        {
            mistakes.Add(place, $"the name {Quote(name)} is used twice, for an output and for a parameter; rename one");
        }

        return new Output(name, output.Read(scope, Role.Output));
    }
}
