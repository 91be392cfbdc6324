using static McCub.Text.Mistakes;

namespace McCub.Text;

/// <summary>What to say of a name that means nothing where it stands.</summary>
internal static class Advice
{
    public static string OnName(string name, Scope scope, Role role) =>
        name switch
        {
            _ when scope.Indices.Has(name) =>
                $"the index {Quote(name)} has no value here; put it into the key, as in \"x[{Shorten(name)}]\", or into sum({Shorten(name)}, ...)",
            _ when scope.Outputs.Contains(name) =>
                $"{Quote(name)} is an output, which no formula can use; put its formula under [definitions]",
            ['d', 'W' or 'B' or 'Z', ..] when scope.IsState(name[1..]) =>
                $"{Quote(name)} is the differential of the state {Quote(name[1..])}, and so no noise; call the noise {Shorten(name)}1",
            ['d', .. var state] when scope.IsState(state) && state is not ("w" or "b") =>
                $"{Quote(name)} cannot stand in a formula; write out the right side of its equation",
            [.. var state, '_', 't'] when scope.IsState(state) =>
                $"unknown name {Quote(name)}; a state takes no time, so write {Shorten(state)}",
            ['W' or 'B', ..] when scope.Noises.ContainsKey($"d{name}") =>
                $"unknown name {Quote(name)}; to use the path of the noise d{Shorten(name)}, add a state that follows it",
            "e" => "unknown name 'e'; write exp(x) for e^x",
            _ when Names.IsInfinity(name.ToLowerInvariant())
                    || name.Equals("nan", StringComparison.OrdinalIgnoreCase) =>
                $"'{name}' is not finite; give a finite number",
            _ when Lacking.Differential(name) is { } lack => $"unknown name {Quote(name)}; {lack}",
            _ =>
                $"unknown name {Quote(name)}; {Spelling.Suggest(name, NamesFor(scope, role), HowToDeclare(name, role))}",
        };

    /// <summary>On a name before a bracket, which may start with an index.</summary>
    public static string OnCall(string name, bool isIndexed, Scope scope, Role role)
    {
        if (isIndexed)
        {
            var families = scope.StateFamilies.Concat(scope.Definitions.Stems);
            return $"unknown name {Quote(name)}; {Spelling.Suggest(name, families, "declare it under [parameters], as a list")}";
        }

        if (role == Role.Initial && name is ("N" or "U"))
        {
            return $"unknown function {Quote(name)}; write {(name == "N" ? "normal(mean, sd)" : "uniform(low, high)")}";
        }

        var known = Functions
            .Plain.Keys.Concat(Functions.Statistics.Keys)
            .Concat(Names.Forms)
            .Concat(scope.Definitions.Stems);
        var candidates = role == Role.Initial ? known.Concat(LawCalls.Arities.Keys) : known;
        var otherwise =
            role == Role.Free
                ? "write its formula out"
                : $"define it under [definitions], as in \"{Shorten(name)}(x)\" = \"...\"";
        return $"unknown function {Quote(name)}; {Lacking.Function(name) ?? Spelling.Suggest(name, candidates, otherwise)}";
    }

    /// <summary>On a name that is not among those of its family.</summary>
    public static string OnMember(string name, IEnumerable<string> family)
    {
        var members = family.ToList();
        var range =
            members.Count == 0
                ? "there is none of that name"
                : $"there are {Shorten(members[0])} to {Shorten(members[^1])}";
        return Names.Stem(name) == name
            ? $"{Quote(name)} needs an index; {range}"
            : $"{Quote(name)} is out of range; {range}";
    }

    private static string HowToDeclare(string name, Role role) =>
        role switch
        {
            Role.Free => "the names are the given states, t and pi",
            Role.Equation when name[0] == 'd' =>
                "a noise starts with dW, dB or dZ, and a parameter is declared under [parameters]",
            _ => "declare it under [parameters]",
        };

    private static string[] NamesFor(Scope scope, Role role)
    {
        string[] constants = [.. scope.Parameters.Keys, .. scope.Definitions.Stems, "pi"];
        return role switch
        {
            Role.Constant => constants,
            Role.Equation or Role.Definition => [.. constants, .. scope.States.Keys, "t", "dt", "dW", "dB"],
            _ => [.. constants, .. scope.States.Keys, "t"],
        };
    }
}
