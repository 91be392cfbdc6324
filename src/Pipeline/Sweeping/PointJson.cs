using System.Text.Json;
using LanguageExt;

namespace McCub.Sweeping;

/// <summary>A point as it is stored.</summary>
internal static class PointJson
{
    /// <summary>
    /// Null for a point that is not worth storing: a mistake is found again at once, and a limit of time or memory need
    /// not be met again.
    /// </summary>
    public static byte[]? Of(SweepPoint point, TimeSpan timeLimit)
    {
        return point.Result.Match(
            solution => With(json => Write(json, solution, timeLimit)),
            error => error is NumericalFailure failure ? With(json => Write(json, failure)) : null
        );

        byte[]? With(Action<Utf8JsonWriter> result) => StoredJson.Object(indented: false, json =>
            {
                json.WriteList("parameters", point.Parameters, json.WriteRealValue);
                json.WriteReal("horizon", point.Horizon);
                result(json);
            });
    }

    /// <summary>The point, unless it missed its tolerance with less time than this.</summary>
    public static SweepPoint[] Read(byte[] stored, TimeSpan timeLimit, Func<Fin<Solution>> again)
    {
        using var document = JsonDocument.Parse(stored);
        var point = document.RootElement;
        var result = point.TryGetProperty("failure", out var cause)
            ? Fin<Solution>.Fail(new NumericalFailure(cause.GetString()!, point.Real("time")!.Value))
            : SolutionOf(point, again);
        var deservesMore =
            result.Exists(solution => solution.Outcome == Outcome.NotConverged)
            && point.Real("timeLimit") < Seconds(timeLimit);
        return deservesMore
            ? []
            : [new(point.List("parameters", StoredJson.Real), point.Real("horizon")!.Value, result)];
    }

    private static double Seconds(TimeSpan limit) =>
        limit < TimeSpan.Zero ? double.PositiveInfinity : limit.TotalSeconds;

    private static void Write(Utf8JsonWriter json, NumericalFailure failure)
    {
        json.WriteString("failure", failure.Message);
        json.WriteReal("time", failure.Time);
    }

    private static void Write(Utf8JsonWriter json, Solution solution, TimeSpan timeLimit)
    {
        json.WriteString("outcome", solution.Outcome.ToString());
        Write(json, solution.Outputs);
        json.WriteObjects("series", solution.Series, snapshot =>
        {
            json.WriteReal("t", snapshot.Time);
            Write(json, snapshot.Outputs);
        });
        json.WriteList("warnings", solution.Warnings, json.WriteStringValue);
        json.WriteScheme(solution.Scheme);
        json.WriteNumber("peakNodes", solution.PeakNodes);
        json.WriteReal("seconds", solution.Elapsed.TotalSeconds);
        json.WriteReal("timeLimit", Seconds(timeLimit));
    }

    private static void Write(Utf8JsonWriter json, ImmutableArray<Estimate> outputs) =>
        json.WriteObjects("outputs", outputs, estimate =>
        {
            json.WriteString("name", estimate.Name);
            json.WriteReal("value", estimate.Value);
            json.WriteReal("error", estimate.Error);
            json.WriteList<double>(
                "parts",
                estimate.Parts is { } p
                    ? [p.TimeSteps, p.Reduction, p.Smoothing, p.OdeSolver, p.InitialLaw, p.Sampling, p.Rounding]
                    : [],
                json.WriteRealValue
            );
        });

    private static Solution SolutionOf(JsonElement point, Func<Fin<Solution>> again) =>
        new(point.Scheme(), again)
        {
            Outcome = point.Choice<Outcome>("outcome")!.Value,
            Outputs = point.List("outputs", EstimateOf),
            Series = point.List("series", row => new Snapshot(row.Real("t")!.Value, row.List("outputs", EstimateOf))),
            Warnings = point.List("warnings", warning => warning.GetString()!),
            PeakNodes = point.GetProperty("peakNodes").GetInt32(),
            Elapsed = TimeSpan.FromTicks((long)Math.Round(point.Real("seconds")!.Value * TimeSpan.TicksPerSecond)),
        };

    private static Estimate EstimateOf(JsonElement output) =>
        new(output.GetProperty("name").GetString()!, output.Real("value")!.Value, output.Real("error"))
        {
            Parts = output.List("parts", StoredJson.Real)
                is [var steps, var reduction, var smoothing, var ode, var initial, var sampling, var rounding]
                ? new()
                {
                    TimeSteps = steps,
                    Reduction = reduction,
                    Smoothing = smoothing,
                    OdeSolver = ode,
                    InitialLaw = initial,
                    Sampling = sampling,
                    Rounding = rounding,
                }
                : null,
        };
}
