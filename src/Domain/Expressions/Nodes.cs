using System.Numerics;
using System.Runtime.InteropServices;

namespace McCub.Expressions;

/// <summary>
/// Hash-consing: one object for each distinct formula, held weakly so that unused ones are collected.
/// </summary>
internal static class Nodes
{
    private const int FirstSweep = 1 << 14;
    private static readonly Lock Gate = new();

    // Open addressing, at most half full. Bare handles in one array spare the collector two objects and a finaliser for
    // each node.
    private static Slot[] table = new Slot[2 * FirstSweep];
    private static int used;

    // Nearly every operation asks for these two, and -0 is 0.
    private static readonly Expr Zero = Intern(Op.Constant, 0, "", []);
    private static readonly Expr One = Intern(Op.Constant, 1, "", []);

    public static Expr Constant(double value) =>
        value switch
        {
            0 => Zero,
            1 => One,
            _ => Intern(Op.Constant, value, "", []),
        };

    public static Expr Leaf(Op op, string name) => Intern(op, 0, name, []);

    public static Expr Unary(Op op, Expr argument, double exponent = 0) => Intern(op, exponent, "", [argument]);

    public static Expr Binary(Op op, Expr left, Expr right, double width = 0) => Intern(op, width, "", [left, right]);

    private static Expr Intern(Op op, double value, string name, ImmutableArray<Expr> arguments)
    {
        var hash = Mix(Mix((long)op + name.GetHashCode()) + BitConverter.DoubleToInt64Bits(value));
        foreach (var argument in arguments)
        {
            hash = Mix(hash + argument.Id);
        }

        lock (Gate)
        {
            for (var i = FirstSlot(hash); table[i].Node.IsAllocated; i = NextSlot(i))
            {
                if (table[i].Hash == hash && table[i].Node.Target is Expr known && IsWanted(known))
                {
                    return known;
                }
            }

            if (2 * used >= table.Length)
            {
                Sweep();
            }

            var node = new Expr(op, value, name, arguments);
            Insert(new(hash, GCHandle.Alloc(node, GCHandleType.Weak)));
            return node;
        }

        // The operation fixes the number of arguments, which is at most two.
        bool IsWanted(Expr node) =>
            node.Op == op
            && node.Value.Equals(value)
            && node.Name == name
            && (arguments.IsEmpty || (node.Left == arguments[0] && node.Arguments[^1] == arguments[^1]));
    }

    private static int FirstSlot(long hash) => (int)hash & (table.Length - 1);

    private static int NextSlot(int i) => (i + 1) & (table.Length - 1);

    private static void Insert(Slot slot)
    {
        var i = FirstSlot(slot.Hash);
        while (table[i].Node.IsAllocated)
        {
            i = NextSlot(i);
        }

        table[i] = slot;
        used++;
    }

    /// <summary>Moves the living nodes to a table with room for as many again.</summary>
    private static void Sweep()
    {
        var old = table;
        var living = 0u;
        foreach (ref var slot in old.AsSpan())
        {
            if (slot.Node is { IsAllocated: true, Target: null })
            {
                slot.Node.Free();
                slot = default;
            }
            else if (slot.Node.IsAllocated)
            {
                living++;
            }
        }

        table = new Slot[Math.Max(2 * FirstSweep, BitOperations.RoundUpToPowerOf2(4 * living))];
        used = 0;
        foreach (var slot in old)
        {
            if (slot.Node.IsAllocated)
            {
                Insert(slot);
            }
        }
    }

    /// <summary>Multiplying by 2^64 over the golden ratio moves every bit up, and the shift brings them down.</summary>
    private static long Mix(long bits)
    {
        var spread = bits * unchecked((long)0x9E3779B97F4A7C15);
        return spread ^ (spread >>> 32);
    }

    private readonly record struct Slot(long Hash, GCHandle Node);
}
