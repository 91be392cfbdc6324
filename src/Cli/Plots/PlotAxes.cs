using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using PlotAxis = OxyPlot.Axes.Axis;

namespace McCub.Cli.Plots;

/// <summary>The axes of a panel in OxyPlot's terms, each fitted to the values that it has to show.</summary>
internal static class PlotAxes
{
    private const int LongestTitle = 40;

    public static PlotAxis Horizontal(Panel panel, List<double> xs)
    {
        PlotAxis axis = panel.IsLogLog
            ? PowersOfTwo(xs)
            : Linear(xs, padding: panel.Map is null ? 0.02 : 0, spacing: 55);
        return Styled(axis, AxisPosition.Bottom, panel.XTitle);
    }

    /// <summary>In a log-log panel the values are the logarithms.</summary>
    public static PlotAxis Vertical(Panel panel, List<double> ys)
    {
        var axis = panel.IsLogLog ? PowersOfTen(ys) : Linear(ys, padding: panel.Map is null ? 0.06 : 0, spacing: 30);
        return Styled(axis, AxisPosition.Left, panel.YTitle);
    }

    public static LinearColorAxis Colours(ColourScale scale, OxyPalette palette) =>
        new()
        {
            Position = AxisPosition.Right,
            Title = scale.Title,
            AxisTitleDistance = 10,
            Minimum = scale.Low,
            Maximum = scale.High,
            Palette = palette,
            InvalidNumberColor = OxyColors.White,
            MinorTickSize = 0,
            LabelFormatter = Label,
            EdgeRenderingMode = EdgeRenderingMode.PreferSpeed,
        };

    /// <summary>An axis that does not magnify rounding into a trend.</summary>
    private static LinearAxis Linear(List<double> values, double padding, double spacing) =>
        new()
        {
            MinimumPadding = padding,
            MaximumPadding = padding,
            MinimumRange = 1e-6 * values.Max(Math.Abs),
            IntervalLength = spacing,
            LabelFormatter = Label,
        };

    private static string Label(double value) =>
        value.ToString("G12", CultureInfo.InvariantCulture).Replace('E', 'e').Replace('-', '\u2212');

    private static LogarithmicAxis PowersOfTwo(List<double> values) =>
        new()
        {
            Base = 2,
            Minimum = values.Min() / 1.15,
            Maximum = values.Max() * 1.15,
            IntervalLength = 40,
            StringFormat = "0.#",
        };

    private static LinearAxis PowersOfTen(List<double> exponents)
    {
        var lowest = Math.Floor(exponents.Min() - 0.1);
        var highest = Math.Ceiling(exponents.Max() + 0.1);
        return new()
        {
            Minimum = lowest,
            Maximum = highest,
            MajorStep = Math.Ceiling((highest - lowest) / 10),
            LabelFormatter = exponent => "10" + Superscript((int)Math.Round(exponent)),
        };
    }

    private static string Superscript(int number)
    {
        var characters = number.ToString(CultureInfo.InvariantCulture);
        return string.Concat(characters.Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
    }

    private static PlotAxis Styled(PlotAxis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = PlotText.Plain(title, LongestTitle);
        axis.AxisTitleDistance = 10;
        axis.ClipTitle = false;
        axis.TickStyle = TickStyle.Inside;
        axis.MajorTickSize = 5;
        axis.MinorTickSize = 0;
        axis.AxisTickToLabelDistance = 6;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        return axis;
    }
}
