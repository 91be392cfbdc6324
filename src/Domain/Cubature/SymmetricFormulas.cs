namespace McCub;

/// <summary>The formulas for few noises: orbits of a few paths under a group.</summary>
internal static class SymmetricFormulas
{
    /// <summary>Three paths, which end at the nodes of the three-point Gauss-Hermite rule.</summary>
    public static CubaturePath[] Degree5OneNoise()
    {
        var (a, b) = (Math.Sqrt(3) * (4 - Math.Sqrt(22)) / 6, Math.Sqrt(3) * (Math.Sqrt(22) - 1) / 3);
        return [CubaturePath.Zero(2.0 / 3, noises: 1), .. Symmetry.Sign.Orbit(CubaturePath.Even(1.0 / 6, [a], [b], [a]))];
    }

    /// <summary>Thirteen paths, which end at the centre and, in pairs, at the corners of a hexagon.</summary>
    public static CubaturePath[] Degree5TwoNoises() =>
    [
        CubaturePath.Zero(0.5, noises: 2),
        .. Symmetry.Polygon(6).Orbit(CubaturePath.Even(1.0 / 24, [-0.12255928134083821, 0.04082924783081261], [2.2451185626816765, -0.7479360290173601], [-0.12255928134083821, 0.7071067811865476])),
    ];
}
