namespace McCub.Cli;

/// <summary>A plot as data. It does not know the plotting library, which is thus loaded only when a plot is drawn.</summary>
internal sealed record Figure(string Title, List<Panel> Panels);

/// <summary>One pair of axes.</summary>
internal sealed record Panel(string X, string Y, List<Curve> Curves)
{
    public bool IsLogLog { get; init; }

    /// <summary>A vertical line with its caption.</summary>
    public (double X, string Text)? Landmark { get; init; }
}

/// <summary>Marks, and a line in the same colour. A point whose Y is NaN is a gap in the line.</summary>
internal sealed record Curve(string? Label, List<Mark> Marks, List<Mark> Line);

/// <summary>A point with its error bar. One that cannot be relied on is drawn hollow.</summary>
internal sealed record Mark(double X, double Y, double Error = 0, bool IsDoubtful = false);
