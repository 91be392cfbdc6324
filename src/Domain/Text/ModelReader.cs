using LanguageExt;
using McCub.Models;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Points for a model's sample, with the state of each coordinate.</summary>
internal sealed record NamedPoints(string[] States, Cloud Points);

/// <summary>
/// The step from a model's sections to its problem. Each part is checked even where another is faulty.
/// </summary>
internal sealed class ModelReader(Sections sections, Scope scope)
{
    private readonly Mistakes mistakes = scope.Mistakes;

    public EquationReader Dynamics { get; } = new(sections, scope);

    public PairMean[] PairMeans { get; private set; } = [];

    /// <summary>The problem with the given values of parameters, or every mistake.</summary>
    public Fin<Problem> Read(Dictionary<string, Expr> given, NamedPoints? sample)
    {
        var written = Declare(given, out var start);
        var equations = scope.Indices.Expanded(written);
        var wanted = scope.Indices.Expanded(sections.Outputs, areFreeText: true);
        var isWithinLimits =
            !scope.Expansion.IsSpent
            && Limits.Allow(mistakes, "states", equations.ConvertAll(equation => equation.Place), Model.MaxDimension)
            && Limits.Allow(mistakes, "outputs", wanted.ConvertAll(output => output.Place), Limits.Outputs);
        if (!isWithinLimits)
        {
            return mistakes.ToError();
        }

        equations.ForEach(equation => scope.States[equation.Name] = Notation.State(equation.Name));
        if (
            mistakes.Count == 0
            && ((written.Count > 0 && equations.Count == 0) || (sections.Outputs.Count > 0 && wanted.Count == 0))
        )
        {
            mistakes.Add(
                sections.Indices[0].Place,
                "the ranges are empty, and leave the model no equation or no output"
            );
        }

        var horizon = ReadHorizon(start, isGiven: given.ContainsKey(Names.Horizon));
        var dynamics = Sampled(Dynamics.Read(equations), sample);
        var known = dynamics.Match<Model?>(model => model, _ => null);
        var domains = InitialLaws.OfStates(scope, sections.Domains);
        ImmutableArray<Circle> circles = [.. domains.SelectMany(entry => Domains.Read(entry, scope, known))];
        var outputs = ReadOutputs(wanted);
        PairMeans = [.. scope.Arithmetic.PairMeans];
        scope.Definitions.Finish(areParameters: false);
        return mistakes.Count > 0
            ? mistakes.ToError()
            : dynamics.Map(model => new Problem(model, horizon, [.. outputs])
            {
                Title = sections.Title,
                Start = start.Value,
                Circles = circles,
            });
    }

    /// <summary>Enters all names in the scope and evaluates the parameters. It gives the sound equations.</summary>
    private List<Definition> Declare(Dictionary<string, Expr> given, out Expr start)
    {
        var declarations = new Declarations(scope);
        List<Definition> equations = [.. sections.Equations.SelectMany(declarations.State)];
        var parameters = sections.Parameters.FindAll(declarations.IsPlainParameter);
        sections.Indices.ForEach(declarations.Index);
        sections.Definitions.ForEach(declarations.Definition);
        scope.Outputs.UnionWith(sections.Outputs.Select(output => output.Name));

        // The start is a parameter like the horizon, unless the model has another use for its name.
        var isFree = !scope.Declares(Names.Start) && !parameters.Exists(parameter => parameter.Name == Names.Start);
        parameters.AddRange(isFree && sections.Start is { } key ? [key] : []);
        Parameters.Evaluate(parameters, isFree ? [Names.Horizon, Names.Start] : [Names.Horizon], given, scope);
        scope.Indices.Check();
        start = isFree
            ? scope.Parameters.GetValueOrDefault(Names.Start, 0)
            : sections.Start?.Read(scope, Role.Constant) ?? 0;
        return equations;
    }

    private double ReadHorizon(Expr start, bool isGiven)
    {
        var written = sections.Parameters.Find(parameter => parameter.Name == Names.Horizon);
        if (!isGiven && written is null)
        {
            mistakes.Add(0, "the horizon is missing; give the final time above the first section, as in horizon = 1");
        }

        var horizon = scope.Parameters.GetValueOrDefault(Names.Horizon, Scope.Unknown);
        foreach (
            var fault in horizon.IsConstant && start.IsConstant ? ModelFaults.OfTimes(start.Value, horizon.Value) : []
        )
        {
            mistakes.Add(isGiven || written is null ? Nowhere : written.Place, fault);
        }

        return horizon.Value;
    }

    private Fin<Model> Sampled(Fin<Model> dynamics, NamedPoints? sample)
    {
        var states = Dynamics.Sampled;
        var fault = (sections.Sample, sample) switch
        {
            (null, null) => null,
            (null, _) => "a sample is given, but the model has no key 'sample'",
            _ when states.Length == 0 =>
                "the sample is not used, for [initial] has every state; leave out those that it should give",
            (_, null) => "the points of the sample have not been given; read its file, and pass them to WithSample",
            _ => states
                .Except(sample.States)
                .Select(state => $"the sample has no column for the state {Quote(state)}")
                .FirstOrDefault(),
        };
        if (fault is not null)
        {
            mistakes.Add(sections.Sample?.Start ?? Nowhere, fault);
        }

        return fault is null && sample is var (names, points)
            ? dynamics.Map(model =>
                model.StartingFrom(
                    [.. states.Select(Notation.State)],
                    points.MovedTo([
                        .. states.SelectMany(state => points.Coordinate(Array.IndexOf(names, state)).ToArray()),
                    ])
                )
            )
            : dynamics;
    }

    private List<Output> ReadOutputs(List<Definition> outputs)
    {
        if (sections.Outputs.Count == 0)
        {
            mistakes.Add(0, "the model has no outputs; add [outputs], with one such as mean = \"E[x]\"");
        }

        return outputs.ConvertAll(ReadOutput);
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

        if (name is not (Names.Horizon or Names.Start) && scope.Parameters.ContainsKey(Names.Plain(name)))
        {
            mistakes.AddOnce(place, () =>
                $"the name {Quote(name)} is used twice, for an output and for a parameter; rename one"
            );
        }

        return new Output(name, output.Read(scope, Role.Output));
    }
}
