using McCub.Expressions;

namespace McCub.Assumptions;

/// <summary>
/// Vectors that are surely independent, by Gaussian elimination on enclosures. An entry counts as 0 if its bounds
/// allow 0, so there is no threshold, and the units of the states and of the fields do not matter.
/// </summary>
internal sealed class Basis
{
    private readonly List<(Enclosure[] Vector, int Pivot)> rows = [];

    public int Rank => rows.Count;

    /// <summary>Adds the vector if it is surely outside the span so far, and says whether it was.</summary>
    public bool TryAdd(IEnumerable<Enclosure> vector)
    {
        Enclosure[] rest = [.. vector];
        foreach (var (row, pivot) in rows)
        {
            var factor = rest[pivot] / row[pivot];
            for (var k = 0; k < rest.Length; k++)
            {
                rest[k] = k == pivot ? default : rest[k] - factor * row[k];
            }
        }

        var largest = Enumerable.Range(0, rest.Length).MaxBy(k => rest[k].Least);
        var isIndependent = rest[largest].Least > 0;
        if (isIndependent)
        {
            rows.Add((rest, largest));
        }

        return isIndependent;
    }
}
