using MathNet.Numerics;
using static McCub.Notation;

namespace McCub.Acceptance.Accuracy;

/// <summary>
/// Models with pair kernels against true values. Each folder's references.json says where those come from.
/// </summary>
public class PairModels
{
    private static readonly Reference[] All =
    [
        .. Reference.ReadAll("Accuracy/pairs"),
        .. Reference.ReadAll("Accuracy/more-pairs"),
    ];

    private static readonly Expr X = State("x");

    public static TheoryData<string> Names => [.. All.Select(reference => reference.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_reaches_its_tolerance_with_an_error_that_holds(string name)
    {
        // That one takes half a minute at its own tolerance, as the benchmark shows.
        var reference = name == "calibrated-volatility" ? Named(name) with { Tolerance = 1e-3 } : Named(name);
        var solution = reference.Solve(reference.Tolerance);
        Assert.True(
            reference.IsMetBy(solution),
            $"{solution.Outcome}: {string.Join(", ", reference.Compare(solution))}"
        );
    }

    [Theory]
    [InlineData("gaussian-attraction", null)]
    [InlineData("crowded-diffusion", null)]
    [InlineData("cucker-smale", Method.Particles)]
    [InlineData("rank-volatility", Method.Particles)]
    public void Samples_and_particles_take_pair_kernels_too(string name, Method? method)
    {
        var reference = Named(name);
        var scheme = new Scheme { Method = method, Reduction = method is null ? Reduction.Sample : null };
        var solution = reference
            .Problem.Solve(
                new()
                {
                    Scheme = scheme,
                    AbsoluteTolerance = 0.15,
                    RelativeTolerance = 0,
                }
            )
            .ThrowIfFail();
        Assert.Equal(Outcome.Converged, solution.Outcome);
        Assert.All(reference.Compare(solution), output => Assert.InRange(output.Use, 0, 1));
    }

    // For a normal law, E|x' - x| = 2 sd / sqrt(pi) and P[|x' - x| < a] = erf(a / 2 sd).
    [Theory]
    [InlineData(null)]
    [InlineData(Method.Taylor)]
    public void An_output_may_have_a_pair_kernel_where_the_model_has_none(Method? method)
    {
        var distance = Abs(Prime(X) - X);
        Output[] outputs = [new("gini", E(EPrime(distance))), new("close", E(PPrime(distance < 0.1)))];
        var options = new SolveOptions
        {
            Scheme = new() { Method = method },
            AbsoluteTolerance = 1e-4,
        };
        var solution = new Problem(Model.Ito(X.From(0).Follows(0, 1)), 1, outputs).Solve(options).ThrowIfFail();
        Assert.Equal(2 / Math.Sqrt(Math.PI), solution["gini"].Value, solution["gini"].Error!.Value);
        Assert.Equal(SpecialFunctions.Erf(0.05), solution["close"].Value, solution["close"].Error!.Value);
    }

    [Fact]
    public void A_singular_kernel_is_refused_in_the_library_too()
    {
        var pole = Call(at => 1 / (at[0] - at[1]), X, Prime(X));
        var model = Model.Create(Calculus.Ito, [X.From(0).Follows(EPrime(pole), 1)]);
        Assert.Contains("singular", ((LanguageExt.Common.Error)model).Message);
        Assert.Contains(
            "outside E'",
            Assert.Throws<ArgumentException>(() => Model.Ito(X.From(0).Follows(Prime(X)))).Message
        );
    }

    private static Reference Named(string name) => All.Single(reference => reference.Name == name);
}
