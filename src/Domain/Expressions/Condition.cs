namespace McCub;

/// <summary>
/// An event such as <c>x &gt; 0</c>, for <c>Notation.P</c>, <c>Notation.Indicator</c> and <c>Notation.If</c>.
/// </summary>
public sealed class Condition
{
    internal Condition(Expr indicator) => Indicator = indicator;

    internal Expr Indicator { get; }

    /// <summary>The event that both hold, <c>&amp;&amp;&amp;</c> in F#.</summary>
    public static Condition operator &(Condition left, Condition right) => new(left.Indicator * right.Indicator);

    /// <summary>The event that either holds, <c>|||</c> in F#.</summary>
    public static Condition operator |(Condition left, Condition right) => !(!left & !right);

    /// <summary>The event that it does not hold.</summary>
    public static Condition operator !(Condition condition) => new(1 - condition.Indicator);
}
