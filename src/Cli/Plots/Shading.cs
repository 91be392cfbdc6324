using OxyPlot;
using OxyPlot.Series;

namespace McCub.Cli.Plots;

/// <summary>Colour scales, heat maps and bands in OxyPlot's terms.</summary>
internal static class Shading
{
    // Viridis is even to the eye, and in grey print. Lines leave out its pale end, and run from light to dark.
    private static readonly OxyPalette OfMaps = OxyPalettes.Viridis(64);
    private static readonly OxyPalette OfLines = new(OfMaps.Colors.Take(56).Reverse());

    public static OxyColor ColourOf(double shade, ColourScale scale) =>
        OfLines.Colors[(int)Math.Round((shade - scale.Low) / (scale.High - scale.Low) * (OfLines.Colors.Count - 1))];

    /// <summary>Adds what lies behind a panel's curves.</summary>
    public static void Add(PlotModel plot, Panel panel)
    {
        if (panel.Scale is { } scale)
        {
            plot.Axes.Add(PlotAxes.Colours(scale, panel.Map is null ? OfLines : OfMaps));
        }

        if (panel.Map is { } map)
        {
            plot.Series.Add(SeriesOf(map));
        }

        panel.Bands.ForEach(band => plot.Series.Add(SeriesOf(band)));
    }

    private static HeatMapSeries SeriesOf(HeatMap map)
    {
        var data = new double[map.Xs.Length, map.Ys.Length];
        Buffer.BlockCopy(map.Values, 0, data, 0, sizeof(double) * map.Values.Length);
        return new()
        {
            X0 = map.Xs[0],
            X1 = map.Xs[^1],
            Y0 = map.Ys[0],
            Y1 = map.Ys[^1],
            Data = data,
            Interpolate = false,
            RenderMethod = HeatMapRenderMethod.Rectangles,
            EdgeRenderingMode = EdgeRenderingMode.PreferSpeed,
        };
    }

    private static AreaSeries SeriesOf(Band band)
    {
        var area = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromArgb(48, 70, 100, 130) };
        area.Points.AddRange(band.Lower.Select(mark => new DataPoint(mark.X, mark.Y)));
        area.Points2.AddRange(band.Upper.Select(mark => new DataPoint(mark.X, mark.Y)));
        return area;
    }
}
