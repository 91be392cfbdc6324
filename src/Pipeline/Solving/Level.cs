namespace McCub.Solving;

/// <summary>The steps of one of a solve's runs, as a multiple of a unit that all its runs share.</summary>
internal sealed record Level(int Unit, int Factor)
{
    public int Steps => Unit * Factor;

    /// <summary>
    /// The factors double. For even powers they are 2, 3, 4, 6, 8, 12, ... (Bulirsch), which costs far less and
    /// still keeps the weights of the extrapolation small.
    /// </summary>
    public static Level Of(Recipe recipe, int index, int stretch = 1) =>
        recipe.Expansion.IsEven
            ? new((recipe.FewestSteps + 1) / 2 * stretch, (2 + index % 2) << (index / 2))
            : new(recipe.FewestSteps * stretch, 1 << index);
}
