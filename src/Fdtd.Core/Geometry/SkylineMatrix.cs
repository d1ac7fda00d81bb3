using System.Runtime.CompilerServices;

namespace Fdtd.Core.Geometry;

/// <summary>
/// A small symmetric matrix and its Cholesky factor, which skips the zeros before each row's first entry.
/// </summary>
/// <remarks>Setting up a scene solves thousands of these. MathNet's dense solver would allocate for each.</remarks>
internal sealed class SkylineMatrix(int size)
{
    private readonly double[] lower = new double[size * (size + 1) / 2];
    private readonly int[] widths = new int[size];

    /// <summary>Adds to an entry on or below the diagonal.</summary>
    public void Add(int row, int column, double value)
    {
        lower[Start(row) + column] += value;
        widths[row] = Math.Max(widths[row], row - column);
    }

    public void Clear() => Array.Clear(lower);

    /// <summary>Replaces the matrix by its factor. False if it is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor()
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = lower.AsSpan(Start(i), i + 1);
            for (int j = i - widths[i]; j <= i; j++)
            {
                ReadOnlySpan<double> other = lower.AsSpan(Start(j), j + 1);
                double sum = row[j];
                for (int k = Math.Max(i - widths[i], j - widths[j]); k < j; k++)
                {
                    sum -= row[k] * other[k];
                }

                if (i == j && !(sum > 0))
                {
                    return false;
                }

                row[j] = i == j ? Math.Sqrt(sum) : sum / other[j];
            }
        }

        return true;
    }

    /// <summary>Solves in place, once the matrix has been factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> values)
    {
        for (int i = 0; i < size; i++)
        {
            for (int k = i - widths[i]; k < i; k++)
            {
                values[i] -= lower[Start(i) + k] * values[k];
            }

            values[i] /= lower[Start(i) + i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            values[i] /= lower[Start(i) + i];
            for (int k = i - widths[i]; k < i; k++)
            {
                values[k] -= lower[Start(i) + k] * values[i];
            }
        }
    }

    private static int Start(int row) => row * (row + 1) / 2;
}
