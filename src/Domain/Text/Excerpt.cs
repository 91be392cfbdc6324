namespace McCub.Text;

/// <summary>A key or a value, with the place in the whole text of each character and of its end. Escapes make them uneven.</summary>
internal sealed class Excerpt(string text, int start, int[]? places = null)
{
    public string Text => text;

    public int Start => start;

    public int PlaceOf(int index) => places is null ? start + index : places[index];
}
