using System.Globalization;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>A state, its initial value or law, and the right side of its equation.</summary>
internal sealed record Sde(string State, FormattableString Start, FormattableString Change);

/// <summary>An output with its exact value.</summary>
internal sealed record Known(string Name, FormattableString Formula, double Value)
{
    /// <summary>Whether it has a kink or a jump.</summary>
    public bool IsRough { get; init; }

    /// <summary>The size of its terms, which the default absolute tolerance follows.</summary>
    public double Size { get; init; } = Math.Abs(Value);
}

/// <summary>What a family draws: a model and its exact outputs, before a tolerance is chosen.</summary>
internal sealed record Sketch(double Horizon, ImmutableArray<Sde> Equations, ImmutableArray<Known> Outputs)
{
    /// <summary>How the equations are read.</summary>
    public string Calculus { get; init; } = "ito";

    /// <summary>The tightest tolerance that someone would ask of this model's smooth outputs.</summary>
    public double Tightest { get; init; } = 1e-7;

    /// <summary>Whether the units may be tiny or huge. No output may then be near 0 on its own scale.</summary>
    public bool HasFreeUnits { get; init; }

    /// <summary>How far rounding in a phase of many turns may move the outputs, in the form of a tolerance.</summary>
    public double PhaseError { get; init; }

    /// <summary>Whether the law rests in an unstable state, so that saying so is an answer too.</summary>
    public bool IsUnstable { get; init; }

    /// <summary>The model file.</summary>
    public string Text =>
        string.Join(
            '\n',
            [
                Write($"horizon = {Horizon}"),
                $"calculus = \"{Calculus}\"",
                "\n[initial]",
                .. Equations.Select(equation => Entry(equation.State, equation.Start)),
                "\n[equations]",
                .. Equations.Select(equation => Entry("d" + equation.State, equation.Change)),
                "\n[outputs]",
                .. Outputs.Select(output => Entry(output.Name, output.Formula)),
            ]
        );

    /// <summary>A formula's text, in which every number is read back exactly.</summary>
    public static string Write(FormattableString formula) =>
        string.Format(CultureInfo.InvariantCulture, formula.Format, [.. formula.GetArguments().Select(Operand)]);

    private static string Entry(string key, FormattableString formula) => $"{key} = \"{Write(formula)}\"";

    private static object? Operand(object? value) =>
        value switch
        {
            FormattableString formula => Write(formula),
            double number and < 0 => FormattableString.Invariant($"({number})"),
            _ => value,
        };
}
