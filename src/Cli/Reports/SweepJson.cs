using System.Text.Json;
using LanguageExt.Common;

namespace McCub.Cli.Reports;

/// <summary>A sweep as JSON, which is printed whole at the end.</summary>
internal sealed class SweepJson(SweepColumns columns) : SweepReport
{
    public override void WriteEnd(TextWriter output, List<SweepPoint> points) =>
        Json.Write(output, json => WriteFields(json, points));

    private void WriteFields(Utf8JsonWriter json, List<SweepPoint> points)
    {
        json.WriteString("title", columns.Problem.Title);
        json.WriteObjects("points", points, point => WriteFields(json, point));
    }

    private void WriteFields(Utf8JsonWriter json, SweepPoint point)
    {
        json.WriteNamed("parameters", columns.ParameterNames.Zip(point.Parameters));
        point.Result.Match(
            solution => SolveJson.WriteSolution(json, solution, columns.Parts, LawViews.None),
            error => WriteFailure(json, error)
        );
    }

    private static void WriteFailure(Utf8JsonWriter json, Error error)
    {
        json.WriteNamed("outputs", []);
        json.WriteBoolean("converged", false);
        json.WriteString("failure", SweepWords.Cause(error));
    }
}
