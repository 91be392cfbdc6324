using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace McCub.Cli.Plots;

/// <summary>One panel in OxyPlot's terms: series, legend and landmarks.</summary>
internal static class PanelPlot
{
    private const int LongestLabel = 120;

    // Okabe and Ito's colours, which colour-blind readers tell apart. The markers do the same in grey print.
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    public static PlotModel Of(Panel panel)
    {
        // Plotting the logarithms themselves puts the ticks on whole powers of ten.
        var curves = panel.IsLogLog ? panel.Curves.ConvertAll(Logarithms) : panel.Curves;
        var marks = FiniteMarks(curves);
        var xs = marks.ConvertAll(mark => mark.X);
        var ys = marks.SelectMany(mark => new[] { mark.Y - mark.Error, mark.Y + mark.Error }).ToList();
        var plot = new PlotModel
        {
            DefaultFont = PlotText.Font,
            DefaultFontSize = PlotText.FontSize,
            Culture = CultureInfo.InvariantCulture,
            Padding = new(8, 10, 22, 8),
            Axes = { PlotAxes.Horizontal(panel, xs), PlotAxes.Vertical(panel, ys) },
            Legends = { LegendBelow() },
        };

        Shading.Add(plot, panel);
        var visibleError = (ys.Max() - ys.Min()) / 200;
        foreach (var series in curves.SelectMany((curve, index) => SeriesOf(curve, index, panel.Scale, visibleError)))
        {
            plot.Series.Add(series);
        }

        foreach (var landmark in panel.Landmarks.Where(landmark => HasRoom(landmark, xs)))
        {
            plot.Annotations.Add(AnnotationOf(landmark));
        }

        return plot;
    }

    private static Curve Logarithms(Curve curve) =>
        curve with
        {
            Marks = curve.Marks.ConvertAll(Logarithm),
            Line = curve.Line.ConvertAll(Logarithm),
        };

    private static Mark Logarithm(Mark mark) => mark with { Y = Math.Log10(mark.Y) };

    /// <summary>The marks that the axes must span. A panel with none gets one, so that it still has axes.</summary>
    private static List<Mark> FiniteMarks(List<Curve> curves)
    {
        var marks = curves.SelectMany(curve => curve.Marks.Concat(curve.Line));
        return [.. marks.Where(mark => double.IsFinite(mark.Y)).DefaultIfEmpty(new(1, 0))];
    }

    private static Legend LegendBelow() =>
        new()
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendFontSize = PlotText.FontSize - 1,
            LegendLineSpacing = 4,
            LegendMargin = 0,
        };

    /// <summary>The line, the error bars that are large enough to see, and the solid and the hollow marks.</summary>
    private static LineSeries[] SeriesOf(Curve curve, int index, ColourScale? scale, double visibleError)
    {
        var colour =
            curve.Shade is { } shade && scale is not null
                ? Shading.ColourOf(shade, scale)
                : OxyColor.Parse(Colours[index % Colours.Length]);
        var marker = Markers[index % Markers.Length];
        var title = curve.Label is null ? null : PlotText.Plain(curve.Label, LongestLabel);
        var bars = curve.Line.Where(mark => mark.Error > visibleError).SelectMany(ErrorBar);
        return [Line(curve.Line, curve.IsThin ? 0.8 : 1.5), Line(bars, 1), Dots(isHollow: false), Dots(isHollow: true)];

        LineSeries Line(IEnumerable<Mark> marks, double thickness) =>
            new()
            {
                Color = colour,
                StrokeThickness = thickness,
                ItemsSource = Points(marks),
            };

        LineSeries Dots(bool isHollow) =>
            new()
            {
                Title = isHollow ? null : title,
                Color = colour,
                LineStyle = LineStyle.None,
                MarkerType = marker,
                MarkerSize = marker == MarkerType.Square ? 2.7 : 3.1,
                MarkerFill = isHollow ? OxyColors.White : colour,
                MarkerStroke = colour,
                ItemsSource = Points(curve.Marks.Where(mark => mark.IsDoubtful == isHollow)),
            };
    }

    /// <summary>The two ends of a bar, and a gap that parts it from the next.</summary>
    private static Mark[] ErrorBar(Mark mark) =>
        [new(mark.X, mark.Y - mark.Error), new(mark.X, mark.Y + mark.Error), new(mark.X, double.NaN)];

    private static List<DataPoint> Points(IEnumerable<Mark> marks) =>
        [.. marks.Select(mark => new DataPoint(mark.X, mark.Y))];

    /// <summary>Far to the right of the middle, a caption would not fit.</summary>
    private static bool HasRoom(Landmark landmark, List<double> xs)
    {
        var middle = Math.Sqrt(xs.Min() * xs.Max());
        return xs.Min() < landmark.X && landmark.X < middle * 1.3;
    }

    private static LineAnnotation AnnotationOf(Landmark landmark) =>
        new()
        {
            Type = LineAnnotationType.Vertical,
            X = landmark.X,
            Color = OxyColors.Gray,
            LineStyle = LineStyle.Dash,
            Layer = AnnotationLayer.BelowSeries,
            Text = landmark.Caption,
            TextPadding = 6,
            TextColor = OxyColors.DimGray,
            FontSize = PlotText.FontSize - 2,
            TextOrientation = AnnotationTextOrientation.Horizontal,
            TextLinePosition = 0.98,
            TextMargin = 0,
            TextHorizontalAlignment = HorizontalAlignment.Left,
        };
}
