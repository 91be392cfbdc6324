using McCub.Expressions;
using static McCub.Notation;

namespace McCub.Properties;

/// <summary>The functions, statistics and comparisons of the notation, as text.</summary>
public class TextNotation
{
    private static readonly Expr X = State("x");
    private static readonly Expr Y = State("y");

    // The values are closed forms, first terms of series, or from tables.
    [Theory]
    [InlineData("pow(x, 3)", 2, 8)]
    [InlineData("sign(x) + 2*sign(-x) + 4*sign(x - 2)", 2, -1)]
    [InlineData("asin(x)", 0.5, Math.PI / 6)]
    [InlineData("acos(x)", 0.5, Math.PI / 3)]
    [InlineData("atan2(x, -1)", 1, 3 * Math.PI / 4)]
    [InlineData("atan2(x, -1)", -1, -3 * Math.PI / 4)]
    [InlineData("atan2(x, -1)", 0, Math.PI)]
    [InlineData("asinh(x)", 0.75, 0.6931471805599453)]
    [InlineData("acosh(x)", 1.25, 0.6931471805599453)]
    [InlineData("atanh(x)", 0.6, 0.6931471805599453)]
    [InlineData("erf(x)", 1e-10, 1.1283791670955126e-10)]
    [InlineData("erfc(x)", 10, 2.088487583762545e-45)]
    [InlineData("normcdf(x)", -10, 7.619853024160525e-24)]
    [InlineData("sigmoid(x)", -50, 1.9287498479639178e-22)]
    [InlineData("softplus(x)", -50, 1.9287498479639178e-22)]
    [InlineData("softplus(x)", 1e4, 1e4)]
    [InlineData("exprel(x)", 0, 1)]
    [InlineData("exprel(x)", 1e-9, 1.0000000005)]
    [InlineData("expm1(x)", 1e-9, 1.0000000005e-9)]
    [InlineData("log1p(x)", 1e-9, 9.999999995e-10)]
    [InlineData("log10(x) + floor(log10(1000))", 100, 5)]
    [InlineData("floor(x) + 10*floor(x - 0.5)", -2, -32)]
    [InlineData("mod(x, 3) + 10*mod(x, -3)", -1, -8)]
    [InlineData("min(3, x, 5) + max(1, 7, x, 0)", 2, 9)]
    [InlineData("if(x > 1, 3, 4) + if(x > 5, 30, 40)", 2, 43)]
    [InlineData("if(x > 0, log(x), exp(-1000*x*[x > 0])) + if(x < 0, 1, exp(-1000*x))", -1, 2)]
    [InlineData("if(x > 0, if(x > 0, 1/x, 0), 2)", 0, 2)]
    [InlineData("if(1 > 2, 1/0, x)", 2, 2)]
    [InlineData("[1 < x < 3] + 2*[2 < x <= 3] + 4*[3 > x >= 2 > 1]", 2, 5)]
    [InlineData("[x > 3 and x > 4 or x > 1] + 2*[x > 1 or x > 0] + 4*[not x > 1] + 8*[x > 1 && 1 != 2]", 2, 11)]
    [InlineData("(x - 1)^+ + 10*(1 - x)^+*3", 3, 2)]
    [InlineData("(x - 1)^+ - (x - 2)^+", 5, 1)]
    [InlineData("(1 - x)^{+} - (x - 2)⁺", 5, -3)]
    [InlineData("x^+2 + x^+-1", 2, 4.5)]
    public void A_formula_has_its_value_to_the_last_digits(string text, double x, double value) =>
        Assert.Equal(value, Scalar.Evaluate(Formula.Parse(text, X).ThrowIfFail(), _ => x), 3e-14 * Math.Abs(value));

    [Theory]
    [InlineData("mean[x]", "E[x]")]
    [InlineData("Var[x*y]", "E[(x*y - E[x*y])^2]")]
    [InlineData("sd[x]", "sqrt(E[(x - E[x])^2])")]
    [InlineData("Cov[x, y]", "E[(x - E[x])*(y - E[y])]")]
    [InlineData("Corr[x, y]", "Cov[x, y]*Var[x]^-0.5*Var[y]^-0.5")]
    [InlineData("P[0 < x < y]", "E[[0 < x]*[x < y]]")]
    [InlineData("E[(x - 1)^+]", "E[max(x - 1, 0)]")]
    public void A_spelling_is_the_formula_that_it_stands_for(string brief, string full) =>
        Assert.Same(Formula.Parse(full, X, Y).ThrowIfFail(), Formula.Parse(brief, X, Y).ThrowIfFail());

    [Fact]
    public void The_operators_of_conditions_are_the_words_of_the_text() =>
        Assert.Same(
            If(X > 0 & Y > 0 | !(X < 1), Max(X, Y, 2), Corr(X, Integral(Y))),
            Formula.Parse("if(x > 0 and y > 0 or not x < 1, max(x, y, 2), Corr[x, integral(y)])", X, Y).ThrowIfFail()
        );

    // The nth derivative of (exp(x) - 1)/x at 0 is 1/(n + 1).
    [Fact]
    public void The_derivatives_of_exprel_have_their_digits_near_0()
    {
        var derivative = Exprel(X);
        for (var n = 1; n < 9; n++)
        {
            derivative = Derivatives.Partial(derivative, X);
            Assert.Equal(1.0 / (n + 1), Scalar.Evaluate(derivative, _ => 1e-17), 1e-16);
        }
    }
}
