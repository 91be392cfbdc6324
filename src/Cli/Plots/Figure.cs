namespace McCub.Cli.Plots;

/// <summary>A plot as data. It does not know the plotting library, which is thus loaded only to draw.</summary>
internal sealed record Figure(string Title, List<Panel> Panels);

/// <summary>One pair of axes.</summary>
internal sealed record Panel(string XTitle, string YTitle, List<Curve> Curves)
{
    public bool IsLogLog { get; init; }

    public List<Landmark> Landmarks { get; init; } = [];

    public List<Band> Bands { get; init; } = [];

    /// <summary>What colour stands for, in curves that have a shade or in a map.</summary>
    public ColourScale? Scale { get; init; }

    public HeatMap? Map { get; init; }
}

/// <summary>A quantity that is shown by colour, and its range.</summary>
internal sealed record ColourScale(string Title, double Low, double High);

/// <summary>Values on an even grid, with the second axis fastest.</summary>
internal sealed record HeatMap(ImmutableArray<double> Xs, ImmutableArray<double> Ys, double[] Values);

/// <summary>The faint area between two lines. Bands that overlap are darker.</summary>
internal sealed record Band(List<Mark> Lower, List<Mark> Upper);

/// <summary>A vertical line with its caption.</summary>
internal sealed record Landmark(double X, string Caption);

/// <summary>Marks, and a line in the same colour. A point whose Y is NaN is a gap in the line.</summary>
internal sealed record Curve(string? Label, List<Mark> Marks, List<Mark> Line)
{
    /// <summary>Its place on the panel's scale of colours, if it has one.</summary>
    public double? Shade { get; init; }

    /// <summary>Whether it is one of many, and so a thin line.</summary>
    public bool IsThin { get; init; }
}

/// <summary>A point with its error bar. One that cannot be relied on is drawn hollow.</summary>
internal sealed record Mark(double X, double Y, double Error = 0, bool IsDoubtful = false);
