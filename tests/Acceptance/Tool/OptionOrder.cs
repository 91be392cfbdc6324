using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>Options mean the same before the command as after it.</summary>
public sealed class OptionOrder : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("--json", "--steps 2", 1.5)]
    [InlineData("--tol 1e-3", "--json", 1.5)]
    [InlineData("--set=a=2 --json --steps 2", "", 3)]
    [InlineData("--output check --set a=1", "--json --steps 2", 2)]
    public void Options_may_precede_the_command(string before, string after, double value)
    {
        File.WriteAllText(path, Linear.Edit("mean", "check"));
        Assert.Equal(value, Run([.. Words(before), "solve", path, .. Words(after)]).Values[0], 1e-9);
    }

    [Theory]
    [InlineData("--json model.toml", "--json needs a command")]
    [InlineData("--jsno solve model.toml", "did you mean '--json'?")]
    [InlineData("--csv check model.toml", "unknown option '--csv'")]
    [InlineData("solve model.toml -- --json", "no option after '--'")]
    public void An_option_that_has_no_place_is_refused(string line, string cause) => Run(Words(line)).IsRefused(cause);
}
