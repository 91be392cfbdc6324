using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using McCub.Assumptions;
using McCub.Driving;
using McCub.Expressions;
using McCub.Switches;
using static McCub.Notation;

namespace McCub.Properties;

/// <summary>What is read off formulas before any run.</summary>
public class GuardLaws
{
    private static readonly Expr X = State("x");

    private static Arbitrary<int> Tenths => Arb.From(Gen.Choose(-30, 30), n => n == 0 ? [] : [n / 2]);

    [Property]
    public Property No_piece_of_the_horizon_holds_two_periods_of_a_forcing() =>
        Prop.ForAll(Gen.Choose(1, 500).ToArbitrary(), Tenths, (periods, phase) =>
        {
            var model = Model.Ito(X.From(0).Follows(Sin(Math.Tau * periods * Time + phase / 10.0), 1));
            var breaks = Forcing.Of(model, horizon: 1, accuracy: 1e-9).Breaks;
            Assert.InRange(breaks.Zip(breaks.Skip(1), (start, end) => end - start).Max() * periods, 0.2, 2);
        });

    [Property]
    public Property The_piece_that_holds_at_a_point_has_the_formulas_value_there() =>
        Prop.ForAll(Tenths, Tenths, Tenths, (a, b, place) =>
        {
            var formula = Exp(Indicator(Abs(X - a) <= 3) * Max(b - 2 * X, 0)) + Indicator(X > a) * Indicator(X <= b);
            var pieces = Pieces.Of(formula, X, most: 64);
            var holding = pieces.Single(piece => IsPast(piece.From) != false && IsPast(piece.To) != true);
            Assert.False(Graph.HasSwitch([holding.Formula]));
            Assert.Equal(Plainly(), Scalar.Evaluate(holding.Formula, _ => place));

            bool? IsPast(Threshold? threshold) =>
                threshold is null ? null : place > threshold.At || (place == threshold.At && threshold.CountsAsAbove);

            double Plainly() =>
                Math.Exp(Math.Abs(place - a) <= 3 ? Math.Max(b - 2 * place, 0) : 0) + (place > a && place <= b ? 1 : 0);
        });

    // A callback that comes too late runs at once on the test's thread, which is no evidence either way.
    [Fact]
    public async Task An_alarm_rings_on_no_thread_of_the_pool()
    {
        var ringer = new TaskCompletionSource<Thread>(TaskCreationOptions.RunContinuationsAsynchronously);
        var own = Thread.CurrentThread;
        var isOfPool = true;
        using var alarm = new Alarm(TimeSpan.FromMilliseconds(200), CancellationToken.None);
        using var registration = alarm.Token.Register(() =>
        {
            isOfPool = Thread.CurrentThread.IsThreadPoolThread;
            ringer.SetResult(Thread.CurrentThread);
        });
        Assert.True(await ringer.Task == own || !isOfPool);
    }
}
