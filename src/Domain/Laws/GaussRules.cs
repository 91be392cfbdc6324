using MathNet.Numerics.LinearAlgebra;

namespace McCub.Laws;

/// <summary>Rules that keep getting finer as points are added.</summary>
internal static class GaussRules
{
    private const int MostGaussPoints = 40;
    private const double FarthestNormalPoint = 20;

    // A polynomial that is this small shows that a rule has no more distinct points.
    private const double Vanishing = 1e-10;

    /// <summary>
    /// Gauss-Hermite. A larger Gauss rule would spend most points where there is no weight, so
    /// beyond that this is the trapezoidal rule, which for a Gaussian converges as fast.
    /// </summary>
    public static Rule Normal(int points)
    {
        if (points <= MostGaussPoints)
        {
            return Gauss(points, k => Math.Sqrt(k));
        }

        var reach = Math.Min(FarthestNormalPoint, Math.Sqrt(Math.PI * points));
        double[] x = [.. Enumerable.Range(0, points).Select(i => reach * (2 * i + 1 - points) / points)];
        return Normalised(x, Array.ConvertAll(x, z => Math.Exp(-z * z / 2)));
    }

    /// <summary>Gauss-Legendre on [0, 1], in equal panels once it is large.</summary>
    public static Rule Uniform(int points)
    {
        var panels = (points + MostGaussPoints - 1) / MostGaussPoints;
        var panel = Gauss(points / panels, k => k / Math.Sqrt(4.0 * k * k - 1));
        var nodes = Enumerable.Range(0, panels).SelectMany(p => panel.Points.Select(x => (p + (x + 1) / 2) / panels));
        var weights = Enumerable.Range(0, panels).SelectMany(_ => panel.Weights);
        return Normalised([.. nodes], [.. weights]);
    }

    /// <summary>
    /// The Gauss rule of a finer rule, by Lanczos's recurrence, and then Golub and Welsch's eigenproblem.
    /// </summary>
    public static Rule Of(Rule fine, int points)
    {
        var (centre, radius) = (fine.Mean, fine.Points.Max() - fine.Points.Min());
        var x = Vector<double>.Build.Dense(
            Array.ConvertAll(fine.Points, point => radius > 0 ? (point - centre) / radius : 0)
        );
        List<Vector<double>> basis = [Vector<double>.Build.Dense(Array.ConvertAll(fine.Weights, Math.Sqrt))];
        while (basis.Count < points)
        {
            // Once more against the whole basis, or rounding would undo its orthogonality.
            var raised = x.PointwiseMultiply(basis[^1]);
            var next = basis.Concat(basis).Aggregate(raised, (rest, known) => rest - rest.DotProduct(known) * known);
            if (!(next.L2Norm() > Vanishing * raised.L2Norm()))
            {
                break;
            }

            basis.Add(next.Normalize(2));
        }

        var jacobi = Matrix<double>.Build.Dense(basis.Count, basis.Count, (i, j) =>
            Math.Abs(i - j) > 1 ? 0 : basis[Math.Min(i, j)].PointwiseMultiply(x).DotProduct(basis[Math.Max(i, j)])
        );
        var eigen = jacobi.Evd(Symmetricity.Symmetric);
        return Normalised(
            [
                .. eigen.EigenValues.Select(z =>
                    Math.Clamp(centre + radius * z.Real, fine.Points.Min(), fine.Points.Max())
                ),
            ],
            [.. eigen.EigenVectors.Row(0).Select(share => share * share)]
        );
    }

    /// <summary>
    /// The Gauss rule of a symmetric law whose orthonormal polynomials obey x p(k) = b(k+1) p(k+1) + b(k) p(k-1).
    /// Bisection on the Sturm count and Christoffel's formula keep even the tiniest weights to full
    /// relative accuracy, which an eigenvector would not.
    /// </summary>
    private static Rule Gauss(int points, Func<int, double> recurrence)
    {
        double[] b = [0, .. Enumerable.Range(1, points).Select(recurrence)];
        var x = new double[points];
        var w = new double[points];
        for (var i = points / 2; i < points; i++)
        {
            var mirror = points - 1 - i;
            var zero = i == mirror ? 0 : PositiveZero(b, rankFromTop: points - i);
            x[mirror] = -zero;
            x[i] = zero;
            w[mirror] = w[i] = 1 / Polynomials(b, zero).SumOfSquares;
        }

        return Normalised(x, w);
    }

    /// <summary>
    /// A zero of the last polynomial, to the last bit. None is above 2 max b, by Gershgorin's theorem.
    /// </summary>
    private static double PositiveZero(double[] b, int rankFromTop)
    {
        var (low, high) = (0.0, 2 * b.Max());
        for (var middle = high / 2; low < middle && middle < high; middle = (low + high) / 2)
        {
            if (Polynomials(b, middle).ZerosAbove >= rankFromTop)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private static (int ZerosAbove, double SumOfSquares) Polynomials(double[] b, double x)
    {
        var (previous, current) = (0.0, 1.0);
        var signChanges = 0;
        var squares = 0.0;
        for (var k = 1; k < b.Length; k++)
        {
            squares += current * current;
            (previous, current) = (current, (x * current - b[k - 1] * previous) / b[k]);
            if ((previous < 0) != (current < 0))
            {
                signChanges++;
            }
        }

        return (signChanges, squares);
    }

    private static Rule Normalised(double[] points, double[] weights)
    {
        var total = weights.Sum();
        return new Rule(points, Array.ConvertAll(weights, w => w / total));
    }
}
