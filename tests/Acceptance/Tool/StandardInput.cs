using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

public class StandardInput
{
    [Theory]
    [InlineData("solve", Quick + " --csv")]
    [InlineData("converge", "--steps 2,4 --exact second=1 --csv")]
    [InlineData("sweep", Quick + " --vary a=1,2")]
    [InlineData("check", "--json")]
    public void A_piped_model_gives_what_its_file_does(string command, string options)
    {
        var piped = Piped(Clean, [command, "-", .. Words(options)]);
        Assert.Equal((0, Command(command, Clean, options).Output), (piped.Code, piped.Output));
    }

    [Fact]
    public void A_mistake_has_its_line() => Piped(Clean.Edit("2*x", "2*y"), ["solve", "-"]).IsRefused("<stdin>:13:");

    [Fact]
    public void Too_much_is_refused() =>
        Piped(new string(' ', 4_000_001), ["solve", "-"]).IsRefused("<stdin>", "limit");
}
