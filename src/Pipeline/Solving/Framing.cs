using System.Globalization;
using System.Text.RegularExpressions;
using LanguageExt.Common;
using McCub.Switches;
using static System.FormattableString;

namespace McCub.Solving;

/// <summary>
/// A problem as it was posed. Runs start at time 0 and have a state for each integral in an output, and this takes
/// their results back.
/// </summary>
internal sealed partial class Framing(Problem posed, SolveOptions options)
{
    public Problem Posed => posed;

    /// <summary>The problem that is run.</summary>
    public Problem Problem => field ??= LawOutputs.Prepared(posed.InElapsedTime());

    public SolveOptions Options => options with { Times = [.. options.Times.Select(time => time - posed.Start)] };

    /// <summary>The model's time after some has elapsed. One that was asked for comes back to the bit.</summary>
    public double Time(double elapsed) =>
        posed.Start == 0 ? elapsed : Asked.GetValueOrDefault(elapsed, posed.Start + elapsed);

    private Dictionary<double, double> Asked =>
        field ??= options
            .Times.Append(posed.Horizon)
            .DistinctBy(time => time - posed.Start)
            .ToDictionary(time => time - posed.Start);

    /// <summary>A message with the model's times.</summary>
    public string Words(string message) =>
        posed.Start == 0
            ? message
            : TimeInWords()
                .Replace(message, found =>
                    Invariant($"{Time(double.Parse(found.Value, CultureInfo.InvariantCulture)):G10}")
                );

    public Error Failure(Error error) =>
        error is NumericalFailure failure && posed.Start != 0
            ? new NumericalFailure(Words(failure.Message), Time(failure.Time))
            : error;

    /// <summary>The nodes without the integrals of the outputs.</summary>
    public Cloud States(Cloud nodes) =>
        nodes.MovedTo([.. nodes.Coordinates[..(posed.Model.States.Length * nodes.Count)]]);

    [GeneratedRegex(@"(?<=\b(?:at|as) t = )[0-9]+(?:\.[0-9]+)?(?:E[+-][0-9]+)?")]
    private static partial Regex TimeInWords();
}
