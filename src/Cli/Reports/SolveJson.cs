using System.Text.Json;
using McCub.Cli.Shell;

namespace McCub.Cli.Reports;

/// <summary>The JSON of a solve. Scripts depend on these names.</summary>
internal static class SolveJson
{
    public static void WriteFields(
        Utf8JsonWriter json,
        Problem problem,
        Solution solution,
        ErrorPart[] parts,
        LawViews law
    )
    {
        json.WriteString("title", problem.Title);
        json.WriteTime("start", problem.Start);
        json.WriteTime("horizon", problem.Horizon);
        WriteSolution(json, solution, parts, law);
        LawJson.WriteFields(json, problem.Model, law);
    }

    public static void WriteSolution(Utf8JsonWriter json, Solution solution, ErrorPart[] parts, LawViews law)
    {
        WriteOutputs(json, solution.Outputs, parts);
        json.WriteBoolean("converged", law.ExitCodeWith(solution) == ExitCode.Done);
        json.WriteNumber("seconds", solution.Elapsed.TotalSeconds);
        json.WriteTexts("warnings", solution.Warnings.Union(law.Warnings));
        WriteScheme(json, solution.Scheme, solution.PeakNodes);
        if (!solution.Series.IsEmpty)
        {
            json.WriteObjects("series", solution.Series, snapshot =>
            {
                json.WriteTime("t", snapshot.Time);
                WriteOutputs(json, snapshot.Outputs, parts);
            });
        }
    }

    public static void WriteScheme(Utf8JsonWriter json, Scheme scheme, int? peakNodes)
    {
        json.WriteStartObject("scheme");
        json.WriteString("method", EnumWords.Of(scheme.Method));
        json.WriteFinite("order", scheme.Order);
        json.WriteFinite("degree", scheme.Degree);
        json.WriteFinite("steps", scheme.Steps);
        json.WriteString("partition", EnumWords.Of(scheme.Spacing));
        json.WriteFinite("gamma", scheme.Gamma);
        json.WriteString("reduce", EnumWords.Of(scheme.Reduction));
        json.WriteFinite("nodes", scheme.Nodes);
        json.WriteNumber("seed", scheme.Seed);
        json.WriteFinite("peakNodes", peakNodes);
        json.WriteEndObject();
    }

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
}
