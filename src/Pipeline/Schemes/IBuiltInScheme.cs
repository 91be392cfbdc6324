using LanguageExt;

namespace McCub.Schemes;

/// <summary>A recipe, with the way in which a solution describes it.</summary>
/// <param name="Recipe">What is run.</param>
/// <param name="Description">The choices in it, all but the steps and the nodes.</param>
internal sealed record ChosenScheme(Recipe Recipe, Scheme Description)
{
    /// <summary>What the user must be told if it is used.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>What to change to, if anything, should the law turn out to live on the edge of a root.</summary>
    public ImmutableArray<Lazy<ChosenScheme>> AtEdge { get; init; } = [];

    /// <summary>What to change to, if anything, should refinement stop paying.</summary>
    public ImmutableArray<Lazy<ChosenScheme>> AfterStall { get; init; } = [];

    /// <summary>What to change to, if anything, should its runs keep failing.</summary>
    public ImmutableArray<Lazy<ChosenScheme>> AfterFailure { get; init; } = [];

    /// <summary>What to change to, if anything, should it give less than a modest sample would.</summary>
    public ImmutableArray<Lazy<ChosenScheme>> LastResort { get; init; } = [];
}

/// <summary>A scheme that options can name. Its recipe is made of public steps alone.</summary>
internal interface IBuiltInScheme
{
    /// <summary>Whether the options ask for it, or leave room for it and it suits the problem.</summary>
    bool Suits(Request request);

    /// <summary>Why the given options cannot go with it.</summary>
    IEnumerable<string> Clashes(Scheme given);

    /// <summary>Its recipe, with whatever the options leave open chosen from the problem.</summary>
    Fin<ChosenScheme> Choose(Request request);
}
