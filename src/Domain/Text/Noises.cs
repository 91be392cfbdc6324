using McCub.Expressions;
using McCub.Models;
using static System.FormattableString;
using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>The correlations of a model's noises, and the limit on their size.</summary>
internal static class Noises
{
    /// <summary>The correlations, or null unless all are sound.</summary>
    /// <param name="sections">The model.</param>
    /// <param name="noises">Its noises, or null if a mistake may have hidden some.</param>
    /// <param name="scope">Its names.</param>
    public static List<Correlation>? Correlate(Sections sections, string[]? noises, Scope scope)
    {
        Dictionary<(int, int), (Definition Entry, Expr Value)> given = [];
        var entries = scope.Indices.Expanded(sections.Correlations).OrderBy(entry => entry.Bindings.Count);
        var areSound = entries.ToList().ConvertAll(TryAdd).TrueForAll(isSound => isSound);
        List<Correlation> correlations =
        [
            .. given.Select(pair => new Correlation(pair.Key.Item1, pair.Key.Item2, pair.Value.Value.Value)),
        ];

        // With some left out, the rest may be impossible although the whole is not.
        if (areSound && correlations.Count > 0)
        {
            Correlations
                .Factor(noises!.Length, correlations)
                .IfFail(error => scope.Mistakes.Add(sections.Correlations[0].Place, error.Message));
        }

        return areSound ? correlations : null;

        // A key with indices meets each noise with itself, and each pair in both orders.
        bool TryAdd(Definition entry)
        {
            var (name, place, _) = entry;
            var value = entry.Read(scope, Role.Constant);
            var pair = name.Split('.', StringSplitOptions.TrimEntries);
            var (i, j) = (Array.IndexOf(noises ?? [], pair[0]), Array.IndexOf(noises ?? [], pair[^1]));
            var key = (Math.Min(i, j), Math.Max(i, j));
            var isGeneral = !entry.Bindings.IsEmpty;
            var isKnown = given.TryGetValue(key, out var earlier);
            var isSettled =
                isKnown && isGeneral && (earlier.Entry.Bindings.Count < entry.Bindings.Count || earlier.Value == value);
            return pair.Length != 2 ? Refuse($"{Quote(name)} is not a pair of noises; write dW1.dW2 = 0.5")
                : i < 0 || j < 0 ? noises is not null && Refuse(UnknownNoise(i < 0 ? pair[0] : pair[1], noises))
                : i == j ? isGeneral || Refuse(WithItself(name))
                : isKnown
                    ? isSettled || Refuse($"the correlation {Quote(name)} is given twice, in either order; keep one")
                : value.IsConstant && Math.Abs(value.Value) > 1 ? Refuse(OutOfRange(name, value.Value))
                : given.TryAdd(key, (entry, value)) && value.IsConstant;

            bool Refuse(string cause)
            {
                scope.Mistakes.AddOnce(place, () => cause);
                return false;
            }
        }
    }

    /// <summary>
    /// Whether the noise coefficients are too large to differentiate. The Ito correction passes over each
    /// independent noise's field, and a correlated noise has a share in the fields of all the others.
    /// </summary>
    public static bool AreTooLarge(List<Equation> equations, List<Correlation> correlations)
    {
        var correlated = correlations.SelectMany(pair => new[] { pair.First, pair.Second }).ToHashSet();
        var operations = 0L;
        for (var k = 0; k < equations[0].Noise.Length && operations <= Limits.Expansion; k++)
        {
            var field = equations.ConvertAll(equation => equation.Noise[k]).FindAll(coefficient => !coefficient.IsZero);
            long size = field.Count + Graph.Surface(field).Count;
            var copies = correlated.Contains(k) ? correlated.Count : 1;
            operations += copies * size;
        }

        return operations > Limits.Expansion;
    }

    private static string WithItself(string pair) =>
        $"{Quote(pair)} pairs a noise with itself, and that correlation is always 1; remove it";

    private static string OutOfRange(string pair, double value) =>
        Invariant($"the correlation {Quote(pair)} is {value}, outside [-1, 1]; give one between -1 and 1");

    private static string UnknownNoise(string name, string[] noises)
    {
        var known = noises.Length == 0 ? "no noise" : Shorten(string.Join(", ", noises));
        return $"unknown noise {Quote(name)}; the equations have {known}";
    }
}
