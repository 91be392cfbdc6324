using LanguageExt;
using McCub.Expressions;
using McCub.Flows;
using McCub.Folding;
using McCub.Models;

namespace McCub.Schemes;

/// <summary>What the paper's trees share, however they are kept small: a degree, a mean curve and a spacing.</summary>
/// <param name="Request">What they were chosen for.</param>
/// <param name="Description">The choices.</param>
/// <param name="Curve">The mean curve.</param>
internal sealed record PaperMethod(Request Request, Scheme Description, AtResolution<MeanCurve> Curve)
{
    // Derivatives that take more symbolic work than this cost more than the Lagrange method's start.
    private const long AffordableDerivatives = 100_000;

    private const string EulerWarning =
        "the law reaches the edge of a root, where cubature loses its order; "
        + "Euler's method with full truncation was used on the tree";

    public int Degree => Description.Degree!.Value;

    public Expansion Expansion => Expansion.Powers(Math.Min((Degree - 1) / 2, Description.CurveOrder(Request.Model)));

    /// <summary>Degree 5 wherever its paths can be listed.</summary>
    public static int ListedDegree(Model model) => Cubature.Of(5, model.Noises).IsSucc ? 5 : 3;

    public static Fin<PaperMethod> Choose(Request request, Reduction reduction, int bestDegree)
    {
        var spacing = request is { HasKinks: true, IsRefined: false } ? Spacing.Kusuoka : Spacing.Uniform;
        var scheme = request.Given.WithSpacing(spacing) with
        {
            Reduction = reduction,
            Degree = request.Given.Degree ?? bestDegree,
        };
        return from model in request.Model.Unless(Transport.Refusals(request.Model))
            from drift in model.Drift(Calculus.Stratonovich)
            from method in WithCurve(request, scheme)
            select method;
    }

    /// <summary>The recipe with its partitions, its start and its description.</summary>
    public ChosenScheme Complete(Recipe recipe)
    {
        var readsPast = Description.Method == Method.Lagrange && !Request.Model.Means.IsEmpty;
        var started = recipe with { Lookback = readsPast ? Description.Order!.Value : 1 };
        return new(started.SpacedAs(Description), Description);
    }

    /// <summary>The same, with Euler's step for a law that lives on an edge, unless the user chose a method.</summary>
    public ChosenScheme Complete(Recipe recipe, Recipe atEdge) =>
        Complete(recipe) with
        {
            AtEdge = Request.IsOpen ? [new(Euler(atEdge, Description))] : [],
        };

    /// <summary>A recipe of Euler's steps, described as the paper's scheme of first order that it is.</summary>
    public static ChosenScheme Euler(Recipe recipe, Scheme description)
    {
        var euler = description with { Method = Method.Lagrange, Order = 1, Degree = 3 };
        var firstOrder = recipe with { Expansion = Expansion.Powers(1) };
        return new(firstOrder.SpacedAs(euler), euler) { Warnings = [EulerWarning] };
    }

    /// <summary>
    /// Taylor where its derivatives are smooth and cheap, for it needs no start; otherwise Lagrange. Either is an
    /// order ahead of the formula.
    /// </summary>
    private static Fin<PaperMethod> WithCurve(Request request, Scheme scheme)
    {
        var isPapersStart = scheme.Spacing == Spacing.ModifiedKusuoka;
        var usualQ = scheme.Degree == 3 || scheme.Reduction == Reduction.Sample ? 2 : 3;
        var q = scheme.Order ?? usualQ;
        var r = scheme.Order ?? (isPapersStart ? 3 : usualQ + 1);
        if (scheme.Method == Method.Taylor)
        {
            return Means.FindSeries(request.Model, q).Map(_ => Taylor());
        }

        var triesTaylor = scheme is { Method: null, Order: null } && !isPapersStart && IsSmooth(request.Model);
        return triesTaylor && Means.FindSeries(request.Model, q, AffordableDerivatives).IsSucc ? Taylor() : Lagrange();

        PaperMethod Taylor() => new(request, scheme with { Method = Method.Taylor, Order = q }, TaylorCurve(q));

        PaperMethod Lagrange() =>
            new(request, scheme with { Method = Method.Lagrange, Order = r }, LagrangeCurve(r, isPapersStart));
    }

    private static AtResolution<MeanCurve> TaylorCurve(int q) => at => Means.Taylor(q, at.Options);

    private static AtResolution<MeanCurve> LagrangeCurve(int r, bool isPapersStart) =>
        _ => isPapersStart ? Means.Lagrange(r) : Means.SpacedLagrange(r);

    private static bool IsSmooth(Model model) =>
        !model.IsRough() && !Edges.Of(model.Coefficients).Any(argument => argument.HasState);
}
