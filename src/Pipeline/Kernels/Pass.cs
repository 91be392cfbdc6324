namespace McCub.Kernels;

/// <summary>One loop of compiled code, and the calls of functions that follow it.</summary>
/// <param name="Values">What the loop stores: arguments of the calls, or in the last pass the results.</param>
/// <param name="Locals">What it computes on the way, from the inputs and the functions of earlier passes.</param>
/// <param name="Calls">The calls of one depth of nesting.</param>
internal sealed record Pass(List<int> Values, List<int> Locals, List<int> Calls)
{
    /// <summary>A pass for each depth of the calls, innermost first, and then one for the results.</summary>
    public static List<Pass> Of(Tape tape)
    {
        List<Pass> passes = [];
        var depths = CallDepths(tape);
        var allCalls = Enumerable.Range(0, depths.Length).Where(i => NeedsCall(tape.Instructions[i])).ToList();
        for (var depth = 1; depth <= depths.Max(); depth++)
        {
            var calls = allCalls.FindAll(call => depths[call] == depth);
            var arguments = calls.FindAll(call => !TakesState(tape, call)).ConvertAll(call => ArgumentOf(tape, call));
            passes.Add(new(arguments, tape.Needed(arguments, isLeaf: IsFunction), calls));
        }

        passes.Add(new([.. tape.Results], tape.Needed(tape.Results, isLeaf: IsFunction), Calls: []));
        return passes;
    }

    public static bool IsFunction(Instruction instruction) => NeedsCall(instruction) || instruction.Code == Code.Cos;

    public static int ArgumentOf(Tape tape, int call) => tape.Instructions[call].Operands[0];

    /// <summary>Whether a call's argument is a state, which no loop need compute.</summary>
    public static bool TakesState(Tape tape, int call) => tape.Instructions[ArgumentOf(tape, call)].Code == Code.State;

    /// <summary>A cosine needs no call of its own: it comes with its sine.</summary>
    private static bool NeedsCall(Instruction instruction) =>
        instruction.Code is Code.Sin or (>= Code.Exp and <= Code.NormalCdf);

    /// <summary>How deeply calls nest in each instruction.</summary>
    private static int[] CallDepths(Tape tape)
    {
        var depths = new int[tape.Instructions.Count];
        for (var i = 0; i < depths.Length; i++)
        {
            var instruction = tape.Instructions[i];
            var below = instruction.Operands.Select(operand => depths[operand]).DefaultIfEmpty().Max();
            depths[i] = NeedsCall(instruction) ? below + 1 : below;
        }

        return depths;
    }
}
