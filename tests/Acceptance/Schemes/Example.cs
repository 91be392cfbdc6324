using System.Text.Json.Nodes;
using McCub.Acceptance.Tool;

namespace McCub.Acceptance.Schemes;

/// <summary>The example models, and their reference values. The file of references says how each was found.</summary>
internal static class Example
{
    public static Problem Named(string name) => new ModelText(File.ReadAllText(ExampleFiles.PathOf(name))).ToProblem().ThrowIfFail();

    public static double Reference(string name, string output) =>
        (double)JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples", "references.json")))![name]!["outputs"]![output]!;

    public static Solution Run(this Problem problem, Scheme scheme, int? threads = null) => problem.Solve(new SolveOptions { Scheme = scheme, Threads = threads }).ThrowIfFail();

    /// <summary>An output less its reference.</summary>
    public static double Error(string name, string output, Scheme scheme) => Named(name).Run(scheme)[output].Value - Reference(name, output);
}
