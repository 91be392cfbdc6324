namespace McCub.Text;

/// <summary>A place that moves through a text of TOML, and knows its blanks, line ends and comments.</summary>
internal sealed class TomlCursor(string text)
{
    public int Place { get; set; }

    public bool AtEnd => Place >= text.Length;

    /// <summary>The next character. The end of the text reads as the end of a line.</summary>
    public char Next => AtEnd ? '\n' : text[Place];

    public char Previous => text[Place - 1];

    public bool AtLineBreak => Next is '\n' or '\r';

    /// <summary>Whether no more than a comment is left of the line.</summary>
    public bool AtLineEnd => AtLineBreak || Next == '#';

    public bool AtQuote => Next is '"' or '\'';

    public ReadOnlySpan<char> Rest => text.AsSpan(Place);

    /// <summary>Passes blanks and then this character with the blanks after it, if it is next.</summary>
    public bool TryTake(char c)
    {
        SkipBlanks();
        if (Next != c)
        {
            return false;
        }

        Place++;
        SkipBlanks();
        return true;
    }

    /// <summary>Takes the text up to one of these characters, and gives it without its last blanks.</summary>
    public Excerpt TakeUntil(string stops) => TakeWhile(() => !stops.Contains(Next));

    /// <summary>
    /// Takes a key without quotes. Brackets that are part of it, as in K(a, b) or x[i], may hold anything.
    /// </summary>
    public Excerpt TakeName()
    {
        var (start, depth) = (Place, 0);
        return TakeWhile(Belongs);

        bool Belongs()
        {
            var opens = Next is '(' or '[' && Place > start;
            var belongs =
                !AtLineEnd
                && Next != '='
                && (depth > 0 || opens || !(".:[]{}\"'".Contains(Next) || Lexer.IsBlank(Next)));
            depth = Math.Max(
                0,
                depth
                    + (
                        opens ? 1
                        : Next is ')' or ']' ? -1
                        : 0
                    )
            );
            return belongs;
        }
    }

    private Excerpt TakeWhile(Func<bool> belongs)
    {
        var start = Place;
        while (!AtEnd && belongs())
        {
            Place++;
        }

        var end = Place;
        while (end > start && Lexer.IsBlank(text[end - 1]))
        {
            end--;
        }

        return new(text[start..end], start);
    }

    public string TakeRestOfLine() => TakeUntil("\r\n").Text;

    public void SkipBlanks()
    {
        while (!AtLineEnd && Lexer.IsBlank(Next))
        {
            Place++;
        }
    }

    public void SkipRestOfLine()
    {
        var length = Rest.IndexOfAny('\n', '\r');
        Place = length < 0 ? text.Length : Place + length;
    }

    /// <summary>Passes blanks, line ends and comments, and tells whether any text is left.</summary>
    public bool TrySkipToText()
    {
        while (!AtEnd)
        {
            if (Next == '#')
            {
                SkipRestOfLine();
            }
            else if (Lexer.IsBlank(Next))
            {
                Place++;
            }
            else
            {
                return true;
            }
        }

        return false;
    }
}
