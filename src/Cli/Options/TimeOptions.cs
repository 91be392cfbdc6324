using System.CommandLine;
using System.Globalization;
using LanguageExt;
using static System.FormattableString;

namespace McCub.Cli.Options;

/// <summary>The times at which the outputs are wanted besides the horizon.</summary>
internal sealed class TimeOptions
{
    private const double Rounding = 1e-12;

    private readonly Option at = Declare.Repeatable("--at", "T1,T2", "Give the outputs at these times too");
    private readonly Option every = Declare.Valued(
        "--every",
        "DT",
        "Give the outputs at DT, 2 DT, ... after the start, up to the horizon too"
    );

    public TimeOptions(Command command) => Array.ForEach([at, every], command.Add);

    /// <summary>The times in order, each once.</summary>
    public ImmutableArray<double> Read(OptionValues values, Fin<PosedModel> model)
    {
        List<double> times = [];
        foreach (var text in values.List(at))
        {
            if (values.TryNumber(at.Name, text, out var time))
            {
                times.Add(time);
            }
        }

        if (values.Number(every) is { } interval)
        {
            times.AddRange(
                model.Match(posed => Multiples(interval, posed.Problem.Start, posed.Problem.Horizon, values), _ => [])
            );
        }

        return times.Count == 0 ? [] : [.. times.Distinct().Order()];
    }

    private static IEnumerable<double> Multiples(double interval, double start, double horizon, OptionValues values)
    {
        if (double.IsInfinity(horizon))
        {
            values.Refuse("--every has no end with an infinite horizon; name the times with --at");
            return [];
        }

        var count = Math.Floor((horizon - start) / interval * (1 + Rounding));
        if (interval <= 0 || count < 1)
        {
            values.Refuse(
                Invariant(
                    $"--every must be positive and at most the {(start == 0 ? "horizon" : "duration")}, {horizon - start}, not {interval}"
                )
            );
            return [];
        }

        if (count > SolveOptions.MaxTimes)
        {
            var limit = $"the limit of {SolveOptions.MaxTimes} output times";
            var shortest = (horizon - start) / SolveOptions.MaxTimes;
            values.Refuse(Invariant($"--every {interval} gives more than {limit}; use at least {shortest}"));
            return [];
        }

        return Enumerable.Range(1, (int)count).Select(k => AsMeant(start + k * interval, start, horizon));
    }

    /// <summary>Fifteen digits turn 3 x 0.1 into 0.3, and a time within rounding of the horizon is that.</summary>
    private static double AsMeant(double time, double start, double horizon) =>
        time > horizon - Rounding * (horizon - start) ? horizon
        : Math.Abs(time) < Rounding * -start ? 0
        : double.Parse(Invariant($"{time:G15}"), CultureInfo.InvariantCulture);
}
