using System.Runtime.CompilerServices;
using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry;

/// <summary>A cell that may share in a point's weight.</summary>
/// <param name="Cell">Where its weight goes. A twin's column is past the grid's.</param>
/// <param name="Place">Its column and row in the sinc's square.</param>
/// <param name="Trust">From 0 for a cell that must get nothing, to 1 for a whole cell of air in plain view.</param>
internal readonly record struct Sample(Cell Cell, Cell Place, double Trust)
{
    /// <summary>
    /// The share of air by which the stepping multiplies its weight, so that the weight leaves it out.
    /// </summary>
    public double TurningVolume { get; init; } = 1;
}

/// <summary>Spreads a point beside a wall, where part of its sinc would fall into the wall or behind it.</summary>
/// <remarks>
/// The weights that remain get the smallest smooth correction that restores the sinc's moments up to the fourth degree,
/// as in reproducing-kernel methods. They then read any quartic field, and its gradient, as the whole sinc would. That
/// assumes nothing about the wall's slant or material, and the correction fades to 0 as the point leaves the wall.
/// </remarks>
internal static class MomentFit
{
    private const int Width = WindowedSinc.Width;
    private const int Degree = 4;
    private const int Terms = (Degree + 1) * (Degree + 2) / 2;

    /// <summary>
    /// By degree. Where too few cells are left, as in a narrow duct, the highest moments give way first.
    /// </summary>
    private static readonly double[] Slack = [1e-14, 1e-8, 1e-6, 1e-5, 1e-4];

    /// <param name="box">Gets the weights.</param>
    /// <param name="point">The point, in cells from the lower left cell of the sinc's square.</param>
    /// <param name="sinc">The weights that it would have in open air, row by row.</param>
    /// <param name="samples">The cells that it may use.</param>
    /// <param name="isRough">
    /// Whether the field jumps from cell to cell, as beside a staircase. The weights are then the smooth part alone,
    /// and of the second degree.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(
        PatchBuilder box, Point point, ReadOnlySpan<double> sinc, List<Sample> samples, bool isRough = false)
    {
        Span<double> missing = stackalloc double[Terms];
        Span<double> powers = stackalloc double[Width * Width * Terms];
        Span<double> windows = stackalloc double[Width * Width];
        for (int place = 0; place < sinc.Length; place++)
        {
            Point offset = new Point(place % Width, place / Width) - point;
            windows[place] = Window(offset.X) * Window(offset.Y);
            Monomials(0.5 * offset, powers.Slice(place * Terms, Terms));
            for (int i = 0; i < Terms; i++)
            {
                missing[i] += sinc[place] * powers[(place * Terms) + i];
            }
        }

        double kept = isRough ? 0 : 1;
        Span<double> gram = stackalloc double[Terms * Terms];
        foreach ((_, Cell at, double trust) in samples)
        {
            int place = (at.Y * Width) + at.X;
            ReadOnlySpan<double> terms = powers.Slice(place * Terms, Terms);
            for (int i = 0; i < Terms; i++)
            {
                missing[i] -= kept * trust * sinc[place] * terms[i];
                for (int j = 0; j <= i; j++)
                {
                    gram[(i * Terms) + j] += trust * windows[place] * terms[i] * terms[j];
                }
            }
        }

        Solve(gram, missing, isRough);
        foreach (Sample sample in samples)
        {
            (Cell cell, Cell at, double trust) = sample;
            int place = (at.Y * Width) + at.X;
            double correction = 0;
            for (int i = 0; i < Terms; i++)
            {
                correction += missing[i] * powers[(place * Terms) + i];
            }

            box.Add(
                cell.X, cell.Y, trust / sample.TurningVolume * ((kept * sinc[place]) + (windows[place] * correction)));
        }
    }

    /// <summary>It reaches 0 smoothly where the sinc ends, so that a moving point makes no clicks.</summary>
    private static double Window(double offset)
    {
        double parabola = Math.Max(0, 1 - (offset * offset / (WindowedSinc.HalfWidth * WindowedSinc.HalfWidth)));
        return parabola * parabola * parabola * parabola;
    }

    /// <summary>1, x, y, x², xy, y² and so on.</summary>
    private static void Monomials(Point at, Span<double> values)
    {
        values[0] = 1;
        for (int degree = 1, next = 1; degree <= Degree; degree++, next++)
        {
            for (int i = 0; i < degree; i++, next++)
            {
                values[next] = at.X * values[next - degree];
            }

            values[next] = at.Y * values[next - degree - 1];
        }
    }

    private static void Solve(ReadOnlySpan<double> gram, Span<double> values, bool isRough)
    {
        var matrix = new SkylineMatrix(Terms);
        for (int degree = 0, i = 0; degree <= Degree; degree++)
        {
            for (int end = i + degree + 1; i < end; i++)
            {
                matrix.Add(i, i, (isRough && degree > 2 ? 1 : Slack[degree]) * gram[0]);
                for (int j = 0; j <= i; j++)
                {
                    matrix.Add(i, j, gram[(i * Terms) + j]);
                }
            }
        }

        if (matrix.Factor())
        {
            matrix.Solve(values);
        }
        else
        {
            values.Clear();
        }
    }
}
