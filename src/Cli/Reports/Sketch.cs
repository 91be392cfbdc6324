using McCub.Cli.Shell;
using static System.FormattableString;

namespace McCub.Cli.Reports;

/// <summary>Densities and paths at their last time, as a few lines for a terminal.</summary>
internal static class Sketch
{
    private const int Width = 64;
    private const int CurveHeight = 8;
    private const int MapHeight = 16;
    private const int MostPaths = 10;

    // From an empty cell to a full one.
    private const string Heights = " _.:#";
    private const string Shades = " .:-=+*#@";

    public static void Write(TextWriter output, Model model, LawViews law)
    {
        foreach (var line in law.Densities.SelectMany(Lines))
        {
            output.WriteLine(InertText.Of(line).TrimEnd());
        }

        if (law.Paths is { } paths)
        {
            var ends = Enumerable
                .Range(0, Math.Min(paths.Count, MostPaths))
                .Select(member =>
                    model
                        .States.Select(x => Invariant($"{paths.Of(x, member)[^1]:G4}"))
                        .Prepend($"{member + 1}")
                        .ToArray()
                );
            Table.Write(
                output,
                [
                    [$"path {Numerals.When(paths.Times[^1])}", .. model.States.Select(x => $"{x}")],
                    .. ends,
                ]
            );
            output.WriteLine("--plot, --json or --csv gives all paths whole.");
            output.WriteLine();
        }
    }

    private static IEnumerable<string> Lines(DensityGrid density)
    {
        var (axes, (time, estimates)) = (density.Axes, density.Series[^1]);
        double[] values =
        [
            .. estimates.Select(estimate => estimate.Error is double.PositiveInfinity ? double.NaN : estimate.Value),
        ];
        var peak = values.Where(double.IsFinite).Append(double.Epsilon).Max();
        var error = Numerals.Size(estimates.Max(estimate => estimate.Error));
        var (from, to) = (Invariant($"{axes[0].Values[0]:G4}"), Invariant($"{axes[0].Values[^1]:G4}"));
        var subject = $"density of {string.Join(" and ", axes.Select(axis => axis.Name))} {Numerals.When(time)}";
        if (!values.Any(double.IsFinite))
        {
            return [$"{subject}: unknown", ""];
        }

        return
        [
            Invariant($"{subject}: peak {peak:G3}, largest error {error}"),
            .. axes.Length == 1 ? Rows(CurveHeight, Bar) : Rows(MapHeight, Shade).Select(WithEnds),
            "+" + new string('-', Width),
            from + $" {axes[0].Name} ".PadLeft(Width / 2 + 2 - from.Length) + to.PadLeft(Width / 2 - 1),
            "",
        ];

        char Bar(int column, int row) =>
            Pick(Heights, values[Nearest(axes[0], column, Width)] / peak * CurveHeight - row);

        char Shade(int column, int row) =>
            Pick(
                Shades,
                values[Nearest(axes[0], column, Width) * axes[1].Values.Length + Nearest(axes[1], row, MapHeight)]
                    / peak
            );

        string WithEnds(string line, int fromTop) =>
            fromTop is 0 or MapHeight - 1
                ? Invariant($"{line} {axes[1].Name} = {axes[1].Values[fromTop == 0 ? ^1 : 0]:G4}")
                : line;
    }

    private static IEnumerable<string> Rows(int height, Func<int, int, char> cell) =>
        Enumerable
            .Range(0, height)
            .Reverse()
            .Select(row => "|" + string.Concat(Enumerable.Range(0, Width).Select(column => cell(column, row))));

    private static int Nearest(Axis axis, int cell, int cells) =>
        (int)Math.Round(cell * (axis.Values.Length - 1.0) / (cells - 1));

    private static char Pick(string scale, double share) =>
        double.IsNaN(share) ? '?' : scale[(int)Math.Round(Math.Clamp(share, 0, 1) * (scale.Length - 1))];
}
