using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LanguageExt;
using McCub.Accuracy;
using McCub.Driving;
using McCub.Solving;
using static McCub.Driving.Decision;
using static McCub.Notation;

namespace McCub.Properties;

/// <summary>The driver on made-up evidence. No step is ever taken, and no clock is read.</summary>
public class DriverLaws
{
    private const double Truth = 1;
    private const double Tolerance = 1e-9;

    // More than the levels, budgets and ODE tolerances of a solve together.
    private const int MostDecisions = 200;

    private static readonly Expr X = State("x");
    private static readonly Problem Dummy = new(Model.Ito(X.From(0).Follows(0, 1)), 1, [new("value", E(X))]);

    private static MeasuredValue Exact => new(Truth, new(), new([], 0, 2)) { Allowed = Tolerance, Deviation = 1 };

    private static Arbitrary<int> Orders => Gen.Choose(1, 4).ToArbitrary();

    private static Arbitrary<int> Hundredths => Arb.From(Gen.Choose(-200, 200), n => n == 0 ? [] : [n / 2]);

    [Property]
    public Property Exact_power_laws_are_extrapolated() =>
        Prop.ForAll(Orders, Gen.Choose(1, 2).ToArbitrary(), Hundredths, (order, gap, next) =>
        {
            double Value(double h) => Truth + Math.Pow(h, order) * (1 + next / 100.0 * Math.Pow(h, gap));
            var answer = Converged(Expansion.Powers(order, gap), trial => Value(1.0 / trial.Steps));
            var finestError = Math.Abs(Value(1.0 / answer.Scheme.Steps!.Value) - Truth);
            Assert.InRange(TrueError(answer), 0, Math.Min(Reported(answer), finestError / 10));
            Assert.Empty(answer.Warnings);
        });

    [Property]
    public Property An_order_below_the_declared_one_is_reported_and_its_error_bounded() =>
        Prop.ForAll(Gen.Choose(30, 160).ToArbitrary(), hundredths =>
        {
            var order = hundredths / 100.0;
            var answer = Answered(Expansion.Even, trial => Truth + Math.Pow(trial.Steps, -order));
            Assert.InRange(TrueError(answer), 0, Reported(answer));
            Assert.InRange(Reported(answer), 0, 1);
            Assert.Contains(answer.Warnings, warning => warning.Contains("in place of h^2"));
        });

    [Fact]
    public void An_odd_power_in_an_error_declared_even_is_reported_and_eliminated()
    {
        var answer = Converged(Expansion.Even, trial => Truth + Math.Pow(trial.Steps, -2) + Math.Pow(trial.Steps, -3));
        Assert.InRange(TrueError(answer), 0, Reported(answer));
        Assert.Contains("h^3.0 in place of h^4", Assert.Single(answer.Warnings));
    }

    [Fact]
    public void An_order_above_the_declared_one_is_reported()
    {
        var answer = Converged(Expansion.Powers(1), trial => Truth + Math.Pow(trial.Steps, -4));
        Assert.InRange(TrueError(answer), 0, Reported(answer));
        Assert.Contains("h^4.0 in place of h^1", Assert.Single(answer.Warnings));
    }

    // The errors keep their size and change their sign, so no number of steps reaches the tolerance.
    [Property]
    public Property Erratic_runs_are_never_taken_to_have_converged() =>
        Prop.ForAll(Orders, Hundredths, (order, phase) =>
        {
            double Value(Trial trial) => Truth + 1e-6 * Math.Sin(phase + 2.5 * trial.Level);
            var finish = Assert.IsType<Finish>(Unfold(Expansion.Powers(order), trial => RunOf(Value(trial))));
            Assert.Equal(Outcome.NotConverged, finish.Outcome);
            Assert.InRange(TrueError(finish.Answer), 0, Reported(finish.Answer));
        });

    [Fact]
    public void Two_runs_that_agree_by_chance_do_not_end_the_search()
    {
        double Value(Trial trial) => Truth + Math.Pow(trial.Level == 3 ? trial.Steps / 2 : trial.Steps, -2);
        var answer = Converged(Expansion.Powers(2), Value);
        Assert.InRange(TrueError(answer), 0, Reported(answer));
    }

    [Fact]
    public void An_error_that_falls_with_the_nodes_raises_them_and_not_the_steps()
    {
        var answer = Converged(Expansion.Powers(2), trial => Truth + Math.Pow(trial.Nodes, -3));
        Assert.InRange(TrueError(answer), 0, Reported(answer));
        Assert.InRange(answer.Scheme.Nodes!.Value, 1000, 5000);
        Assert.InRange(answer.Scheme.Steps!.Value, 1, 24);
    }

    [Fact]
    public void A_sample_whose_steps_err_most_gets_more_of_them_after_one_raise_of_its_nodes()
    {
        var recipe = new Recipe(Expansion.Powers(2), _ => throw new InvalidOperationException())
        {
            NodeUse = NodeUse.Sample,
        };
        var plan = Plan.Of(Dummy, recipe, new()).ThrowIfFail();
        var parts = new ErrorParts { TimeSteps = 4, Sampling = 1 };
        var worst = new MeasuredValue(Truth, parts, new([], parts.TimeSteps, 2)) { Allowed = Tolerance };
        var first = Stage.First(plan);
        var second = first.Refine(worst, idleLevels: 0, plan).ThrowIfFail()[^1];
        var third = second.Refine(worst, idleLevels: 0, plan).ThrowIfFail()[^1];
        Assert.Equal((first.Level, first.Budget + 1), (second.Level, second.Budget));
        Assert.Equal((first.Level + 1, first.Budget + 1), (third.Level, third.Budget));
    }

