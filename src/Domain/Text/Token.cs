using System.Globalization;

namespace McCub.Text;

internal enum Symbol
{
    Number,
    Name,
    Operator,
    Comparison,
    Open,
    Close,
    Comma,
    Prime,

    /// <summary>The dots of 1..n.</summary>
    Range,

    /// <summary>A character that has no meaning in a formula.</summary>
    Stray,
    End,
}

/// <summary>A symbol of a formula in its plain spelling, with its place in the whole text.</summary>
internal sealed record Token(Symbol Kind, string Text, int Place)
{
    public double Value => double.Parse(Text, NumberStyles.Float, CultureInfo.InvariantCulture);
}
