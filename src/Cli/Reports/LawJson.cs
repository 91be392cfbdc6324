using System.Text.Json;

namespace McCub.Cli.Reports;

/// <summary>The JSON of densities and paths. Scripts depend on these names.</summary>
internal static class LawJson
{
    public static void WriteFields(Utf8JsonWriter json, Model model, LawViews law)
    {
        if (law.Densities.Length > 0)
        {
            var slices = from density in law.Densities from snapshot in density.Series select (density.Axes, snapshot);
            json.WriteObjects("densities", slices, slice => WriteDensity(json, slice.Axes, slice.snapshot));
        }

        if (law.Paths is { } paths)
        {
            WritePaths(json, model, paths);
        }
    }

    private static void WriteDensity(Utf8JsonWriter json, ImmutableArray<Axis> axes, Snapshot snapshot)
    {
        json.WriteTexts("of", axes.Select(axis => axis.Name));
        json.WriteTime("t", snapshot.Time);
        json.WriteLists("grid", axes.Select(axis => axis.Values));
        json.WriteNumbers("values", snapshot.Outputs.Select(estimate => (double?)estimate.Value));
        json.WriteNumbers("errors", snapshot.Outputs.Select(estimate => estimate.Error));
    }

    private static void WritePaths(Utf8JsonWriter json, Model model, MemberPaths paths)
    {
        json.WriteStartObject("paths");
        json.WriteNumbers("t", paths.Times.Select(time => (double?)time));
        json.WriteStartObject("states");
        foreach (var state in model.States)
        {
            json.WriteLists($"{state}", Enumerable.Range(0, paths.Count).Select(member => paths.Of(state, member)));
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
