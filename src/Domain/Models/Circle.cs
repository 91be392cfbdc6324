using McCub.Expressions;
using static System.FormattableString;

namespace McCub;

/// <summary>Says that a state is an angle, which is reported from one end of a range up to the other.</summary>
/// <param name="State">The state. The dynamics must repeat with the range's length.</param>
/// <param name="From">The lower end.</param>
/// <param name="To">The upper end.</param>
public sealed record Circle(Expr State, double From, double To)
{
    private const int Probes = 8;

    // A range that is written to nine digits stands for the one that was meant.
    private const double Agreement = 1e-7;

    internal double Length => To - From;

    /// <summary>The same angle within the range.</summary>
    internal double Wrapped(double angle) => angle - Length * Math.Floor((angle - From) / Length);

    internal IEnumerable<string> Faults(Model model)
    {
        var formulas = model.Coefficients.Concat(
            Graph.Order(model.Coefficients).Where(Graph.IsMean).Select(mean => mean.Left)
        );
        return !model.States.Contains(State) ? [$"'{State}' is given a circle, but is no state of the model"]
            : !(Length > 0 && double.IsFinite(Length))
                ? [Invariant($"a circle must run from a lower end to a higher one, not from {From} to {To}")]
            : formulas
                .Where(formula => !Repeats(formula))
                .Take(1)
                .Select(formula =>
                    Invariant(
                        $"'{State}' is on a circle of length {Length:G6}, but {Printer.Brief(formula)} does not repeat with that"
                    )
                );
    }

    /// <summary>
    /// Whether a formula is the same a turn further, for the member and for its copy, at scattered points.
    /// </summary>
    internal bool Repeats(Expr formula)
    {
        var nodes = Graph.Surface([formula]);
        var random = new Random(1);
        return new[] { State, Algebra.CopyOf(State) }
            .Where(nodes.Contains)
            .All(angle => Enumerable.Range(0, Probes).All(_ => IsSame(angle)));

        bool IsSame(Expr angle)
        {
            var point = nodes.ToDictionary(
                leaf => leaf,
                leaf => leaf == angle ? From + Length * random.NextDouble() : 0.1 + random.NextDouble()
            );
            var (here, further) = (At(0), At(Length));
            return here.Equals(further)
                || Math.Abs(here - further) <= Agreement * (Math.Abs(here) + Math.Abs(At(Length / 3)));

            double At(double turn) =>
                Scalar.ValuesInOrder(nodes, leaf => point[leaf] + (leaf == angle ? turn : 0))[formula];
        }
    }
}
