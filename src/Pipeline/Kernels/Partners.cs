namespace McCub.Kernels;

/// <summary>The nodes over which a pair mean is summed. Whoever hands them to a kernel keeps them pinned.</summary>
internal readonly unsafe struct Partners(double* coordinates, int stride, double* weights, int count, double mass)
{
    public int Count => count;

    public double Coordinate(int state, int partner) => coordinates[(long)state * stride + partner];

    /// <summary>A partner's share of their weight.</summary>
    public double Share(int partner) => weights[partner] / mass;
}
