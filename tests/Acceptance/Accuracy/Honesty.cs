using System.Text.Json;

namespace McCub.Acceptance.Accuracy;

/// <summary>One output's true error beside the reported one, with the uncertainty of the truth.</summary>
internal sealed record Comparison(string Output, double True, double Reported, double Uncertainty)
{
    /// <summary>The share of the reported error that the true one certainly reaches.</summary>
    public double Use => True > Uncertainty ? (True - Uncertainty) / Reported : 0;

    public double Overestimate => Reported / Math.Max(True, Uncertainty);
}

/// <summary>
/// How reported errors stand to true ones: the share that holds, the worst case, and the median overestimate.
/// </summary>
internal sealed record Honesty(double Covered, double Worst, double MedianOverestimate)
{
    /// <summary>
    /// The promise: 95% hold, none is off by more than 3, and they are typically no more than 100 times too large.
    /// </summary>
    public bool Holds => Covered >= 0.95 && Worst <= 3 && MedianOverestimate < 100;

    public static Honesty Of(IReadOnlyCollection<Comparison> all) =>
        new(
            all.Count(one => one.Use <= 1) / (double)all.Count,
            all.Max(one => one.Use),
            all.Select(one => one.Overestimate).Order().ElementAt(all.Count / 2)
        );
}

/// <summary>A problem with its true values, and the tolerance that it must reach.</summary>
internal sealed record Reference(
    string Name,
    Problem Problem,
    IReadOnlyDictionary<string, double> Truths,
    double Uncertainty,
    double Tolerance
)
{
    /// <summary>Whether its outputs are tiny, so that the tolerance is a relative one alone.</summary>
    public bool IsRelative { get; private init; }

    /// <summary>Whether it is enough to miss the tolerance and say so.</summary>
    public bool MayStopShort { get; private init; }

    /// <summary>The largest error that it may then report.</summary>
    public double LargestError { get; private init; }

    public static IReadOnlyList<Reference> Examples => ReadAll("examples");

    /// <summary>1e-3, 1e-4, ... down to the problem's own.</summary>
    public IEnumerable<double> Tolerances =>
        Enumerable.Range(3, (int)Math.Round(-Math.Log10(Tolerance)) - 2).Select(digits => Math.Pow(10, -digits));

    public static Reference Example(string name) => Examples.Single(example => example.Name == name);

    /// <summary>
    /// The models of a folder beside the program. Its references.json says how each true value was obtained.
    /// </summary>
    public static IReadOnlyList<Reference> ReadAll(string folder)
    {
        using var json = JsonDocument.Parse(Text("references.json"));
        return [.. json.RootElement.EnumerateObject().Select(model => Read(model.Name, model.Value))];

        Reference Read(string name, JsonElement entry) =>
            new(
                name,
                new ModelText(Text(name + ".toml")).ToProblem().ThrowIfFail(),
                entry
                    .GetProperty("outputs")
                    .EnumerateObject()
                    .ToDictionary(output => output.Name, output => NumberOrInfinity(output.Value)),
                entry.GetProperty("uncertainty").GetDouble(),
                entry.GetProperty("tolerance").GetDouble()
            )
            {
                IsRelative = entry.TryGetProperty("relative", out _),
                MayStopShort = entry.TryGetProperty("may_stop_short", out _),
                LargestError = entry.TryGetProperty("largest_error", out var largest)
                    ? largest.GetDouble()
                    : double.PositiveInfinity,
            };

        static double NumberOrInfinity(JsonElement value) =>
            value.ValueKind == JsonValueKind.Null ? double.PositiveInfinity : value.GetDouble();

        string Text(string file) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, folder, file));
    }

    /// <summary>A solve with time to spare, so that its result does not depend on the machine's speed.</summary>
    public Solution Solve(double tolerance) => Solve(tolerance, TimeSpan.FromMinutes(5));

    public Solution Solve(double tolerance, TimeSpan limit) =>
        Problem
            .Solve(
                new()
                {
                    AbsoluteTolerance = IsRelative ? null : tolerance,
                    RelativeTolerance = tolerance,
                    TimeLimit = limit,
                }
            )
            .ThrowIfFail();

    public IEnumerable<Comparison> Compare(Solution solution) =>
        solution.Outputs.Select(output => new Comparison(
            output.Name,
            Math.Abs(output.Value - Truths[output.Name]),
            output.Error!.Value,
            Uncertainty
        ));

    public bool IsWithin(Solution solution, double tolerance) =>
        solution.Outcome == Outcome.Converged
        && Compare(solution)
            .All(one =>
                double.IsFinite(one.True)
                && one.True <= tolerance * ((IsRelative ? 0 : 1) + Math.Abs(Truths[one.Output]))
            );

    /// <summary>Whether the solution is within its own tolerance or may miss it, and its errors hold.</summary>
    public bool IsMetBy(Solution solution) =>
        (IsWithin(solution, Tolerance) || (MayStopShort && solution.Outcome == Outcome.NotConverged))
        && Compare(solution).All(one => one.True <= one.Reported + Uncertainty && one.Reported <= LargestError);
}
