using LanguageExt;
using McCub.Expressions;
using McCub.Text;

namespace McCub;

/// <summary>Formulas as text, in the syntax of model files.</summary>
public static class Formula
{
    /// <summary>
    /// Reads a formula such as <c>E[max(x - 1, 0)]</c>, or gives each mistake as an <see cref="InvalidInput"/> with its
    /// position.
    /// </summary>
    /// <param name="text">A formula of the states, <c>t</c> and expectations.</param>
    /// <param name="states">
    /// The states that it may name, from <see cref="Notation.State"/> or <see cref="Model.States"/>.
    /// </param>
    public static Fin<Expr> Parse(string text, params IEnumerable<Expr> states)
    {
        ArgumentNullException.ThrowIfNull(text);
        var scope = new Scope(new Mistakes(text, "formula"));
        foreach (var state in states)
        {
            if (state.Op != Op.State)
            {
                throw new ArgumentException($"'{Printer.Brief(state)}' is not a state", nameof(states));
            }

            // A model's own state for an integral is written as that integral.
            if (state.Name.StartsWith("integral(", StringComparison.Ordinal))
            {
                continue;
            }

            var name = Names.Plain(state.Name);
            if (Names.Faults(Names.Stem(name)).FirstOrDefault() is { } fault)
            {
                throw new ArgumentException(fault, nameof(states));
            }

            scope.States[name] = state;
            scope.StateFamilies.UnionWith(Names.Stem(name) == name ? [] : [Names.Stem(name)]);
        }

        var tokens = Lexer.Read(new Excerpt(text, 0));
        if (tokens.Count - 1 > Limits.Symbols)
        {
            scope.Mistakes.Add(0, $"the formula is longer than the limit of {Limits.Symbols} symbols");
            return scope.Mistakes.ToError();
        }

        var formula = new Parser(tokens, scope, Role.Free, bindings: []).PlainFormula();
        return scope.Mistakes.Count == 0 ? formula : scope.Mistakes.ToError();
    }
}
