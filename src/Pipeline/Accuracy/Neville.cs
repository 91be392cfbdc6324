namespace McCub.Accuracy;

/// <summary>
/// Extrapolation in h^2 through runs of 2, 3, 4, 6, 8, 12, ... units of steps. Each run moves the limit by less than
/// the one before, and the error is the sum of the moves still to come. So it holds whatever powers the runs have.
/// </summary>
internal static class Neville
{
    private const double Margin = 2.3;

    // The ratio of one move to the last is taken to lie between these. The least allows for a term in h^5, such as
    // few Gauss points leave, which may hide below the last move.
    private const double FastestFall = 0.14;
    private const double SlowestFall = 0.95;

    // Ratios to come may be this many times the earlier ones, up to a usual one.
    private const double MostSlowing = 4;
    private const double UsualFall = 0.3;

    // Runs that began beyond the range of their expansion close in less regularly.
    private const double FastestFallOfLongSteps = 0.4;

    // Moves that change their direction swing about the limit, and add up to no more than if they fell by this.
    private const double FallOfSwings = 0.5;

    // A move this many times the earlier ones is no swing: the runs have only begun to see the output.
    private const double TakeOff = 10;

    // A move this close to the noise is no sign of slow convergence, and is taken to fall at least this fast.
    private const double NearNoise = 3;
    private const double FallNearNoise = 0.3;

    // A ratio can be this much smaller than the one before it, and a move than the last but one. Any smaller is chance.
    private const double MostQuickening = 0.5;
    private const double DeepestFallOfTwo = 1e-3;

    // The least of several errors is more likely to be small by chance.
    private const double MarginOfChoice = 3;
    private const int FewestRuns = 4;

    // How far apart two orders may be, and still be the same.
    private const double Steadiness = 0.25;

    /// <summary>The weights of the polynomial in h^2 through runs of these steps, at h = 0.</summary>
    public static double[] Weights(int[] steps)
    {
        var weights = new double[steps.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            weights[i] = 1;
            foreach (var other in steps)
            {
                var ratio = (double)other / steps[i];
                weights[i] /= ratio == 1 ? 1 : 1 - ratio * ratio;
            }
        }

        return weights;
    }

    /// <summary>Examines at least four runs.</summary>
    /// <param name="steps">Their steps, the most last.</param>
    /// <param name="values">Their values.</param>
    /// <param name="expected">The even powers, or the order of an error that is known to be erratic.</param>
    /// <param name="noise">The size of moves that mean nothing.</param>
    /// <param name="hasLongSteps">Whether the coarsest run's steps are long beside the model's own times.</param>
    public static Extrapolation Examine(
        int[] steps,
        double[] values,
        Expansion expected,
        double noise,
        bool hasLongSteps
    )
    {
        var (first, second, last) = (Move(2), Move(1), Move(0));
        var earlierFall = steps.Length > FewestRuns ? Fall(first, Move(3)) : 0;
        var lastFall = Math.Max(Math.Max(Fall(second, first), earlierFall), hasLongSteps ? FastestFallOfLongSteps : 0);
        var predicted = Math.Max(second * lastFall * MostQuickening, first * DeepestFallOfTwo);
        var typical = Math.Max(last, predicted);
        var slowed = Math.Clamp(MostSlowing * lastFall, FastestFall, UsualFall);
        var fall = Math.Max(Fall(typical, second), hasLongSteps ? FastestFallOfLongSteps : slowed);
        var keepsDirection = Change(0) * Change(1) > 0 && Change(1) * Change(2) > 0;
        var takesOff = last > TakeOff * Math.Max(first, second);
        var swings = fall > FallOfSwings && !keepsDirection && !takesOff;
        if (swings)
        {
            fall = FallOfSwings;
            typical = Math.Max(typical, second);
        }

        if (!expected.HasPowers)
        {
            fall = Math.Max(fall, Math.Pow(2, -expected.Order / 2));
            typical = Math.Max(typical, fall * Math.Max(second, fall * first));
        }

        var inNoise = Enumerable.Range(0, steps.Length - 1).TakeWhile(back => Move(back) < NearNoise * noise).Count();
        return new(Weights(steps), Margin * typical * fall / (1 - fall), Order: Math.Log2(first / last))
        {
            Swings = swings,
            Idle = Math.Max(0, inNoise - 1),
            Surprises = inNoise == 0 ? InPlaceOfFourthPower(steps, values) : [],
        };

        double Limit(int back) => Extrapolation.Combine(Weights(steps[..^back]), values[..^back]);

        double Change(int back) => Limit(back) - Limit(back + 1);

        double Move(int back) => Math.Max(0, Math.Abs(Change(back)) - noise);

        double Fall(double later, double earlier) =>
            later == 0 ? 0 : Math.Min(later / earlier, later < NearNoise * noise ? FallNearNoise : SlowestFall);
    }

    /// <summary>
    /// The same without the coarsest runs, where they spoil the limit, as they do if they are in another phase.
    /// </summary>
    public static Extrapolation ExamineFinest(
        int[] steps,
        double[] values,
        Expansion expected,
        double noise,
        bool hasLongSteps
    )
    {
        return Enumerable.Range(0, steps.Length - FewestRuns + 1).Select(Without).MinBy(limit => limit.Error)!;

        Extrapolation Without(int coarsest)
        {
            var limit = Examine(steps[coarsest..], values[coarsest..], expected, noise, hasLongSteps);
            return limit with
            {
                Weights = [.. new double[coarsest], .. limit.Weights],
                Error = limit.Error * (coarsest > 0 ? MarginOfChoice : 1),
            };
        }
    }

    /// <summary>
    /// A lower power that shows twice once h^2 is gone. The steps double from each run to the next but one.
    /// </summary>
    private static Surprise[] InPlaceOfFourthPower(int[] steps, double[] values)
    {
        if (steps.Length < 6)
        {
            return [];
        }

        var order = Math.Log2(Change(2) / Change(0));
        var isSteady = Math.Abs(order - Math.Log2(Change(3) / Change(1))) < Steadiness;
        return isSteady && order is > 2 + Steadiness and < 4 - 2 * Steadiness ? [new(Declared: 4, Seen: order)] : [];

        double Change(int back) => WithoutSquare(back) - WithoutSquare(back + 1);

        double WithoutSquare(int back) =>
            Extrapolation.Combine(Weights(steps[^(back + 2)..^back]), values[^(back + 2)..^back]);
    }
}
