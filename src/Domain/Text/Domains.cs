using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>Reads the entries of [domains].</summary>
internal static class Domains
{
    /// <summary>The entry's circle, unless it has a mistake. It is held against the model if there is one.</summary>
    public static Circle[] Read(Definition entry, Scope scope, Model? model)
    {
        if (!scope.States.TryGetValue(entry.Name, out var state))
        {
            var remedy = Spelling.Suggest(entry.Name, scope.States.Keys, "give a domain only to a state");
            return Refuse($"{Quote(entry.Name)} has a domain but no equation; {remedy}");
        }

        if (entry.Formula is not [{ Text: "circle" }, ..])
        {
            return entry.IsLegible ? Refuse($"the only domain is a circle, as in \"circle(-pi, pi)\"{Lack()}") : [];
        }

        var isRead = entry.Parser(scope, Role.Constant).TryReadCall(out var from, out var to);
        if (!isRead || !from.IsConstant || !to.IsConstant || model is null)
        {
            return [];
        }

        var circle = new Circle(state, from.Value, to.Value);
        return circle.Faults(model).FirstOrDefault() is { } fault ? Refuse(fault) : [circle];

        string Lack() => Lacking.Feature(entry.Formula[0].Text) is { } lack ? $"; {lack}" : "";

        Circle[] Refuse(string cause)
        {
            scope.Mistakes.AddOnce(entry.Place, () => cause);
            return [];
        }
    }
}
