using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using McCub.Acceptance.Accuracy;
using McCub.Accuracy;

namespace McCub.Properties;

public class ErrorEstimates
{
    // The promise is about shares, so each case is a batch of models.
    [Property(MaxTest = 2)]
    public Property Reported_errors_hold_on_random_linear_models_with_one_state() =>
        Batches(states: 1, models: 36, tolerances: 6);

    [Property(MaxTest = 2)]
    public Property Reported_errors_hold_on_random_linear_models_with_two_states() =>
        Batches(states: 2, models: 10, tolerances: 2);

    [Property]
    public Property Extrapolation_removes_the_leading_powers_and_bounds_the_rest() =>
        Prop.ForAll(Gen.Choose(1, 3).ToArbitrary(), Gen.Choose(-100, 100).ArrayOf(2).ToArbitrary(), (order, terms) =>
        {
            var values = Sequence(h => 1 + Math.Pow(h, order) * (1 + terms[0] / 50.0 * h + terms[1] / 50.0 * h * h));
            var limit = Richardson.Examine(values, Expansion.Powers(order), noise: 0);
            return limit.Weights[^1] > 1
                && Math.Abs(limit.Of(values) - 1) <= limit.Error
                && limit.Error < 2 * Math.Abs(values[^1] - 1);
        });

    [Property]
    public Property An_order_lower_than_assumed_is_noticed() =>
        Prop.ForAll(Gen.Choose(20, 200).ToArbitrary(), hundredths =>
        {
            var values = Sequence(h => 1 + Math.Pow(h, hundredths / 100.0));
            var limit = Richardson.Examine(values, Expansion.Powers(3), noise: 0);
            return limit.Surprises.Length == 1 && Math.Abs(limit.Of(values) - 1) <= limit.Error;
        });

    [Theory]
    [InlineData(1e-3, 1e-4, 1e-12)]
    [InlineData(3.3e-2, 6.5e-4, 1.25e-5)]
    public void Differences_that_fall_faster_than_they_should_are_put_down_to_chance(
        double first,
        double second,
        double third
    ) =>
        Assert.True(
            Richardson.Examine([0, first, first + second, first + second + third], Expansion.Powers(3), noise: 0).Error
                > second / 20
        );

    // Euler's runs for a moment of a CEV law. Their differences fall fourfold twice, though the first power is there.
    [Fact]
    public void A_leading_power_that_coarse_runs_hide_is_allowed_for()
    {
        double[] values = [9197.7111, 7229.9007, 6766.2509, 6654.4043];
        var limit = Richardson.Examine(values, Expansion.Powers(1), noise: 0);
        Assert.InRange(6571.78, limit.Of(values) - limit.Error, limit.Of(values) + limit.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_width_whose_runs_agree_better_than_both_neighbours_does_not_set_the_error(bool widthsVary)
    {
        double[] errors = [1e-6, 1e-12, 1e-6, 1e-12, 1e-6, 1e-6];
        var values = errors.Select(
            (error, j) =>
                new SmoothedValue(Math.ScaleB(1, -j), new(1, new() { TimeSteps = error }, new([], error, 2)), 1, 0)
        );
        Assert.Equal(1e-6, WidthChoice.Best([.. values], widthsVary).Parts.TimeSteps);
    }

    [Theory]
    [InlineData(1.2, 0.01)]
    [InlineData(1.5, 0.25)]
    [InlineData(0.25, 0.5)]
    public void A_bound_is_widened_until_it_meets_the_one_before(double value, double error)
    {
        Assert.Equal(error, Measured(value, 0.01).Beside(Measured(1, 0.25)).Parts.Total);

        static MeasuredValue Measured(double value, double error) =>
            new(value, new() { TimeSteps = error }, new([], error, 2));
    }

    private static double[] Sequence(Func<double, double> value) =>
        [.. Enumerable.Range(3, 5).Select(level => value(Math.ScaleB(1, -level)))];

    private static Property Batches(int states, int models, int tolerances) =>
        Prop.ForAll(Gen.Choose(0, int.MaxValue).ArrayOf(models).ToArbitrary(), seeds =>
        {
            var solves = seeds
                .Select(
                    (seed, i) =>
                    {
                        var (problem, truths) = LinearModel.Draw(seed, states);
                        var reference = new Reference(
                            $"{seed}",
                            problem,
                            problem
                                .Outputs.Select(output => output.Name)
                                .Zip(truths, KeyValuePair.Create)
                                .ToDictionary(),
                            1e-12,
                            Math.Pow(10, -3 - i % tolerances)
                        );
                        return (Reference: reference, Solution: reference.Solve(reference.Tolerance));
                    }
                )
                .ToList();
            var honesty = Honesty.Of([.. solves.SelectMany(solve => solve.Reference.Compare(solve.Solution))]);
            return honesty
                .Holds.Label(honesty.ToString())
                .And(solves.TrueForAll(solve => solve.Reference.IsWithin(solve.Solution, solve.Reference.Tolerance)));
        });
}
