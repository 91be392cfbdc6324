using System.Globalization;
using System.Text;

namespace McCub.Cli;

/// <summary>Rows of text in aligned columns.</summary>
internal static class Table
{
    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static void Write(TextWriter output, List<string[]> rows)
    {
        var cells = rows.ConvertAll(row => Array.ConvertAll(row, Terminal.Inert));
        var widths = new int[cells[0].Length];
        foreach (var row in cells)
        {
            for (var i = 0; i < row.Length; i++)
            {
                widths[i] = Math.Max(widths[i], row[i].Length);
            }
        }

        foreach (var row in cells)
        {
            var line = new StringBuilder();
            for (var i = 0; i < row.Length; i++)
            {
                line.Append(row[i].PadRight(widths[i] + 3));
            }

            output.WriteLine(line.ToString().TrimEnd());
        }
    }
}
