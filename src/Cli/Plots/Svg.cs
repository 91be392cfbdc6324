using System.Text;
using McCub.Cli.Shell;
using OxyPlot;
using static System.FormattableString;

namespace McCub.Cli.Plots;

/// <summary>Draws a figure as SVG, with its panels in rows.</summary>
internal static class Svg
{
    private const double TitleHeight = 30;
    private const double LegendLineHeight = 17;

    public static void Draw(this OutputFile file, Figure figure) => file.Write(stream => stream.Write(Draw(figure)));

    private static byte[] Draw(Figure figure)
    {
        var grid = GridOf(figure);
        var drawing = DrawOn(grid, figure);
        return Encoding.UTF8.GetBytes(WithViewBox(drawing, grid.Page));
    }

    private static Grid GridOf(Figure figure)
    {
        var count = figure.Panels.Count;
        var columns = count == 4 ? 2 : Math.Min(count, 3);
        var rows = (count + columns - 1) / columns;
        var chart = count == 1 ? new OxySize(580, 390) : new OxySize(420, 300);
        var legendLines = figure.Panels.Max(panel => panel.Curves.Count(curve => curve.Label is not null));
        var cell = new OxySize(chart.Width, chart.Height + LegendLineHeight * legendLines);
        var top = figure.Title.Length > 0 ? TitleHeight : 0;
        return new(columns, rows, cell, top);
    }

    private static string DrawOn(Grid grid, Figure figure)
    {
        using var stream = new MemoryStream();
        using (var canvas = Canvas(stream, grid.Page))
        {
            DrawTitle(canvas, figure.Title, grid.Page.Width);
            foreach (var (index, panel) in figure.Panels.Index())
            {
                Render(PanelPlot.Of(panel), canvas, grid.Area(index));
            }

            canvas.Complete();
            canvas.Flush();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static SvgRenderContext Canvas(Stream stream, OxySize page) =>
        new(
            stream,
            page.Width,
            page.Height,
            isDocument: false,
            new WideLetters(),
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true
        );

    private static void DrawTitle(SvgRenderContext canvas, string title, double pageWidth) =>
        canvas.DrawText(
            new(pageWidth / 2, 10),
            PlotText.Plain(title, longest: (int)pageWidth / 8),
            OxyColors.Black,
            PlotText.Font,
            PlotText.FontSize + 1,
            FontWeights.Normal,
            rotate: 0,
            HorizontalAlignment.Center,
            VerticalAlignment.Top,
            maxSize: null
        );

    /// <summary>Without a view box a document cannot scale the figure.</summary>
    private static string WithViewBox(string drawing, OxySize page)
    {
        const string Opening = "<svg";
        var rest = drawing[(drawing.IndexOf(Opening, StringComparison.Ordinal) + Opening.Length)..];
        return Invariant($"{Opening} viewBox=\"0 0 {page.Width} {page.Height}\"{rest}\n");
    }

    private static void Render(PlotModel plot, IRenderContext canvas, OxyRect area)
    {
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, area);

        // OxyPlot draws its exceptions instead of throwing them.
        if (plot.GetLastPlotException() is { } failure)
        {
            throw failure;
        }
    }

    /// <summary>Equal cells for the panels, filled row by row below the title.</summary>
    private sealed record Grid(int Columns, int Rows, OxySize Cell, double Top)
    {
        public OxySize Page => new(Columns * Cell.Width, Top + Rows * Cell.Height);

        public OxyRect Area(int panel)
        {
            var (row, column) = Math.DivRem(panel, Columns);
            return new(column * Cell.Width, Top + row * Cell.Height, Cell.Width, Cell.Height);
        }
    }

    /// <summary>The viewer chooses the font, so text gets the room that a wide one needs.</summary>
    private sealed class WideLetters() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.6 * fontSize * text.Length, base.MeasureText("0", "Arial", fontSize, fontWeight).Height);
    }
}
