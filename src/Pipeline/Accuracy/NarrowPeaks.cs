using McCub.Expressions;
using McCub.Models;
using McCub.Solving;
using static McCub.Notation;

namespace McCub.Accuracy;

/// <summary>
/// A smooth bell in the random states may lie between the nodes of every run, and all then agree that it is not there.
/// A constant noise even leaves a tree's nodes on a lattice, which only shorter steps make finer.
/// </summary>
internal sealed class NarrowPeaks
{
    // A peak matters from this share of the tolerance.
    private const double Notable = 0.1;

    // With this many members in a peak, a sample's scatter shows it.
    private const double EnoughMembers = 4;

    // With fewer steps to the crossing of a peak or a slope, the coarser runs owe too much to where their nodes fall.
    private const double StepsOfCrossing = 16;

    // If even this many steps are too few, nodes are the better way to meet a peak.
    private const double ManySteps = 5000;

    // The crest of a wave has this width in its phase.
    private const double Crest = Math.Tau / 3;

    private readonly Plan plan;
    private readonly Model model;
    private readonly Bells[] ofOutputs;
    private readonly Bells ofDynamics;
    private readonly int[] ofWaves;
    private readonly Dictionary<Expr, int> readings;
    private readonly Dictionary<Expr, double> starts;
    private readonly Dictionary<Expr, Enclosure> supports;

    /// <param name="plan">The plan.</param>
    /// <param name="add">Makes a formula a reading.</param>
    public NarrowPeaks(Plan plan, Func<Expr, int> add)
    {
        (this.plan, model) = (plan, plan.Model);
        Expr[] outputs = [.. plan.Problem.Outputs.Select(output => output.Formula)];
        ofOutputs = Array.ConvertAll(outputs, output => Bells.Of([output]));
        ofDynamics = Bells.Of(model);

        ofWaves = [.. Phases.DiffusionRates(model).Distinct().Select(add)];

        Expr[] moved = ofDynamics.All.Length > 0 ? [.. model.States] : [];
        Expr[] crossing = [.. Outline.StatesOf([.. ofOutputs.Append(ofDynamics).SelectMany(bells => bells.All)])];
        var wanted = outputs
            .SelectMany((output, i) => Outline.Readings([output], ofOutputs[i].All))
            .Concat(ofOutputs.SelectMany(bells => bells.Terms).SelectMany(Outline.ReadingsOfMeeting))
            .Concat(Outline.Readings([.. model.Coefficients, .. moved], ofDynamics.All))
            .Concat(crossing.SelectMany(state => new[] { MeanVarianceRate(state), MeanSpeed(state) }));
        readings = wanted.Distinct().ToDictionary(formula => formula, add);
        supports = crossing.ToDictionary(state => state, state => Supports.Of(model, state));
        starts = moved.Zip(AtStart.Values(model, Array.ConvertAll(moved, E))).ToDictionary();
    }

    private double LeastShare => Notable * plan.Tolerance.Relative;

    public static bool IsCoarse(double step, double pace) => step * pace * StepsOfCrossing > 1;

    /// <summary>
    /// What each peak may add to an output, if one of the two finest runs has not met it; and one over the shortest
    /// time in which members cross a peak or a slope of it. A sample has no gaps for the latter.
    /// </summary>
    public (ErrorParts[] Unmet, double Pace) InOutput(int time, int output, Run[] levels, int steps)
    {
        var law = At(levels[^1], time);
        Peak[] peaks = [.. law.Peaks(ofOutputs[output].Terms)];
        var unmet = peaks
            .Where(peak => !law.HasMet(peak) || !At(levels[^2], time).HasMet(peak))
            .Select(peak => Charged(law.Effect(peak, plan.Problem.Outputs[output].Formula), Pace(peak, law)));
        var features = plan.Recipe.IsRandom ? [] : peaks.Concat(law.Peaks(ofOutputs[output].Slopes));
        return ([.. unmet], Fastest(features, law));

        ErrorParts Charged(double effect, double pace) =>
            plan.Recipe.IsRandom ? new() { Sampling = effect }
            : IsCoarse(law.Time / steps, pace) && !IsCoarse(law.Time / ManySteps, pace) ? new() { TimeSteps = effect }
            : new() { Reduction = effect };
    }

    /// <summary>
    /// The rate that the steps must resolve for the peaks in the dynamics, and the pace as in an output. Here a
    /// sample's steps too must follow the law's arrival at a peak.
    /// </summary>
    public (double Rate, double Pace) InDynamics(Run run)
    {
        var law = At(run, plan.Times.Length - 1) with { Starts = starts };
        Peak[] peaks = [.. law.Peaks(ofDynamics.Terms)];
        var slopes = plan.Recipe.IsRandom ? [] : law.Peaks(ofDynamics.Slopes);
        var ofCrests = PaceOfWaves(run);
        var toResolve = peaks
            .Where(peak => model.States.Any(state => Moves(peak, state)) && !IsSampled(peak))
            .Select(peak => Pace(peak, law))
            .Aggregate(plan.Recipe.NodeUse == NodeUse.Particles ? 0 : ofCrests, double.MaxNumber);
        return (Stiffness.Most * toResolve, Math.Max(ofCrests, Fastest(peaks.Concat(slopes), law)));

        bool Moves(Peak peak, Expr state)
        {
            var shift = plan.Problem.Horizon * law.Effect(peak, model.Speed(state));
            var spread = plan.Problem.Horizon * law.Effect(peak, model.VarianceRate(state));
            var size = law.Of(state).Deviation;
            return shift > LeastShare * size || spread > LeastShare * size * size;
        }

        bool IsSampled(Peak peak) =>
            plan.Recipe.IsRandom
            && !NeedsShortSteps(peak)
            && law.Weight(peak) * plan.Replicas * run.Ledger.PeakNodes >= EnoughMembers;
    }

    /// <summary>Long steps misplace the states that a peak moves. Along paths, they also average a noise.</summary>
    private bool NeedsShortSteps(Peak peak)
    {
        var own = peak.Sections.SelectMany(each => new[] { model.Speed(each.State), model.VarianceRate(each.State) });
        var noises = plan.Recipe.NodeUse == NodeUse.Particles ? [] : model.NoiseCoefficients;
        return Graph.Surface(own.Concat(noises)).Contains(peak.Term);
    }

    private double PaceOfWaves(Run run) =>
        ofWaves
            .Select(rate => run.Mean(plan.Times.Length - 1, rate) / (Crest * Crest))
            .Aggregate(0.0, double.MaxNumber);

    private double Fastest(IEnumerable<Peak> peaks, Outline law) =>
        peaks
            .Where(peak => law.Tail(peak) > LeastShare)
            .Select(peak => Pace(peak, law))
            .Aggregate(0.0, double.MaxNumber);

    /// <summary>One over the time in which a member crosses a peak, by its noise or by its drift.</summary>
    private double Pace(Peak peak, Outline law) =>
        peak.Sections.Max(section =>
        {
            var width = section.Width * law.Of(section.State).Deviation;
            var ofNoise = law.Read(MeanVarianceRate(section.State)) / width;
            return Math.Max(ofNoise, law.Read(MeanSpeed(section.State))) / width;
        });

    private Expr MeanVarianceRate(Expr state) => E(model.VarianceRate(state));

    private Expr MeanSpeed(Expr state) => E(Abs(model.Speed(state)));

    private Outline At(Run run, int time) =>
        new(plan.Times[time], formula => run.Mean(time, readings[formula]), state => supports[state]);
}
