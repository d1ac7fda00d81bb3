namespace Fdtd.Core.Media;

/// <summary>Levenberg-Marquardt for a few dozen parameters: (JᵀJ + μI) δ = −Jᵀr.</summary>
/// <remarks>
/// Math.NET's solvers give other coefficients in the last bits or more, so stored responses would lose their keys.
/// </remarks>
internal static class LeastSquares
{
    private const double DifferenceStep = 1e-6;

    public static double[] Minimise(Func<double[], double[]> residualsOf, double[] start, int rounds)
    {
        double[] best = start;
        double[] residuals = residualsOf(best);
        double damping = 1e-2;
        for (int round = 0; round < rounds; round++)
        {
            double cost = Dot(residuals, residuals);
            double[][] jacobian = Jacobian(residualsOf, best, residuals);
            for (; damping < 1e6; damping *= 4)
            {
                double[] trial = Step(best, jacobian, residuals, damping);
                double[] trialResiduals = residualsOf(trial);
                if (Dot(trialResiduals, trialResiduals) < cost)
                {
                    (best, residuals, damping) = (trial, trialResiduals, damping / 4);
                    break;
                }
            }

            if (Dot(residuals, residuals) > 0.995 * cost)
            {
                break;
            }
        }

        return best;
    }

    private static double[][] Jacobian(Func<double[], double[]> residualsOf, double[] at, double[] residuals)
    {
        var jacobian = new double[at.Length][];
        for (int i = 0; i < at.Length; i++)
        {
            double[] nudged = [.. at];
            nudged[i] += DifferenceStep;
            jacobian[i] = residualsOf(nudged);
            for (int r = 0; r < residuals.Length; r++)
            {
                jacobian[i][r] = (jacobian[i][r] - residuals[r]) / DifferenceStep;
            }
        }

        return jacobian;
    }

    /// <summary>Solves by Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.</summary>
    private static double[] Step(double[] from, double[][] jacobian, double[] residuals, double damping)
    {
        int n = from.Length;
        var rows = new double[n][];
        for (int i = 0; i < n; i++)
        {
            rows[i] = new double[n + 1];
            for (int j = 0; j <= n; j++)
            {
                rows[i][j] = Dot(jacobian[i], j < n ? jacobian[j] : residuals) + (i == j ? damping : 0);
            }
        }

        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int i = 0; i < n; i++)
            {
                double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
                for (int j = pivot; j <= n; j++)
                {
                    rows[i][j] -= factor * rows[pivot][j];
                }
            }
        }

        var to = new double[n];
        for (int i = 0; i < n; i++)
        {
            to[i] = from[i] - (rows[i][n] / rows[i][i]);
        }

        return to;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
