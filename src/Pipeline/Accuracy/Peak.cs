namespace McCub.Accuracy;

/// <summary>A peak's position and its width at half its height along one state, in standard deviations.</summary>
internal sealed record Section(Expr State, double Position, double Width);

/// <summary>A peak or a dip of a term.</summary>
/// <param name="Term">The term.</param>
/// <param name="Height">How far it leaves the term's mean.</param>
/// <param name="Sections">Its shape along each random state. The width is infinite where it is not narrow.</param>
internal sealed record Peak(Expr Term, double Height, Section[] Sections)
{
    public Section Narrowest => Sections.MinBy(section => section.Width)!;
}
