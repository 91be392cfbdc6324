using System.Text.Json;
using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>
/// Files that release 0.1.0 reads keep their meaning. readings.json has what that release made of each: the equations
/// from check, and each output with its error at a tolerance of 1e-3. None of these files may change.
/// </summary>
public class ReleasedFiles
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Tool", "released");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder, "*.toml").Select(Path.GetFileNameWithoutExtension).OfType<string>()];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_has_the_equations_and_the_values_that_it_had(string name)
    {
        using var readings = JsonDocument.Parse(File.ReadAllText(Path.Combine(Folder, "readings.json")));
        var (then, file) = (readings.RootElement.GetProperty(name), Path.Combine(Folder, name + ".toml"));
        Assert.Equal(Texts(then.GetProperty("ito")), Texts(Run(["check", file, "--json"]).Json.GetProperty("ito")));
        var now = Run(["solve", file, "--tol", "1e-3", "--json"]).Json.GetProperty("outputs");
        Assert.All(then.GetProperty("outputs").EnumerateObject(), output =>
        {
            var found = now.GetProperty(output.Name);
            var slack = 1e-12 + 2 * (output.Value[1].GetDouble() + found.GetProperty("error").GetDouble());
            Assert.Equal(output.Value[0].GetDouble(), found.GetProperty("value").GetDouble(), slack);
        });

        static IEnumerable<string?> Texts(JsonElement list) => list.EnumerateArray().Select(text => text.GetString());
    }
}
