namespace McCub.Text;

/// <summary>What a formula is for, which decides the names that it may use.</summary>
internal enum Role
{
    /// <summary>A parameter, a subscript or a correlation: a formula of parameters.</summary>
    Constant,

    /// <summary>A formula of parameters, laws and other states.</summary>
    Initial,

    /// <summary>Anything. It is checked where it is used.</summary>
    Definition,
    Equation,
    Output,

    /// <summary>A formula on its own, in states, time and expectations.</summary>
    Free,
}
