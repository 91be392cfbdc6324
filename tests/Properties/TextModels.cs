using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LanguageExt.Common;
using McCub.Properties.Generators;
using static McCub.Notation;
using static McCub.Properties.Generators.Quantifiers;

namespace McCub.Properties;

public class TextModels
{
    private const string Heston = """"
        title = "Heston, with a \"mean field\""  # one of everything
        horizon = 1
        calculus = 'ito'
        [parameters]
        xi = "2*kappa/10"
        kappa = 2
        rho = -0.6
        [initial]
        s = "lognormal(0,0.1)"
        v = 5e-2
        [equations]
        ds = "s*(0.03*dt + sqrt(v)*dW2)"
        dv = """kappa*(E[v] - v)*dt
                + xi*v^0.5*dW1"""
        [correlations]
        dW1.dW2 = "rho"
        [outputs]
        call = "exp(-t)*E[max(s-1,0)]"
        "low v" = "P[v <= 0.01]"
        """";

    private static readonly string[] Pieces =
    [
        "",
        "",
        "",
        .. "\"'[](){}=.,#\\+-*/^<> \n\r\0²⁻σ\uD835".Select(c => c.ToString()),
        .. "\"\"\" \\u00 0 1e308 1e-320 nan dt dW1 dW3 E[ P[ s v t xi kappa horizon normal( log( [outputs] = {a=".Split(
            ' '
        ),
    ];

    [Property(MaxTest = 5000)]
    public Property A_mutated_model_gives_a_problem_or_located_errors() => ForAll(Edits().Several(1, 3), edits =>
        {
            var text = edits.Aggregate(Heston, (before, edit) => edit.Apply(before));
            var lines = text.ReplaceLineEndings("\n").Split('\n');
            var result = new ModelText(text, "m.toml").ToProblem();
            result.Match(problem => Assert.Empty(problem.Faults), errors => Assert.All(Each(errors), AssertLocated));

            void AssertLocated(InvalidInput error)
            {
                var (source, line, column) = Assert.IsType<Position>(error.Position);
                Assert.Equal("m.toml", source);
                Assert.InRange(column, 1, lines[line - 1].Length + 1);
                Assert.NotEmpty(error.Cause);
            }
        });

    [Fact]
    public void A_text_shows_what_it_declares()
    {
        var text = new ModelText(Heston);
        Assert.Equal(Calculus.Ito, text.Calculus);
        Assert.Equal(["dW1", "dW2"], text.Noises.ToArray());
        Assert.Equal(
            [new("xi", 0.4), new("kappa", 2), new KeyValuePair<string, double>("rho", -0.6)],
            text.Parameters.ToArray()
        );
        Assert.Equal("Heston, with a \"mean field\"", text.ToProblem().ThrowIfFail().Title);
    }

    [Fact]
    public void A_new_value_reaches_the_formulas_and_leaves_the_original_untouched()
    {
        var v = State("v");
        var text = new ModelText(Heston);
        var changed = text.With("kappa", 5).With("horizon", 3);
        var problem = changed.ToProblem().ThrowIfFail();
        Assert.Same(5 * (E(v) - v), problem.Model.Drift(Calculus.Ito).ThrowIfFail()[1]);
        Assert.Equal(3, problem.Horizon);
        Assert.Equal(1, changed.Parameters[0].Value);
        Assert.Equal(0.4, text.Parameters[0].Value);
    }

    [Fact]
    public void Only_the_last_values_need_to_be_sound()
    {
        var unsound = new ModelText(Heston).With("rho", 2);
        Assert.True(unsound.With("rho", 2).ToProblem().IsFail);
        Assert.True(unsound.With("rho", 0.5).ToProblem().IsSucc);
    }

    [Theory]
    [InlineData("kapa", 1, "did you mean 'kappa'?")]
    [InlineData("kappa", double.NaN, "not finite")]
    [InlineData("horizon", 0, "must be positive")]
    public void A_bad_new_value_is_an_error_with_no_position(string name, double value, string cause)
    {
        var error = Assert.Single(Each(new ModelText(Heston).With(name, value).ToProblem().Failure()));
        Assert.Null(error.Position);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Reading_allocates_in_proportion_to_size()
    {
        // The table of all formulas may happen to grow while the short text is read.
        Assert.InRange((double)Bytes(5_000) / Bytes(500), 1, 20);

        static long Bytes(int count)
        {
            var terms = Enumerable.Range(count, count).Select(k => $"sin({k}*s)*dt + cos({k}*v)*dW1 + ");
            var text = new ModelText(
                Heston.Replace("s*(0.03", string.Concat(terms) + "s*(0.03", StringComparison.Ordinal)
            );
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.True(text.ToProblem().IsSucc);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    /// <summary>The mistakes in a failure, of which there must be at least one.</summary>
    private static InvalidInput[] Each(Error error)
    {
        Error[] errors = error is ManyErrors many ? [.. many.Errors] : [error];
        Assert.NotEmpty(errors);
        return [.. errors.Select(Assert.IsType<InvalidInput>)];
    }

    /// <summary>Shrinks to a shorter cut and to no insertion, at the same place.</summary>
    private static Arbitrary<Edit> Edits()
    {
        var edits =
            from place in Gen.Choose(0, Heston.Length)
            from cut in Gen.Elements(0, 0, 1, 1, 2, 5, 20, 1000)
            from piece in Gen.Elements(Pieces)
            select new Edit(place, cut, piece);
        return Arb.From(edits, edit =>
        {
            var shorter = Shrinks.Towards(0, edit.Cut).Select(cut => edit with { Cut = cut });
            return edit.Piece.Length == 0 ? shorter : shorter.Append(edit with { Piece = "" });
        });
    }

    /// <summary>Replaces some characters from a place on, as far as the text has them.</summary>
    private sealed record Edit(int Place, int Cut, string Piece)
    {
        public string Apply(string text) =>
            text[..Math.Min(Place, text.Length)] + Piece + text[Math.Min(Place + Cut, text.Length)..];

        public override string ToString() => $"{Cut} characters at {Place} become {Printing.Show(Piece)}";
    }
}
