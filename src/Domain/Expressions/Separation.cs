using static McCub.Expr;

namespace McCub.Expressions;

/// <summary>
/// Writes a kernel as a sum of products f(x) g(x'). Its average over the copy is then the sum of f(x) E[g], which has
/// plain means only.
/// </summary>
internal static class Separation
{
    // More means would cost as much as the pairs.
    private const int MostProducts = 64;

    /// <summary>E'[kernel], in plain means if it separates.</summary>
    public static Expr OverCopy(Expr kernel) =>
        Of(kernel) is { } products
            ? Algebra.Sum(products.Select(product => product.Own * Averaged(product.Copied)))
            : Algebra.Pair(kernel);

    private static Product[]? Of(Expr kernel)
    {
        Dictionary<Expr, Product[]> of = [];
        foreach (var node in Graph.Order([kernel], node => !IsMixed(node)))
        {
            var products =
                IsMixed(node) ? FromArguments(node, of[node.Left], of[node.Arguments[^1]])
                : node.HasCopy ? [new(1, node)]
                : [new(node, 1)];
            if (products is null || products.Length > MostProducts)
            {
                return null;
            }

            of[node] = Gathered(products);
        }

        return of[kernel];
    }

    private static bool IsMixed(Expr node) => node.HasCopy && node.HasOwnState;

    private static Product[]? FromArguments(Expr node, Product[] left, Product[] right) =>
        (node.Op, left, right) switch
        {
            (Op.Add, _, _) => [.. left, .. right],
            (Op.Multiply, _, _) => Times(left, right),
            (Op.Divide, _, [var (f, g)]) => [.. left.Select(term => new Product(term.Own / f, term.Copied / g))],
            (Op.Power, [var (f, g)], _) => [new(Pow(f, node.Value), Pow(g, node.Value))],
            _ when left.All(term => !term.Own.HasState || !term.Copied.HasState) => OfSum(node, left),
            (Op.Power, _, _) when node.Value == 2 => Times(left, left),
            _ => null,
        };

    /// <summary>
    /// A function of a + b, where a is the member's and b the copy's. Powers and exponentials are expanded about the
    /// mean of b, or they would cancel or overflow in a population far from 0.
    /// </summary>
    private static Product[]? OfSum(Expr function, Product[] terms)
    {
        var a = Algebra.Sum(terms.Where(term => !term.Copied.HasState).Select(term => term.Own * term.Copied));
        var b = Algebra.Sum(terms.Where(term => term.Copied.HasState).Select(term => term.Own * term.Copied));
        var (near, off) = (a + Averaged(b), b - Averaged(b));
        return function.Op switch
        {
            Op.Sin => [new(Sin(a), Cos(b)), new(Cos(a), Sin(b))],
            Op.Cos => [new(Cos(a), Cos(b)), new(-Sin(a), Sin(b))],
            Op.Exp => [new(Exp(near), Exp(off))],
            Op.Sinh => [new(Sinh(near), Cosh(off)), new(Cosh(near), Sinh(off))],
            Op.Cosh => [new(Cosh(near), Cosh(off)), new(Sinh(near), Sinh(off))],
            Op.Power when function.Value is > 0 and < MostProducts => Binomial(near, off, (int)function.Value),
            _ => null,
        };
    }

    private static Product[] Binomial(Expr a, Expr b, int n) =>
        [.. from k in Enumerable.Range(0, n + 1) select new Product(Choices(n, k) * Pow(a, n - k), Pow(b, k))];

    private static double Choices(int n, int k) => k == 0 ? 1 : Choices(n, k - 1) * (n - k + 1) / k;

    private static Product[] Times(Product[] left, Product[] right) =>
        [.. from a in left from b in right select new Product(a.Own * b.Own, a.Copied * b.Copied)];

    /// <summary>One product for each function of the copy, without its constant factor.</summary>
    private static Product[] Gathered(Product[] products) =>
        [
            .. from product in products
            let split = Algebra.Split(product.Copied)
            group split.Factor * product.Own by split.Remainder into same
            select new Product(Algebra.Sum(same), same.Key),
        ];

    private static Expr Averaged(Expr ofCopy)
    {
        var (factor, rest) = Algebra.Split(ofCopy);
        return factor
            * Algebra.Mean(Graph.Substitute(rest, node => node.Op == Op.Copy ? Algebra.Original(node) : null));
    }

    private sealed record Product(Expr Own, Expr Copied);
}
