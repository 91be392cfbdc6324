using McCub.Expressions;

namespace McCub.Switches;

/// <summary>
/// Where a switch lies on a line. Of two at one place, the one that counts the place as above is first.
/// </summary>
internal sealed record Threshold(double At, bool CountsAsAbove, bool IsJump)
{
    public bool IsBefore(Threshold other) => At < other.At || (At == other.At && CountsAsAbove && !other.CountsAsAbove);
}

/// <summary>A formula that holds between two thresholds. The outermost pieces have only one.</summary>
internal sealed record Piece(Expr Formula, Threshold? From, Threshold? To);

/// <summary>Cuts a formula along all its switches that lie on one line, as the two ends of a band do.</summary>
internal static class Pieces
{
    /// <summary>The pieces in the order in which the line's formula rises, and at most about this many.</summary>
    public static List<Piece> Of(Expr formula, Expr line, int most)
    {
        var form = AffineForm.Of(line);
        List<Piece> pieces = [new(formula, null, null)];
        for (var i = 0; i < pieces.Count && pieces.Count < most; )
        {
            var parts = Cut(pieces[i], form);
            if (parts.Length == 0)
            {
                i++;
                continue;
            }

            pieces.RemoveAt(i);
            pieces.InsertRange(i, parts);
        }

        return pieces;
    }

    /// <summary>The formula with a switch replaced by what it equals on one side.</summary>
    public static Expr OnSide(Expr formula, Expr @switch, bool isAbove)
    {
        var branch = (@switch.Op, isAbove) switch
        {
            (Op.Abs, false) => -@switch.Left,
            (Op.Abs or Op.Max, true) or (Op.Min, false) => @switch.Left,
            (Op.Max or Op.Min, _) => @switch.Right,
            _ => isAbove ? Expr.One : Expr.Zero,
        };
        return Graph.Substitute(formula, node => node == @switch ? branch : null);
    }

    /// <summary>
    /// The piece without its first switch on the line, as one part or two; or nothing if it has none.
    /// </summary>
    private static Piece[] Cut(Piece piece, AffineForm line)
    {
        var cuts =
            from node in Graph.Order([piece.Formula], node => node.Op is Op.Mean or Op.Pair)
            where node.IsSwitch && node.HasState
            let form = AffineForm.Of(node.SwitchingFunction)
            from slope in form.MultipleOf(line)
            let at = line.Constant - form.Constant / slope
            select Cut(piece, node, new(at, (node.Op == Op.NonNegative) == (slope > 0), node.IsJump), rises: slope > 0);
        return cuts.FirstOrDefault([]);
    }

    private static Piece[] Cut(Piece piece, Expr @switch, Threshold threshold, bool rises)
    {
        var before = piece with { Formula = OnSide(piece.Formula, @switch, isAbove: !rises) };
        var after = piece with { Formula = OnSide(piece.Formula, @switch, isAbove: rises) };
        return piece.From?.IsBefore(threshold) == false ? [after]
            : piece.To is { } to && !threshold.IsBefore(to) ? [before]
            : [before with { To = threshold }, after with { From = threshold }];
    }
}
