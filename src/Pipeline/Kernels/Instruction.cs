namespace McCub.Kernels;

/// <summary>The instruction set of the kernels.</summary>
internal enum Code
{
    /// <summary>Row <c>Index</c> of the states.</summary>
    State,

    /// <summary>Row <c>Index</c> of the noise increments.</summary>
    Noise,

    /// <summary>Entry <c>Index</c> of the numbers that all nodes share, constants among them.</summary>
    Uniform,
    Add,
    Multiply,
    MulAdd,
    Divide,
    Sqrt,
    Abs,
    Min,
    Max,

    /// <summary><c>a &lt;= 0 ? 0 : b</c>.</summary>
    Gate,

    /// <summary>The sine. It also sets the next instruction's value, which is always the <see cref="Cos"/>.</summary>
    Sin,
    Cos,
    Exp,
    ExpM1,
    Log,
    Log1P,
    Atan,
    Erf,
    Erfc,
    NormalCdf,

    /// <summary>Delegate number <c>Index</c>.</summary>
    Call,
}

/// <summary>One operation on the values of earlier instructions. It varies if it differs from node to node.</summary>
internal sealed record Instruction(Code Code, int[] Operands, int Index, bool Varies);
