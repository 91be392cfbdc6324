using LanguageExt.Common;

namespace McCub.Cli.Reports;

/// <summary>A point of a sweep in words: where it is, and what went wrong there.</summary>
internal static class SweepWords
{
    public static string Place(Axis[] axes, ImmutableArray<double> values) =>
        string.Join(", ", axes.Zip(values, (axis, value) => $"{axis.Name} = {Numerals.Full(value)}"));

    public static IEnumerable<string> Warnings(Axis[] axes, SweepPoint point)
    {
        var warnings = point.Result.Match(solution => solution.Warnings, error => [$"no answer: {Cause(error)}"]);
        string[] ofFolder =
        [
            .. point.DamagedFile is { } file
                ? [$"{file} was damaged, so the point was solved again"]
                : Array.Empty<string>(),
            .. point.StorageFailure is { } cause
                ? [$"the point could not be stored, so the sweep ends here: {cause}"]
                : Array.Empty<string>(),
        ];
        return warnings.Concat(ofFolder).Select(warning => $"{Place(axes, point.Parameters)}: {warning}");
    }

    public static string Cause(Error error) =>
        error is ManyErrors many ? string.Join("; ", many.Errors.ToList().ConvertAll(Cause)) : error.Message;
}
