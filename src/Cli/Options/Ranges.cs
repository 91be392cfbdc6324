using System.CommandLine;
using System.Diagnostics.CodeAnalysis;

namespace McCub.Cli.Options;

/// <summary>Reads NAME=FROM:TO:COUNT as an axis.</summary>
internal static class Ranges
{
    public static bool TryRead(
        OptionValues values,
        Option option,
        Assignment given,
        string example,
        [NotNullWhen(true)] out Axis? axis
    )
    {
        axis = null;
        var (name, range) = given;
        var subject = $"{option.Name} {name}";
        if (range.Split(':') is not [var fromText, var toText, var countText])
        {
            values.Refuse($"{subject} needs FROM:TO:COUNT, as in {option.Name} {example}, not '{range}'");
            return false;
        }

        var hasFrom = values.TryNumber(subject, fromText, out var from);
        var hasTo = values.TryNumber(subject, toText, out var to);
        if (!values.TryWhole($"the count of {subject}", countText, long.MaxValue, out var count))
        {
            return false;
        }

        if (count > Sweeps.MaxPoints)
        {
            values.Refuse($"{subject} has {count} points, more than the limit of {Sweeps.MaxPoints}; use fewer");
            return false;
        }

        // One point reaches both ends only if they are equal, which two refused ones may be.
        var hasEnds = hasFrom && hasTo;
        var endsMayMeet = hasEnds ? from == to : !hasFrom && !hasTo;
        var fewest = endsMayMeet ? 1 : 2;
        if (count < fewest)
        {
            values.Refuse($"{subject} needs a count of at least 2 to reach both ends, not {count}");
            return false;
        }

        if (!hasEnds)
        {
            return false;
        }

        axis = count == 1 ? new(name, [from]) : Axis.Between(name, from, to, (int)count);
        return true;
    }
}