    [Property(MaxTest = 300)]
    public bool Whatever_the_runs_give_the_search_ends(NonEmptyArray<Happening> script, NormalFloat size)
    {
        var calls = 0;
        return Unfold(Expansion.Powers(2), _ => Next(script.Get[calls++ % script.Get.Length])) is Finish or Fail;

        Fin<Run> Next(Happening happening) =>
            happening switch
            {
                Happening.BlowUp => new NumericalFailure("made up", 1.0 / calls),
                Happening.LargeOdeError => RunOf(size.Get) with { Ledger = new() { OdeError = 1 } },
                Happening.Huge => RunOf(1e308 * Math.Sin(calls)),
                _ => RunOf(size.Get * Math.Sin(calls)),
            };
    }

    [Fact]
    public void A_failure_of_coarse_runs_is_refined_away_and_one_of_all_runs_is_the_result()
    {
        var failure = new NumericalFailure("made up", 0.5);
        var recovered = Unfold(Expansion.Even, trial => trial.Steps < 20 ? failure : RunOf(Truth));
        Assert.Equal(Outcome.Converged, Assert.IsType<Finish>(recovered).Outcome);
        Assert.Same(failure, Assert.IsType<Fail>(Unfold(Expansion.Even, _ => failure)).Error);
    }

    [Fact]
    public void A_rough_stage_does_not_hide_an_unstable_state_that_an_earlier_one_found()
    {
        var parted = Exact.Doubted(Doubt.Unstable);
        Assert.Contains("unstable state", WarningAtTimeLimit(parted, MeasuredValue.Alone(Truth)));
        Assert.Contains("comes mostly from", WarningAtTimeLimit(parted, Exact.AtLeast(new() { TimeSteps = 1e-6 })));
    }

    [Fact]
    public void A_law_that_still_moves_at_an_early_end_is_named_as_the_cause() =>
        Assert.Contains("has not come to rest", WarningAtTimeLimit(Exact.Later(double.PositiveInfinity, 0)));

    public enum Happening
    {
        Noise,
        Huge,
        LargeOdeError,
        BlowUp,
    }

    private static double TrueError(Answer answer) => Math.Abs(answer.Snapshots[^1].Outputs[0].Value - Truth);

    private static double Reported(Answer answer) => answer.Snapshots[^1].Outputs[0].Error!.Value;

    private static Answer Answered(Expansion declared, Func<Trial, double> value) =>
        Assert.IsType<Finish>(Unfold(declared, trial => RunOf(value(trial)))).Answer;

    private static Answer Converged(Expansion declared, Func<Trial, double> value)
    {
        var answer = Answered(declared, value);
        Assert.InRange(Reported(answer), 0, Tolerance);
        return answer;
    }

    /// <summary>
    /// The readings of the one output: its value, size, unit and deviation, the rate and the truncated weight.
    /// </summary>
    private static Run RunOf(double value) =>
        new(
            [
                [
                    [value, 1, 1, 1, 0, 0],
                ],
            ],
            new Ledger()
        );

    /// <summary>The last warning of a solve that runs out of time after stages that gave these values.</summary>
    private static string WarningAtTimeLimit(params MeasuredValue[] stages)
    {
        var recipe = new Recipe(Expansion.Even, _ => throw new InvalidOperationException("The driver took a step."));
        var first = Assert.IsType<RunNext>(Driver.Begin(Plan.Of(Dummy, recipe, new()).ThrowIfFail())).Search;
        var made = first.Trials.Select(trial => (trial, RunOf(Truth)));
        var assessments = stages.Select(value => new Assessment(first, made, first.Partition, (_, _) => value));
        var search = first with { Phase = Phase.Comparing, Assessments = [.. assessments] };
        var runs = search.Wanted.ToDictionary(trial => trial, Fin<Run> (_) => new Interrupted());
        var decision = Driver.Decide(search, new(runs, TimeSpan.Zero, 1, TimeSpan.Zero, IsCancelled: false));
        return Assert.IsType<Finish>(decision).Answer.Warnings[^1];
    }

    /// <summary>The driver's last decision. The mesh refuses many steps, so that a hopeless search is short.</summary>
    private static Decision Unfold(Expansion declared, Func<Trial, Fin<Run>> run)
    {
        var recipe = new Recipe(declared, _ => throw new InvalidOperationException("The driver took a step."))
        {
            Mesh = (horizon, steps) => steps > 5000 ? new LimitExceeded("too many") : Partition.Uniform(horizon, steps),
        };
        var plan = Plan.Of(Dummy, recipe, new() { AbsoluteTolerance = Tolerance, RelativeTolerance = 0 });
        var decision = Driver.Begin(plan.ThrowIfFail());
        for (var count = 0; count < MostDecisions && decision is RunNext(var search); count++)
        {
            var runs = search.Wanted.ToDictionary(trial => trial, run);
            decision = Driver.Decide(search, new(runs, TimeSpan.Zero, 1, TimeSpan.Zero, IsCancelled: false));
        }

        return decision;
    }
}
