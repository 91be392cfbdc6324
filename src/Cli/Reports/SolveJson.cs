using System.Text.Json;

namespace McCub.Cli;

/// <summary>The JSON of a solve. Scripts depend on these names.</summary>
internal static class SolveJson
{
    public static void Write(TextWriter output, SolveReport report) => Json.Write(output, json =>
    {
        var (problem, solution, _) = report;
        json.WriteString("title", problem.Title);
        json.WriteNumber("horizon", problem.Horizon);
        WriteOutputs(json, solution.Outputs, report.Parts);
        json.WriteBoolean("converged", solution.Outcome is Outcome.Converged or Outcome.FixedSteps);
        json.WriteNumber("seconds", solution.Elapsed.TotalSeconds);
        json.WriteStartArray("warnings");
        foreach (var warning in solution.Warnings)
        {
            json.WriteStringValue(warning);
        }

        json.WriteEndArray();
        WriteScheme(json, solution.Scheme, solution.PeakNodes);
        if (!solution.Series.IsEmpty)
        {
            WriteSeries(json, solution.Series, report.Parts);
        }
    });

    private static void WriteOutputs(Utf8JsonWriter json, ImmutableArray<Estimate> outputs, ErrorPart[] parts)
    {
        json.WriteStartObject("outputs");
        foreach (var estimate in outputs)
        {
            json.WriteStartObject(estimate.Name);
            json.WriteFinite("value", estimate.Value);
            json.WriteFinite("error", estimate.Error);
            if (parts.Length > 0)
            {
                json.WriteStartObject("errorParts");
                Array.ForEach(parts, part => json.WriteFinite(part.JsonName, part.Of(estimate)));
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteScheme(Utf8JsonWriter json, Scheme scheme, int peakNodes)
    {
        json.WriteStartObject("scheme");
        json.WriteString("method", SchemeOptions.Name(scheme.Method));
        json.WriteFinite("order", scheme.Order);
        json.WriteFinite("degree", scheme.Degree);
        json.WriteFinite("steps", scheme.Steps);
        json.WriteString("partition", SchemeOptions.Name(scheme.Spacing));
        json.WriteFinite("gamma", scheme.Gamma);
        json.WriteString("reduce", SchemeOptions.Name(scheme.Reduction));
        json.WriteFinite("nodes", scheme.Nodes);
        json.WriteNumber("seed", scheme.Seed);
        json.WriteNumber("peakNodes", peakNodes);
        json.WriteEndObject();
    }

    private static void WriteSeries(Utf8JsonWriter json, ImmutableArray<Snapshot> series, ErrorPart[] parts)
    {
        json.WriteStartArray("series");
        foreach (var (time, outputs) in series)
        {
            json.WriteStartObject();
            json.WriteNumber("t", time);
            WriteOutputs(json, outputs, parts);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
