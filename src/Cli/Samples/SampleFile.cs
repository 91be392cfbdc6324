using LanguageExt;
using McCub.Cli.Shell;

namespace McCub.Cli.Samples;

/// <summary>The points of a sample, with what was ignored in its file.</summary>
internal sealed record SamplePoints(Cloud Points, string[] Warnings);

/// <summary>Reads a sample from a CSV file, as spreadsheets and scripts write one.</summary>
internal static class SampleFile
{
    private const int MaxBytes = 400_000_000;

    /// <summary>A relative name counts from the model's folder.</summary>
    public static string PathOf(string name, string modelPath) =>
        Path.Combine(Path.GetDirectoryName(modelPath) ?? "", name);

    public static Fin<SamplePoints> Read(string path, ImmutableArray<string> states) =>
        from text in TextFile.Read(path, "sample", MaxBytes)
        from header in SampleHeader.Find(text, path, states)
        from points in new SampleRows(header, path).Read(text)
        select new SamplePoints(points, [.. header.Ignored.Select(name => Ignoring(path, name))]);

    private static string Ignoring(string path, string column) =>
        $"{path}: the column '{InertText.Brief(column)}' is ignored, for it is neither 'weight' nor a state that [initial] leaves out";
}
