using LanguageExt;
using McCub.Assumptions;
using McCub.Expressions;
using McCub.Text;
using McCub.Workbench;
using static System.FormattableString;

namespace McCub;

/// <summary>Checks a problem against the paper's assumptions, without solving it.</summary>
public static class Diagnostics
{
    // A point written to ten digits stands for the one that was meant.
    private const double PointAccuracy = 1e-9;

    /// <summary>The Hoermander condition at a point, the unmet assumptions, and the rates to expect.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="point">Values of states by name. The others are at their initial means.</param>
    public static Fin<Diagnosis> Diagnose(this Problem problem, IReadOnlyDictionary<string, double>? point = null)
    {
        if (problem.Faults.FirstOrDefault() is { } fault)
        {
            return new InvalidInput(fault);
        }

        var plain = problem.InElapsedTime();
        return from at in CompletePoint(plain.Model, point ?? ImmutableDictionary<string, double>.Empty)
            from means in InitialMean.AllOf(plain.Model)
            select DiagnoseAt(plain, at, means, problem.Model.States.Length);
    }

    private static Diagnosis DiagnoseAt(Problem problem, double[] point, InitialMean[] means, int states)
    {
        var model = problem.Model;
        Dictionary<Expr, Enclosure> leaves = [];
        foreach (var (state, x) in model.States.Zip(point))
        {
            leaves.Add(state, Enclosure.Around(x, PointAccuracy * Math.Abs(x)));
        }

        foreach (var (mean, initial) in model.Means.Zip(means))
        {
            leaves.Add(mean, Enclosure.Around(initial.Value, initial.Error));
        }

        var theorem = new Theorem(problem, new Brackets(model, leaves.GetValueOrDefault).Search());
        return new Diagnosis([.. point[..states]], [.. means.Select(mean => mean.Value)], theorem, problem.Outputs);
    }

    /// <summary>A value for every state: the one given, or else its initial mean.</summary>
    private static Fin<double[]> CompletePoint(Model model, IReadOnlyDictionary<string, double> given)
    {
        var names = model.States.Select(state => state.Name).ToList();
        Dictionary<string, double> values = [];
        foreach (var (written, value) in given)
        {
            var name = Names.Plain(written);
            if (!names.Contains(name))
            {
                var hint = Spelling.Suggest(name, names, $"the states are {string.Join(", ", names)}");
                return new InvalidInput($"the point names '{name}', which is no state; {hint}");
            }

            if (!double.IsFinite(value))
            {
                return new InvalidInput(Invariant($"the point must be finite, but '{name}' is {value}"));
            }

            values.TryAdd(name, value);
        }

        return names.Select((name, k) => values.GetValueOrDefault(name, model.Initial.Mean(k))).ToArray();
    }
}
