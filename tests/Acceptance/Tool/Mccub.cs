using System.Text;
using System.Text.Json;

namespace McCub.Acceptance.Tool;

/// <summary>What one run of the tool left behind.</summary>
internal sealed record Ran(int Code, string Output, string Messages)
{
    public string[] MessageLines => Messages.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    public JsonElement Json =>
        Output.Length > 0 ? JsonDocument.Parse(Output).RootElement : throw new InvalidOperationException(Messages);

    /// <summary>The values of the outputs, of which there must be some.</summary>
    public double[] Values
    {
        get
        {
            var outputs = Json.GetProperty("outputs").EnumerateObject().ToList();
            Assert.NotEmpty(outputs);
            return [.. outputs.Select(output => output.Value.GetProperty("value").GetDouble())];
        }
    }

    /// <summary>Asserts exit 2, no results, and messages that have all these words.</summary>
    public void IsRefused(params string[] words)
    {
        Assert.All(words, word =>
            Assert.True(Messages.Contains(word, StringComparison.Ordinal), $"no \"{word}\" in: {Messages}")
        );
        Assert.Equal((2, ""), (Code, Output));
    }
}

/// <summary>Runs the tool in this process.</summary>
internal static class Mccub
{
    /// <summary>A small model with one of everything.</summary>
    public const string Clean = """
        title = "Clean"
        horizon = 1
        calculus = "ito"

        [parameters]
        a = 0.5
        sigma = 0.2

        [initial]
        x = 1

        [equations]
        dx = "a*(E[x] - 2*x)*dt + sigma*x*dW"

        [outputs]
        second = "E[x^2]"

        """;

    public const string RightSide = "a*(E[x] - 2*x)*dt + sigma*x*dW";

    /// <summary>E[x] = 1 + a t, which every scheme gets exactly.</summary>
    public static readonly string Linear = Clean
        .Edit(RightSide, "a*dt + sigma*dW")
        .Edit("second = \"E[x^2]\"", "mean = \"E[x]\"");

    public const string Quick = "--steps 3 --reduce none";

    public static Ran Run(string[] arguments, CancellationToken interrupt = default) =>
        RunIn(arguments, terminal => terminal with { Interrupt = interrupt });

    /// <summary>Runs the tool with this model on standard input.</summary>
    public static Ran Piped(string model, string[] arguments) =>
        RunIn(arguments, terminal => terminal with { Input = () => new MemoryStream(Encoding.UTF8.GetBytes(model)) });

    public static Ran RunIn(string[] arguments, Func<Cli.Shell.Terminal, Cli.Shell.Terminal> setUp)
    {
        using var output = new StringWriter();
        using var messages = new StringWriter();
        var code = Cli.Commands.Tool.Run(arguments, setUp(new(output, messages)));
        return new(code, output.ToString(), messages.ToString());
    }

    public static Ran Solve(string model, string options = Quick + " --json") =>
        Solve(Encoding.UTF8.GetBytes(model), options);

    public static Ran Solve(byte[] model, string options = Quick + " --json") => Command("solve", model, options);

    public static Ran Command(string command, string model, string options) =>
        Command(command, Encoding.UTF8.GetBytes(model), options);

    public static string[] Words(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Runs a command on a file with this content. Messages call it model.toml.</summary>
    private static Ran Command(string command, byte[] model, string options)
    {
        var path = Path.Combine(Path.GetTempPath(), $"mccub-{Guid.NewGuid():N}.toml");
        File.WriteAllBytes(path, model);
        try
        {
            var ran = Run([command, path, .. Words(options)]);
            return ran with { Messages = ran.Messages.Replace(path, "model.toml", StringComparison.Ordinal) };
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>The text with a part replaced, which must be there.</summary>
    public static string Edit(this string model, string part, string replacement)
    {
        Assert.Contains(part, model, StringComparison.Ordinal);
        return model.Replace(part, replacement, StringComparison.Ordinal);
    }
}
