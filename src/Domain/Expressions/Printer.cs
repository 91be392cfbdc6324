using System.Globalization;
using System.Text;

namespace McCub.Expressions;

/// <summary>Writes a formula in the syntax of model files, with no more brackets than it needs.</summary>
internal static class Printer
{
    // A graph shares its parts and text cannot, so text may be exponentially longer.
    private const int LongestText = 1 << 20;

    private enum Binding
    {
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Print(Expr formula, int longest = LongestText)
    {
        var text = new StringBuilder();
        var pending = new Stack<object>([formula]);
        while (text.Length <= longest && pending.TryPop(out var piece))
        {
            if (piece is Expr node)
            {
                foreach (var part in Enumerable.Reverse(Pieces(node)))
                {
                    pending.Push(part);
                }
            }
            else
            {
                text.Append(piece);
            }
        }

        return pending.Count > 0 ? text + " ..." : text.ToString();
    }

    /// <summary>A formula short enough for a message.</summary>
    public static string Brief(Expr formula) => Print(formula, 80);

    /// <summary>A formula short enough for a message, bracketed if it could not else be a factor.</summary>
    public static string BriefFactor(Expr formula) =>
        BindingOf(formula) < Binding.Product ? $"({Brief(formula)})" : Brief(formula);

    /// <summary>The text and the subformulas that a node consists of, in order.</summary>
    private static object[] Pieces(Expr f) =>
        f.Op switch
        {
            Op.Constant => [Number(f.Value)],
            Op.Time or Op.State => [f.Name],
            Op.Copy => [f.Name, "'"],
            Op.Pair when f.Left.IsJump => ["P'", f.Left],
            Op.Pair => ["E'[", f.Left, "]"],
            Op.Mean when f.Left.IsOfLaw => [f.Left],
            Op.Spike or Op.Fringe => ["density(", f.Left, ", ", f.Right, ")"],
            Op.Rank => ["quantile(", f.Left, ", ", f.Right, ")"],
            Op.Mean when f.Left.IsJump => ["P", f.Left],
            Op.Mean => ["E[", f.Left, "]"],
            Op.Add when Algebra.Split(f.Right).Factor < 0 => [f.Left, " - ", .. Within(Binding.Product, -f.Right)],
            Op.Add => [f.Left, " + ", .. Within(Binding.Product, f.Right)],
            Op.Multiply when f.Left.Is(-1) => ["-", .. Within(Binding.Product, f.Right)],
            Op.Multiply => [.. Within(Binding.Product, f.Left), "*", .. Within(Binding.Product, f.Right)],
            Op.Divide => [.. Within(Binding.Product, f.Left), "/", .. Within(Binding.Power, f.Right)],
            Op.Power => PiecesOfPower(f),
            Op.Root => PiecesOfRoot(f),
            Op.Round => ["floor(", f.Left, " + 0.5)"],
            Op.Exprel when f.Value > 0 => PiecesOfDerivative(f),
            Op.Positive => ["[", f.Left, " > 0]"],
            Op.NonNegative => ["[", f.Left, " >= 0]"],
            _ => PiecesOfFunction(f),
        };

    private static object[] PiecesOfPower(Expr f) =>
        [.. Within(Binding.Atom, f.Left), "^", .. Within(Binding.Atom, f.Value)];

    // A whole exponent would be read back as a power, which does not truncate.
    private static object[] PiecesOfRoot(Expr f) =>
        f.Value switch
        {
            0.5 => ["sqrt(", f.Left, ")"],
            _ when !double.IsInteger(f.Value) => PiecesOfPower(f),
            0 => ["[", f.Left, " > 0]"],
            1 => ["max(", f.Left, ", 0)"],
            > 1 => ["max(", f.Left, $", 0)^{Number(f.Value)}"],
            _ => ["(", Algebra.Root(f.Left, -0.5), $")^{Number(-2 * f.Value)}"],
        };

    private static object[] PiecesOfDerivative(Expr f) =>
        ["(", (Expr.Exp(f.Left) - f.Value * Algebra.Exprel(f.Left, f.Value - 1)) / f.Left, ")"];

    private static object[] PiecesOfFunction(Expr f)
    {
        var arguments = f.Arguments.SelectMany(argument => new object[] { ", ", argument }).Skip(1);
        return [f.Op.ToString().ToLowerInvariant(), "(", .. arguments, ")"];
    }

    private static object[] Within(Binding context, Expr f) => BindingOf(f) < context ? ["(", f, ")"] : [f];

    private static Binding BindingOf(Expr f) =>
        f.Op switch
        {
            Op.Add => Binding.Sum,
            Op.Multiply or Op.Divide => Binding.Product,
            Op.Constant when f.Value < 0 => Binding.Product,
            Op.Power or Op.Root => Binding.Power,
            _ => Binding.Atom,
        };

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
