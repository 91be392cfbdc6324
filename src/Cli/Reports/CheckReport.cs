using System.Globalization;
using System.Text.Json;
using McCub.Cli.Shell;

namespace McCub.Cli.Reports;

/// <summary>A model as it was understood, with its diagnosis, as text or as JSON.</summary>
internal sealed record CheckReport(ModelText Text, Problem Problem, WrittenEquations Equations, Diagnosis Diagnosis)
{
    private Model Model => Problem.Model;

    private IEnumerable<string> States => Model.States.Select(state => state.ToString());

    public void Write(TextWriter output, Format format)
    {
        if (format == Format.Json)
        {
            Json.Write(output, WriteFields);
        }
        else
        {
            WriteOverview(output);
            WriteFormulas(output);
            WriteDiagnosis(output);
        }
    }

    private void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("title", Problem.Title);
        json.WriteTexts("states", States);
        json.WriteTexts("noises", Text.Noises);
        json.WriteTexts("means", Model.Means.Select(mean => mean.ToString()));
        json.WriteNumbers("initialMeans", Diagnosis.Means.Select(mean => (double?)mean));
        json.WriteObjects("pairMeans", Text.PairMeans, pair =>
        {
            json.WriteString("written", pair.Written.ToString());
            json.WriteBoolean("separated", pair.IsSeparated);
            json.WriteString("computed", pair.Computed.ToString());
        });
        json.WriteNamed("parameters", Text.Parameters.Select(parameter => (parameter.Key, parameter.Value)));
        json.WriteTexts("ito", Equations.Ito);
        json.WriteTexts("stratonovich", Equations.Stratonovich);
        json.WriteNamed("point", States.Zip(Diagnosis.Point));
        json.WriteFinite("hoermanderOrder", Diagnosis.Hoermander.Order);
        json.WriteBoolean("hoermanderDecided", Diagnosis.Hoermander.IsDecided);
        json.WriteTexts("unmetAssumptions", Diagnosis.UnmetAssumptions);
        json.WriteObjects("rates", Diagnosis.Rates, rate =>
        {
            json.WriteString("output", rate.Output);
            json.WriteFinite("order", rate.Order);
            json.WriteString("reason", rate.Reason);
        });
    }

    private void WriteOverview(TextWriter output)
    {
        var mixing = $"; below, any correlations are mixed into the independent {Listed(Equations.Noises)}";
        var noises = Listed(Text.Noises) + (Text.Noises.Length > 1 ? mixing : "");
        var parameters = Text.Parameters.Select(parameter => Assignment(parameter.Key, parameter.Value));
        Table.WriteTitle(output, Problem.Title);
        Table.Write(
            output,
            [
                ["States", Listed(States)],
                ["Noises", noises],
                ["Parameters", Listed(parameters)],
                ["Horizon", Numerals.Full(Problem.Horizon)],
            ]
        );
    }

    private void WriteFormulas(TextWriter output)
    {
        WriteSection(output, "Ito form" + AsWritten(Calculus.Ito), Equations.Ito);
        WriteSection(output, "Stratonovich form" + AsWritten(Calculus.Stratonovich), Equations.Stratonovich);
        if (!Text.PairMeans.IsEmpty)
        {
            WriteSection(output, "Pair means", Text.PairMeans.Select(Treatment));
        }

        WriteSection(output, $"Means {Numerals.When(Problem.Start)}", Model.Means.Zip(Diagnosis.Means, InitialMean));
        WriteSection(output, "Outputs", Problem.Outputs.Select(wanted => $"{wanted.Name} = {wanted.Formula}"));
    }

    private void WriteDiagnosis(TextWriter output)
    {
        var point = Listed(States.Zip(Diagnosis.Point, Assignment));
        var condition = $"The strong Hoermander condition {Diagnosis.Hoermander}.";
        var rates = Diagnosis.Rates.Select(rate => $"{rate.Output}: {Numerals.Order(rate.Order)} ({rate.Reason})");
        WriteSection(output, $"At {point}", [condition, "A check at a point proves nothing uniform."]);
        WriteSection(output, "Assumptions of the paper's theorem that are not met", Diagnosis.UnmetAssumptions);
        WriteSection(output, "Order to expect with degree 5, on a Kusuoka partition for a kink", rates);
    }

    private string AsWritten(Calculus calculus) => Text.Calculus == calculus ? ", as written" : "";

    private static string Treatment(PairMean pair) =>
        pair.IsSeparated ? $"{pair.Written} separates into {pair.Computed}" : $"{pair.Written} is summed over pairs";

    private static string InitialMean(Expr mean, double value) =>
        $"{mean} = {value.ToString("G4", CultureInfo.InvariantCulture)}";

    private static string Assignment(string name, double value) => $"{name} = {Numerals.Full(value)}";

    private static string Listed(IEnumerable<string> items) => string.Join(", ", items.DefaultIfEmpty("none"));

    private static void WriteSection(TextWriter output, string heading, IEnumerable<string> lines)
    {
        output.WriteLine();
        output.WriteLine(InertText.Of(heading));
        foreach (var line in lines.DefaultIfEmpty("none"))
        {
            output.WriteLine("  " + InertText.Of(line));
        }
    }
}
