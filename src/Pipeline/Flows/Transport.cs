using LanguageExt;
using McCub.Expressions;
using McCub.Folding;
using McCub.Kernels;
using static System.FormattableString;

namespace McCub.Flows;

/// <summary>The step behind branching, sampling and particles: predict the means, move the nodes, measure.</summary>
internal sealed class Transport
{
    private readonly Field field;
    private readonly bool followsOdes;
    private readonly Expectations expectations;
    private readonly StepOptions options;

    private Transport(Model model, ImmutableArray<Expr> drift, Calculus calculus, StepOptions options)
    {
        this.options = options;
        field = Field.Whole(model, drift, calculus);
        followsOdes = calculus == Calculus.Stratonovich;
        Expr[] measured = [.. model.Means, Edges.WeightBeyond(model.Coefficients)];

        // Beside a frozen field, which is evaluated once, the means are half the work.
        expectations = new Expectations(measured, model.States, compiled: field.IsFrozen);
    }

    /// <summary>
    /// Moves each node along every bundle: by an ODE in Stratonovich form, or by Euler's in Ito form.
    /// </summary>
    public static Step Step(
        Model model,
        Calculus calculus,
        Func<Interval, Bundle[]> bundles,
        MeanCurve curve,
        StepOptions? options
    )
    {
        var how = options ?? StepOptions.Default;
        var prepared =
            from drift in model.Drift(calculus)
            from served in model.Unless(calculus == Calculus.Ito ? [] : Refusals(model))
            select new Transport(served, drift, calculus, how);
        return (frontier, interval) =>
        {
            CheckFit(model, frontier, interval);
            return from transport in prepared
                from start in frontier.HasCurrentMeans(model) ? frontier : transport.StoreMeans(frontier)
                from means in curve(model, start, interval)
                from moved in transport.field.Move(start, means, interval, bundles(interval), how)
                from next in transport.StoreMeans(moved with { Time = interval.End })
                select next;
        };
    }

    /// <summary>
    /// A mean curve predicts numbers, and a pair mean is a function. Euler's step needs no prediction.
    /// </summary>
    public static IEnumerable<InvalidInput> Refusals(Model model) =>
        Graph
            .Pairs(model.Coefficients)
            .Take(1)
            .Select(pair => new InvalidInput(
                $"the Taylor and Lagrange methods need plain means, but {Printer.Brief(pair)} does not separate into any; "
                    + "use splitting or particles"
            ));

    /// <summary>Throws unless a step of the model can carry the frontier over the interval.</summary>
    public static void CheckFit(Model model, Frontier frontier, Interval interval)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(frontier.Nodes.Dimension, model.States.Length, nameof(frontier));
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(interval.End, interval.Start, nameof(interval));
        if (interval.Start != frontier.Time)
        {
            throw new ArgumentOutOfRangeException(
                nameof(interval),
                Invariant($"The interval starts at t = {interval.Start}, but the frontier is at {frontier.Time}. ")
                    + "Only one step of a scheme may advance time."
            );
        }
    }

    private Fin<Frontier> StoreMeans(Frontier frontier)
    {
        return expectations.EvaluateMeans(field.Model.Means.Length, frontier, options.Workers).Map(Stored);

        Frontier Stored(double[] values)
        {
            var (means, truncated) = (values[..^1], values[^1]);
            var ledger = frontier.Ledger.Truncating(truncated);
            return frontier.Storing(field.Model, [.. means]) with
            {
                Ledger = followsOdes ? ledger.FeelingEdges() : ledger,
            };
        }
    }
}
