namespace Fdtd.Core.Geometry;

/// <summary>
/// A band-limited point between cells (Hicks 2002): w(d) = sinc(d) · Kaiser(d / 4, β = 10), scaled to sum to 1.
/// </summary>
/// <remarks>
/// A source that crosses the cells at Mach number M leaves a tone as large as the kernel's transform at 2π (1 − M).
/// From about M = 0.05 that needs the wide sinc, which has Kaiser(d / 8, β = 13).
/// </remarks>
internal static class WindowedSinc
{
    public const int HalfWidth = 4;
    public const int Width = 2 * HalfWidth;
    public const int WideWidth = 2 * Width;

    private const int Phases = 1024;

    private static readonly double[] Table = BuildTable(Width, beta: 10);

    private static double[] WideTable => field ??= BuildTable(WideWidth, beta: 13);

    /// <summary>
    /// The weights of <see cref="Width"/> or <see cref="WideWidth"/> cells, and their rates of change with the
    /// position.
    /// </summary>
    /// <returns>The index of the first of those cells.</returns>
    public static int Spread(double position, Span<double> weights, Span<double> slopes)
    {
        int width = weights.Length;
        double[] table = width == Width ? Table : WideTable;
        double floor = Math.Floor(position);
        double phase = Math.Min((position - floor) * Phases, Phases - 1e-9);
        double between = phase - (int)phase;
        int row = (int)phase * width;
        for (int i = 0; i < width; i++)
        {
            // The table has a row to spare at each end, for central differences.
            double before = table[row + i];
            double low = table[row + width + i];
            double high = table[row + (2 * width) + i];
            double after = table[row + (3 * width) + i];
            weights[i] = low + (between * (high - low));
            slopes[i] = (((1 - between) * (high - before)) + (between * (after - low))) * Phases / 2;
        }

        return (int)floor - (width / 2) + 1;
    }

    private static double[] BuildTable(int width, double beta)
    {
        int half = width / 2;
        var table = new double[(Phases + 3) * width];
        for (int row = 0; row < Phases + 3; row++)
        {
            Span<double> weights = table.AsSpan(row * width, width);
            double sum = 0;
            for (int i = 0; i < width; i++)
            {
                double distance = i - half + 1 - ((row - 1.0) / Phases);
                double sinc = distance == 0 ? 1 : double.SinPi(distance) / (Math.PI * distance);
                double window = BesselI0(beta * beta * (1 - (distance * distance / (half * half))));
                weights[i] = sinc * window;
                sum += weights[i];
            }

            foreach (ref double weight in weights)
            {
                weight /= sum;
            }
        }

        return table;
    }

    /// <summary>I₀(x) from x², so that it carries on smoothly just past the window's ends.</summary>
    private static double BesselI0(double squared)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; k < 24; k++)
        {
            sum += term *= squared / (4 * k * k);
        }

        return sum;
    }
}
