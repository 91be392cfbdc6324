namespace McCub.Kernels;

/// <summary>A SIMD register of doubles, so that each kernel is written once for every width.</summary>
internal unsafe interface ILanes<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, ...</summary>
    static abstract V Indices { get; }

    static abstract implicit operator V(double value);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract V MulAdd(V a, V b, V c);

    /// <summary>The smaller, or NaN if either is.</summary>
    static abstract V Min(V a, V b);

    /// <summary>The larger, or NaN if either is.</summary>
    static abstract V Max(V a, V b);

    /// <summary>The larger, in one instruction. Neither may be NaN.</summary>
    static abstract V MaxOfNumbers(V a, V b);

    static abstract V Abs(V a);

    static abstract V Sqrt(V a);

    /// <summary>The value, negated in the lanes where the key's lowest bit is set.</summary>
    static abstract V NegateIfOdd(V a, V key);

    /// <summary>The power of two whose biased exponent is the key's lowest bits.</summary>
    static abstract V FromExponent(V key);

    static abstract V Log(V a);

    /// <summary>Lane by lane, <c>a &lt;= b ? then : otherwise</c>.</summary>
    static abstract V IfAtMost(V a, V b, V then, V otherwise);

    /// <summary>Whether a is at most b in every lane, which NaN never is.</summary>
    static abstract bool AllAtMost(V a, V b);

    /// <summary>The first lane in which the two are equal, or -1.</summary>
    static abstract int FirstEqual(V a, V b);

    static abstract double Sum(V a);

    /// <summary>The largest lane. None may be NaN.</summary>
    static abstract double Largest(V a);

    /// <summary>Writes the lanes of positive key side by side, and counts them. It may write a whole vector.</summary>
    static abstract int Pack(V values, V keys, double* target);
}
