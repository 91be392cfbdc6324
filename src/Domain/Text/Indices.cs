using static System.FormattableString;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>The entries of [indices], and the keys that stand for one entry for each of their values.</summary>
internal sealed class Indices(Scope scope)
{
    // A value such as 0.1*30 stands for a whole number.
    private const double Rounding = 1e-9;

    private readonly Dictionary<string, Definition> ranges = [];

    public IEnumerable<Definition> Entries => ranges.Values;

    public void Declare(Definition index) => ranges[index.Name] = index;

    public bool Has(string name) => ranges.ContainsKey(name);

    public bool IsWhole(Token at, double value)
    {
        var isWhole = Math.Abs(value - Math.Round(value)) <= Rounding && Math.Abs(value) <= Limits.Subscript;
        if (!isWhole)
        {
            scope.Mistakes.AddOfValue(
                at.Place,
                Invariant($"an index must be a whole number up to {Limits.Subscript}, not {value}")
            );
        }

        return isWhole;
    }

    /// <summary>The values of an index, or null if they are not known.</summary>
    /// <param name="index">The index, where it is used.</param>
    /// <param name="bindings">The other indices there, on which its range may depend.</param>
    /// <param name="cost">How many symbols are to be read for each value.</param>
    public int[]? Values(Token index, ImmutableDictionary<string, Term> bindings, int cost)
    {
        var range = ranges[index.Text] with
        {
            Bindings = bindings.RemoveRange(bindings.Keys.Where(name => !Has(name))),
        };
        if (!range.IsLegible || !scope.Expansion.TrySpend(index.Place, range.Formula.Count))
        {
            return null;
        }

        var (from, to) = scope.Expansion.Within(
            index,
            range.Parser(scope, Role.Constant).Range,
            (Scope.Unknown, Scope.Unknown)
        );
        if (
            !from.IsConstant
            || !to.IsConstant
            || !IsWhole(range.Formula[0], from.Value)
            || !IsWhole(range.Formula[0], to.Value)
        )
        {
            return null;
        }

        var (first, count) = ((int)Math.Round(from.Value), Math.Max(0, Math.Round(to.Value - from.Value) + 1));
        return scope.Expansion.TrySpend(index.Place, count * cost) ? [.. Enumerable.Range(first, (int)count)] : null;
    }

    /// <summary>Reads the ranges that depend on no other index, for their mistakes.</summary>
    public void Check()
    {
        foreach (
            var range in ranges.Values.Where(range =>
                range.IsLegible && !range.Formula.Exists(token => Has(token.Text))
            )
        )
        {
            var (from, to) = range.Parser(scope, Role.Constant).Range();
            _ =
                from.IsConstant
                && to.IsConstant
                && IsWhole(range.Formula[0], from.Value)
                && IsWhole(range.Formula[0], to.Value);
        }
    }

    /// <summary>
    /// The entries with whole numbers for subscripts. One with fewer indices in its key takes the place of a more
    /// general one.
    /// </summary>
    /// <param name="entries">The entries as they are written.</param>
    /// <param name="areFreeText">
    /// Whether a key may be any text, in which only brackets with an index are subscripts.
    /// </param>
    public List<Definition> Expanded(List<Definition> entries, bool areFreeText = false)
    {
        Dictionary<string, (int Order, int Indices, Definition Entry)> found = [];
        var keys = entries.Select(entry => new Key(entry, scope, areFreeText)).Index();
        foreach (var (order, key) in keys.OrderByDescending(key => key.Item.Indices.Length))
        {
            foreach (var member in Members(key, key.Indices, []))
            {
                var isKnown = found.TryGetValue(member.Name, out var earlier);
                if (isKnown && earlier.Indices == key.Indices.Length)
                {
                    scope.Mistakes.AddOnce(member.Place, () => $"{Quote(member.Name)} is given twice; keep one");
                }

                found[member.Name] = (isKnown ? earlier.Order : order, key.Indices.Length, member);
            }
        }

        return [.. found.Values.OrderBy(member => member.Order).Select(member => member.Entry)];
    }

    private IEnumerable<Definition> Members(Key key, Token[] free, ImmutableDictionary<string, Term> bindings) =>
        free is [var index, .. var rest]
            ? (Values(index, bindings, key.Cost) ?? []).SelectMany(value =>
                Members(key, rest, bindings.SetItem(index.Text, new PlainTerm(value)))
            )
            : key.With(bindings);
}
