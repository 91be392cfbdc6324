using MathNet.Numerics.LinearAlgebra;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>Small linear systems, by a Taylor series over a short step that is then doubled.</summary>
internal static class LinearFlow
{
    private const int Terms = 20;

    /// <summary>The matrix with these rows.</summary>
    public static Matrix<double> Rows(params double[][] rows) => CreateMatrix.DenseOfRowArrays(rows);

    /// <summary>The solution of y' = A y at the horizon.</summary>
    public static Vector<double> Solve(Matrix<double> a, double[] start, double horizon)
    {
        var y = CreateVector.DenseOfArray(start);
        return y + Over(horizon, a, 0 * a).Change * y;
    }

    /// <summary>The covariance of dx = A x dt + diag(noises) dW at the horizon, started at a point.</summary>
    public static Matrix<double> Covariance(Matrix<double> a, double[] noises, double horizon)
    {
        var diffusion = CreateMatrix.DenseOfDiagonalArray([.. noises.Select(sigma => sigma * sigma)]);
        return Over(horizon, a, diffusion).Covariance;
    }

    private static Transition Over(double time, Matrix<double> a, Matrix<double> diffusion) =>
        time * a.FrobeniusNorm() > 0.25 ? Over(time / 2, a, diffusion).Doubled() : Taylor(time, a, diffusion);

    /// <summary>Both series by Horner's rule. The covariance solves C' = A C + C A' + diffusion.</summary>
    private static Transition Taylor(double time, Matrix<double> a, Matrix<double> diffusion) =>
        Enumerable
            .Range(1, Terms)
            .Reverse()
            .Aggregate(new Transition(0 * a, 0 * a), (inner, n) =>
                new(
                    time / n * (a + a * inner.Change),
                    time / n * (diffusion + a * inner.Covariance + inner.Covariance * a.Transpose())
                )
            );

    /// <summary>The change is exp(A t) - I, which keeps the digits of a slow mode beside a fast one.</summary>
    private sealed record Transition(Matrix<double> Change, Matrix<double> Covariance)
    {
        public Transition Doubled()
        {
            var flow = Change + CreateMatrix.DenseIdentity<double>(Change.RowCount);
            return new(2 * Change + Change * Change, Covariance + flow * Covariance * flow.Transpose());
        }
    }
}
