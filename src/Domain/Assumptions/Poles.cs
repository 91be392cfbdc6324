using McCub.Expressions;

namespace McCub.Assumptions;

/// <summary>The places where a formula of the states, or its slope, may be infinite.</summary>
internal static class Poles
{
    /// <summary>Whether the drift divides by, or takes a root or a logarithm of, what the states may make 0.</summary>
    public static bool MayHavePole(this Model model)
    {
        var bounds = Enclosure.Of(model.WrittenDrift, _ => Enclosure.Anything);
        return bounds.Keys.SelectMany(Critical).Any(argument => argument.HasState && !(bounds[argument].Least > 0));
    }

    /// <summary>The argument at whose zero a node or its slope is singular, if it has one.</summary>
    public static Expr[] Critical(Expr node) => node.Op == Op.Root ? [node.Left] : node.Poles;
}
