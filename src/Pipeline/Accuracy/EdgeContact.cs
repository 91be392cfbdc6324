using McCub.Solving;

namespace McCub.Accuracy;

/// <summary>
/// How a run's law meets the edge of a root. If the weight within one step's reach of the edge falls like h^a, so does
/// the error that the edge causes; for a square-root diffusion, a is Feller's ratio.
/// </summary>
/// <param name="Order">The power a at the run's step, or infinity if the law keeps clear of every edge.</param>
/// <param name="IsSettled">Whether it was much the same at twice the step, and so is not due to long steps.</param>
internal sealed record EdgeContact(double Order, bool IsSettled)
{
    // Below this order, Euler's method with full truncation, extrapolated, is the more accurate.
    private const double LowOrder = 1.5;

    // A power that no longer rises by this much when the step is halved has settled.
    private const double Rise = 0.15;
    private const double MostlyClear = 0.5;
    private const double NoContact = 1e-9;

    public static EdgeContact None { get; } = new(double.PositiveInfinity, false);

    /// <summary>Whether members reach the edge, so that the density is singular there.</summary>
    public bool IsReached => Order < 1;

    public bool LimitsOrder => Order < LowOrder;

    /// <summary>The closest contact at any output time. </summary>
    public static EdgeContact Of(Run run, int steps, ReadingLayout layout)
    {
        if (layout.NearEdge.Length == 0)
        {
            return None;
        }

        var scale = Math.Clamp((int)Math.Log2(steps), 2, layout.NearEdge.Length - 1);
        return run.Readings[0].Select((_, time) => At(time)).MinBy(contact => contact.Order)!;

        EdgeContact At(int time)
        {
            var far = run.Mean(time, layout.NearEdge[scale - 2]);
            var middle = run.Mean(time, layout.NearEdge[scale - 1]);
            var near = run.Mean(time, layout.NearEdge[scale]);
            var order = Math.Log2(middle / near);
            var hasStoppedRising = order - Math.Log2(far / middle) < Rise;
            var isResolved = near < MostlyClear || run.Ledger.TruncatedWeight > NoContact;
            return near > NoContact ? new(order, hasStoppedRising && isResolved) : None;
        }
    }
}
