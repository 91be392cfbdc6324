using LanguageExt;
using McCub.Expressions;
using McCub.Folding;
using McCub.Kernels;
using McCub.Models;
using McCub.Sampling;
using McCub.Substeps;
using static System.FormattableString;

namespace McCub.Solving;

/// <summary>Moves members by Euler-Maruyama steps in the mean field of a run, which does not feel them.</summary>
internal sealed class Members
{
    private const double MostValues = 2e7;

    // The members' steps are at most these shares of the horizon and of a relaxation time.
    private const double StepsToHorizon = 2048;
    private const double StepsToRelax = 64;
    private const double MostSubsteps = 256;

    // Besides the output times, about this many are kept.
    private const int KeptTimes = 256;

    // In standard deviations.
    private const double EdgeRounding = 1e-6;

    private readonly Plan plan;
    private readonly Resolution at;
    private readonly int count;
    private readonly double longestStep;
    private readonly long seed;
    private readonly Expr[] coefficients;
    private readonly Expectations means;
    private readonly Kernel kernel;
    private readonly Enclosure[] supports;

    private Members(Plan plan, Resolution at, ImmutableArray<Expr> drift, int count, double rate)
    {
        (this.plan, this.at, this.count) = (plan, at, count);
        var states = plan.Model.States;
        longestStep =
            1 / Math.Max(StepsToHorizon / plan.Problem.Horizon, double.IsFinite(rate) ? StepsToRelax * rate : 0);
        seed = Independent.Derive(plan.Options.Scheme.Seed, Scheme.Replicas);
        coefficients = [.. drift, .. plan.Model.NoiseCoefficients];
        means = new(Graph.Means(coefficients), states);
        kernel = Kernel.Interpreted(coefficients, states);
        supports = [.. states.Select(x => Supports.Of(plan.Model, x))];
    }

    /// <summary>The paths of this many members along a run of the plan.</summary>
    public static Fin<MemberPaths> Follow(Plan plan, Resolution at, int count, double rate) =>
        from allowed in count.Unless(Refusals(plan, count))
        from drift in plan.Model.Drift(Calculus.Ito)
        from paths in new Members(plan, at, drift, allowed, rate).Follow()
        select paths;

    private static IEnumerable<LanguageExt.Common.Error> Refusals(Plan plan, int count)
    {
        if (count is < 1 or > MemberPaths.MaxCount)
        {
            yield return new InvalidInput($"the number of paths must be from 1 to {MemberPaths.MaxCount}, not {count}");
        }
        else if ((double)count * plan.Model.States.Length * (KeptTimes + plan.Times.Length) > MostValues)
        {
            yield return new LimitExceeded(
                Invariant($"the paths have more than {MostValues:0} values; use fewer paths or times")
            );
        }
    }

    private Fin<MemberPaths> Follow()
    {
        var members = InitialSample.Draw(plan.Model, count, new Independent(seed));
        var (times, stride) = (at.Partition.Times, 1 + (at.Partition.Steps - 1) / KeptTimes);
        List<(double Time, Cloud Members)> kept = [];
        foreach (var (i, next) in plan.Frontiers(at, replica: 0).Index())
        {
            if (next.Values() is not [var frontier])
            {
                return next.Errors()[0];
            }

            // Each frontier gives the mean field for the half steps on either side of it.
            var law = plan.WithPartners(at, frontier);
            members = Moved(members, law, new((times[Math.Max(i - 1, 0)] + law.Time) / 2, law.Time));
            if (!members.Coordinates.All(double.IsFinite))
            {
                return plan.Framing.Failure(
                    new NumericalFailure(Invariant($"a member's path is not finite at t = {law.Time:G6}"), law.Time)
                );
            }

            if (i % stride == 0 || plan.Times.BinarySearch(law.Time) >= 0)
            {
                kept.Add((law.Time, Shown(members, law.Nodes)));
            }

            members = Moved(members, law, new(law.Time, (law.Time + times[Math.Min(i + 1, times.Length - 1)]) / 2));
        }

        return new MemberPaths(
            plan.Model.States,
            [.. kept.Select(stop => plan.Framing.Time(stop.Time))],
            [.. kept.Select(stop => stop.Members)]
        );
    }

    private Cloud Moved(Cloud members, Frontier law, Interval interval)
    {
        var known = means.TimeAndMeans(law, plan.Workers);
        var steps = (int)Math.Min(MostSubsteps, Math.Ceiling(interval.Length / longestStep));
        for (var n = 0; n < steps; n++)
        {
            var h = interval.Length / steps;
            var time = known[Notation.Time] = interval.Start + (n + 0.5) * h;
            var values = new NodeValues(kernel, coefficients.Length, known, members)
            {
                Partners = law.Partners ?? law.Nodes,
            };
            members = Stepped(
                members,
                values.ToArrays(plan.Workers),
                h,
                Independent.Derive(seed, BitConverter.DoubleToInt64Bits(time))
            );
        }

        return members;
    }

    /// <summary>One step, given the drift and then each noise's field at every member.</summary>
    private Cloud Stepped(Cloud members, double[][] values, double h, long stream)
    {
        double[] x = [.. members.Coordinates];
        var increments = new double[count + Kernel.Width];
        Array.Fill(increments, 1);
        for (var field = 0; field <= plan.Model.Noises; field++)
        {
            for (var first = 0; field > 0 && first < count; first += Kernel.Width)
            {
                BoxMuller.Fill(Independent.Derive(stream, field), first, increments.AsSpan(first));
            }

            var scale = field == 0 ? h : Math.Sqrt(h);
            for (var k = 0; k < members.Dimension; k++)
            {
                var row = values[field * members.Dimension + k];
                for (var i = 0; i < count; i++)
                {
                    x[k * count + i] += row[i] * increments[i] * scale;
                }
            }
        }

        return members.MovedTo(x);
    }

    /// <summary>Angles in their ranges, and without Euler's overshoot of an edge that the law does not pass.</summary>
    private Cloud Shown(Cloud members, Cloud law)
    {
        double[] x = [.. members.Coordinates];
        var spreads = Spread.Of(law);
        foreach (var (k, (low, high)) in supports.Index())
        {
            var slack = EdgeRounding * spreads[k].Deviation;
            if (!law.Coordinate(k).ContainsAnyExceptInRange(low - slack, high + slack))
            {
                foreach (ref var value in x.AsSpan(k * count, count))
                {
                    value = Math.Clamp(value, low, high);
                }
            }
        }

        return Wrapping.IntoRanges(members.MovedTo(x), plan.Problem);
    }
}
