namespace McCub.Text;

/// <summary>Bounds on text, far above real use, that keep the time, memory and stack of reading it small.</summary>
internal static class Limits
{
    public const int Characters = 4_000_000;
    public const int Entries = 50_000;
    public const int KeyLength = 500;
    public const int Outputs = 1_000;

    /// <summary>Numbers, names, operators and brackets, in all formulas together.</summary>
    public const int Symbols = 500_000;

    /// <summary>The symbols that are read again, for each value of an index and each use of a definition.</summary>
    public const int RepeatedSymbols = 1_000_000;

    /// <summary>The size of an index's value.</summary>
    public const int Subscript = 1_000_000_000;

    /// <summary>Lists inside each other.</summary>
    public const int ListDepth = 8;

    /// <summary>Brackets, signs and exponents inside each other. The parser recurses once for each.</summary>
    public const int Nesting = 200;

    /// <summary>
    /// Operations that are not in the text, but come from multiplying out differentials or from mixing noises.
    /// </summary>
    public const int Expansion = 200_000;

    public const int ReportedMistakes = 100;

    /// <summary>Whether the things at these places are few enough. If not, that is a mistake.</summary>
    public static bool Allow(Mistakes mistakes, string things, List<int> places, int limit)
    {
        if (places.Count > limit)
        {
            mistakes.Add(places[^1], $"the model has {places.Count} {things}; the limit is {limit}");
        }

        return places.Count <= limit;
    }
}
