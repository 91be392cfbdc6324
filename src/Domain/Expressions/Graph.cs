namespace McCub.Expressions;

/// <summary>Walks over formulas. None recurses, for a long sum is a deep graph.</summary>
internal static class Graph
{
    /// <summary>
    /// Every node once, arguments first. The walk does not go below a node that is a leaf to the caller.
    /// </summary>
    public static List<Expr> Order(IEnumerable<Expr> roots, Func<Expr, bool>? isLeaf = null)
    {
        List<Expr> order = [];
        List<Expr> pending = [.. roots];
        pending.Reverse();

        // A node is a key from its first visit, and true once it is in the order.
        Dictionary<Expr, bool> isListed = [];
        while (pending.Count > 0)
        {
            var node = pending[^1];
            var isFirstVisit = isListed.TryAdd(node, false);
            if (isFirstVisit && (isLeaf is null || !isLeaf(node)))
            {
                for (var i = node.Arguments.Length - 1; i >= 0; i--)
                {
                    if (!isListed.ContainsKey(node.Arguments[i]))
                    {
                        pending.Add(node.Arguments[i]);
                    }
                }
            }

            var waitsForArguments = pending[^1] != node;
            if (waitsForArguments)
            {
                continue;
            }

            pending.RemoveAt(pending.Count - 1);
            if (!isListed[node])
            {
                isListed[node] = true;
                order.Add(node);
            }
        }

        return order;
    }

    /// <summary>The nodes outside every expectation, and the outermost expectations themselves.</summary>
    public static List<Expr> Surface(IEnumerable<Expr> roots) => Order(roots, IsMean);

    /// <summary>Of nodes listed with their arguments first, the marked ones and all that are made of them.</summary>
    public static List<Expr> Above(List<Expr> nodes, Func<Expr, bool> isMarked)
    {
        HashSet<Expr> above = [];
        foreach (var node in nodes.Where(node => isMarked(node) || node.Arguments.Any(above.Contains)))
        {
            above.Add(node);
        }

        return nodes.FindAll(above.Contains);
    }

    /// <summary>The outermost expectations, in order of appearance.</summary>
    public static ImmutableArray<Expr> Means(IEnumerable<Expr> roots) => [.. Surface(roots).Where(IsMean)];

    /// <summary>Whether a kink or jump in the states, a density or a quantile occurs anywhere.</summary>
    public static bool HasSwitch(IEnumerable<Expr> roots) =>
        Order(roots).Exists(node => (node.IsSwitch && node.HasState) || node.IsOfLaw);

    /// <summary>Whether a jump in the states occurs anywhere, inside expectations too.</summary>
    public static bool HasJump(Expr root) => Order([root]).Exists(node => node.IsJump && node.HasState);

    /// <summary>
    /// The formula with each node that <paramref name="replace"/> knows replaced, outside expectations.
    /// </summary>
    public static Expr Substitute(Expr root, Func<Expr, Expr?> replace)
    {
        Dictionary<Expr, Expr> image = [];
        foreach (var node in Surface([root]))
        {
            image[node] = replace(node)
                ?? (IsMean(node) ? node : Algebra.Rebuild(node, [.. node.Arguments.Select(a => image[a])]));
        }

        return image[root];
    }

    /// <summary>
    /// The formula with each expectation replaced by a function of its argument, the inner ones first.
    /// </summary>
    public static Expr InMeans(Expr root, Func<Expr, Expr> average) =>
        Substitute(root, node => IsMean(node) ? average(InMeans(node.Left, average)) : null);

    /// <summary>
    /// The formula with a change made to every node, inside expectations too, and to the inner ones first.
    /// </summary>
    public static Expr Everywhere(Expr root, Func<Expr, Expr> change)
    {
        Dictionary<Expr, Expr> image = [];
        foreach (var node in Order([root]))
        {
            image[node] = change(Algebra.Rebuild(node, [.. node.Arguments.Select(a => image[a])]));
        }

        return image[root];
    }

    /// <summary>The pair means anywhere in the formulas, inner ones first.</summary>
    public static List<Expr> Pairs(IEnumerable<Expr> roots) =>
        Order(roots, node => !node.HasPair).FindAll(node => node.Op == Op.Pair);

    public static bool IsMean(Expr node) => node.Op == Op.Mean;
}
