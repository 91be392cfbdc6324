namespace McCub.Cli.Reports;

/// <summary>A sweep in one format, written while its points come in.</summary>
internal abstract class SweepReport
{
    /// <summary>What the reader should know of the heading.</summary>
    public virtual IEnumerable<string> Warnings => [];

    public static SweepReport Of(Format format, SweepColumns columns) =>
        format switch
        {
            Format.Json => new SweepJson(columns),
            Format.Csv => new SweepCsv(columns),
            _ => new SweepTable(columns),
        };

    public virtual void WriteHeading(TextWriter output) { }

    public virtual void WritePoint(TextWriter output, SweepPoint point) { }

    public virtual void WriteEnd(TextWriter output, List<SweepPoint> points) { }
}
