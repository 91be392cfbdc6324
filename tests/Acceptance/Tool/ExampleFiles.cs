using McCub.Cli.Shell;

namespace McCub.Acceptance.Tool;

public class ExampleFiles
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "examples");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder, "*.toml").Select(file => Path.GetFileNameWithoutExtension(file))];

    public static string PathOf(string name) => Path.Combine(Folder, name + ".toml");

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_example_is_a_well_posed_problem(string name)
    {
        // A diagnosis refuses what a solve would, and computes next to nothing.
        var diagnosis =
            from text in TextFile.Read(PathOf(name), "model", int.MaxValue)
            from problem in new ModelText(text).ToProblem()
            from found in problem.Diagnose()
            select found;
        Assert.True(diagnosis.IsSucc, diagnosis.Match(_ => "", error => error.Message));
    }
}
