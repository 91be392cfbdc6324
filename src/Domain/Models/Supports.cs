using McCub.Expressions;

namespace McCub.Models;

/// <summary>Where a law is likely to end. It is only a guide, for a drift may carry the law beyond.</summary>
internal static class Supports
{
    /// <summary>The bounds of a formula, given those of the states.</summary>
    public static Enclosure Of(Model model, Expr formula) =>
        Enclosure.Of([formula], leaf =>
            leaf.Op == Op.State ? OfState(model, model.States.IndexOf(leaf)) : Enclosure.Anything
        )[formula];

    /// <summary>
    /// A state keeps its initial range if it never moves, and else lies between the zeros of its noise.
    /// </summary>
    private static Enclosure OfState(Model model, int state)
    {
        var x = model.States[state];
        if (!model.HasNoise(state))
        {
            return model.WrittenDrift[state].IsZero ? model.Initial.Range(state) : Enclosure.Anything;
        }

        var rate = model.VarianceRate(x);
        var line = AffineForm.Of(x);
        double[] zeros =
        [
            .. from node in Graph.Surface([rate])
            let form = AffineForm.Of(node)
            from slope in form.MultipleOf(line)
            let zero = 0 - form.Constant / slope
            where Graph.Substitute(rate, leaf => leaf == x ? (Expr)zero : null).IsZero
            select zero,
        ];

        // A start on a zero is taken to lead upwards, unless there is one below.
        var start = model.Initial.Mean(state);
        var below = zeros
            .Where(zero => zero < start)
            .DefaultIfEmpty(zeros.Contains(start) ? start : double.NegativeInfinity)
            .Max();
        return new(
            below,
            zeros.Where(zero => zero >= start && zero > below).DefaultIfEmpty(double.PositiveInfinity).Min()
        );
    }
}
