using McCub.Assumptions;
using McCub.Expressions;
using static System.FormattableString;

namespace McCub.Workbench;

/// <summary>
/// Crisan and McMurray's main theorem, applied to one problem. Boundedness is reported but not insisted on,
/// for the paper's own examples lack it.
/// </summary>
internal sealed class Theorem(Problem problem, HoermanderCondition hoermander)
{
    private readonly Regularity coefficients = new(problem.Model, problem.Horizon);

    /// <summary>The scheme of the paper's first example. It reaches the best rate that degree 5 allows.</summary>
    public static Scheme Standard { get; } =
        new()
        {
            Method = Method.Taylor,
            Order = 2,
            Degree = 5,
            Spacing = Spacing.Kusuoka,
            Gamma = 4.5,
        };

    public HoermanderCondition Hoermander => hoermander;

    /// <summary>A sentence for each assumption that fails or could not be shown.</summary>
    public IEnumerable<string> Unmet() => UnmetInteraction().Concat(UnmetA1()).Concat(UnmetA2());

    /// <summary>The rate of an output under a scheme whose choices are all filled in.</summary>
    public Rate Rate(Output output, Scheme scheme)
    {
        if (coefficients.Switch is not null)
        {
            return NoRate(output, "the coefficients are not smooth");
        }

        if (coefficients.Root is not null)
        {
            return NoRate(
                output,
                "the coefficients have an edge; the smooth rates hold only while the law keeps away from it"
            );
        }

        if (Graph.Order([output.Formula]).Exists(node => node.IsOfLaw))
        {
            return NoRate(output, "the theorem covers no density or quantile");
        }

        if (scheme.Method == Method.Particles)
        {
            return new(output.Name, 1, "the weak order of Euler's method, which is no part of the theorem");
        }

        if (scheme.Method == Method.Splitting || problem.Model.HasPairs)
        {
            return Graph.HasSwitch([output.Formula])
                ? NoRate(output, "the output has a kink or a jump, and the theorem does not cover splitting")
                : new(output.Name, 2, "the weak order of a symmetric splitting, which is no part of the theorem");
        }

        if (Graph.HasJump(output.Formula))
        {
            return NoRate(output, "the output has a jump, and the theorem needs a Lipschitz one");
        }

        var randomNodes = Graph.Order([output.Formula]).FindAll(node => node.HasState);
        if (randomNodes.Exists(IsRootOfUnboundedSlope))
        {
            return NoRate(output, "the output has a root of the states, and the theorem needs a Lipschitz one");
        }

        return randomNodes.Exists(node => node.IsSwitch) ? LipschitzRate(output, scheme) : SmoothRate(output, scheme);
    }

    private static Rate NoRate(Output output, string reason) => new(output.Name, Order: null, reason);

    private static bool IsRootOfUnboundedSlope(Expr node) =>
        node.Op == Op.Root && node.Value < 1 && MayReachZero(node.Left);

    private static bool MayReachZero(Expr formula) =>
        Enclosure.Of([formula], _ => Enclosure.Anything)[formula].Low <= 0;

    private IEnumerable<string> UnmetInteraction() =>
        Graph
            .Pairs(problem.Model.Coefficients)
            .Take(1)
            .Select(pair => $"The interaction is not scalar: {Printer.Brief(pair)} does not separate.");

    private IEnumerable<string> UnmetA1()
    {
        if (coefficients.IsElliptic)
        {
            yield break;
        }

        var finding = hoermander switch
        {
            { Order: not null } => "The Hoermander condition holds at the point, but is not shown to hold uniformly.",
            { IsDecided: true } => "The strong Hoermander condition fails at the point.",
            _ => "The strong Hoermander condition is not shown at the point.",
        };
        yield return $"(A1) {finding} Only outputs with kinks need it.";
    }

    private IEnumerable<string> UnmetA2()
    {
        if (coefficients.Switch is { } rough)
        {
            yield return $"(A2) The coefficients are not smooth: {Printer.Brief(rough)} has a kink or a jump.";
        }

        if (coefficients.Root is { } root)
        {
            yield return $"(A2) The coefficients are not smooth: {Printer.Brief(root)} has an edge, "
                + "which costs order if the law reaches it.";
        }

        if (coefficients.HasDelegate)
        {
            yield return "(A2) A delegate cannot be inspected. The rates take it to be smooth.";
        }
        else if (coefficients.Unbounded() is { } large)
        {
            yield return $"(A2) No bound was found for {Printer.Brief(large)} and its derivatives. "
                + "The paper's own examples have none either, and the rates usually hold.";
        }
    }

    private Rate SmoothRate(Output output, Scheme scheme)
    {
        var l = scheme.Degree!.Value;
        return new(output.Name, Math.Min(scheme.CurveOrder(problem.Model), (l - 1) / 2.0), "smooth output");
    }

    /// <summary>
    /// B(q, l) and D(r, l) of the theorem, and half an order more if m = 1.
    /// Self-starting stands in for the short first steps.
    /// </summary>
    private Rate LipschitzRate(Output output, Scheme scheme)
    {
        if (!coefficients.IsElliptic && hoermander.Order is null)
        {
            return Needs("the strong Hoermander condition");
        }

        var l = scheme.Degree!.Value;
        var isTaylor = scheme.Method == Method.Taylor;
        var gammaSuits = scheme.Gamma > l - 1 && (isTaylor || scheme.Gamma < l);
        if (!gammaSuits)
        {
            return Needs(Invariant($"a Kusuoka partition with gamma such as {l - 0.5}"));
        }

        var curveOrder = scheme.CurveOrder(problem.Model) - (isTaylor ? 0.5 : 1.5);
        var order = Math.Min(curveOrder, (l - 2) / 2.0) + (coefficients.IsElliptic ? 0.5 : 0);
        if (order <= 0)
        {
            return Needs("a higher order r");
        }

        var noise = coefficients.IsElliptic
            ? "elliptic noise (m = 1)"
            : "noise not shown to be elliptic everywhere (m >= 2)";
        return new(output.Name, order, $"Lipschitz output, {noise}");

        Rate Needs(string what) => NoRate(output, $"the output has a kink, for which the theorem needs {what}");
    }
}
