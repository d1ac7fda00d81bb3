using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Values on a regular grid, in rows from the bottom up, to be shown as colours.</summary>
internal sealed record Raster(float[] Values, int Columns)
{
    public int Rows => Values.Length / Columns;

    /// <summary>Whether two neighbouring cells, given by their indices, must not be blended when zoomed in.</summary>
    public Func<int, int, bool> AreParted { get; init; } = (_, _) => false;

    /// <summary>Draws the part of the grid that shows in an area, when all of it would cover the extent.</summary>
    public void Draw(Pen pen, SKRect extent, SKRect area, ColorScale scale)
    {
        SKRect shown = SKRect.Intersect(extent, area);
        if (shown.Width <= 0 || shown.Height <= 0)
        {
            return;
        }

        int width = Math.Max(1, (int)Math.Round(shown.Width * pen.PixelsPerPoint));
        int height = Math.Max(1, (int)Math.Round(shown.Height * pen.PixelsPerPoint));
        double perPointX = Columns / extent.Width;
        double perPointY = Rows / extent.Height;
        var across = new Sweep((shown.Left - extent.Left) * perPointX, shown.Width * perPointX / width, width, Columns);
        var down = new Sweep((extent.Bottom - shown.Top) * perPointY, -shown.Height * perPointY / height, height, Rows);
        float[] values = Math.Max(across.Step, -down.Step) < 1 ? Magnify(across, down) : Reduce(across, down);
        pen.Image(shown, width, Array.ConvertAll(values, value => scale.ColorOf(value)));
    }

    /// <summary>Bilinear interpolation, in which a cell out of reach counts as a copy of one within it.</summary>
    private float[] Magnify(Sweep across, Sweep down)
    {
        (int Cell, int Toward, float Share)[] columns = across.Nearest();
        float[] result = new float[across.Pixels * down.Pixels];
        int pixel = 0;
        foreach ((int row, int towardY, float shareY) in down.Nearest())
        {
            foreach ((int column, int towardX, float shareX) in columns)
            {
                int own = (row * Columns) + column;
                int beside = Reach(own, towardX);
                int above = Reach(own, towardY * Columns);
                int corner = beside == own ? above : above == own ? beside : Reach(beside, towardY * Columns);
                result[pixel++] = float.Lerp(
                    float.Lerp(Values[own], Values[beside], shareX),
                    float.Lerp(Values[above], Values[corner], shareX),
                    shareY);
            }
        }

        return result;
    }

    private int Reach(int cell, int step) => step == 0 || AreParted(cell, cell + step) ? cell : cell + step;

    /// <summary>A weighted mean of the cells round each pixel, so that fine waves make no moiré.</summary>
    private float[] Reduce(Sweep across, Sweep down)
    {
        (int First, float[] Weights)[] columns = across.Triangles();
        float[] result = new float[across.Pixels * down.Pixels];
        float[] row = new float[Columns];
        int pixel = 0;
        foreach ((int firstRow, float[] rowWeights) in down.Triangles())
        {
            Array.Clear(row);
            foreach ((int offset, float weight) in rowWeights.Index())
            {
                ReadOnlySpan<float> source = Values.AsSpan((firstRow + offset) * Columns, Columns);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] += weight * source[x];
                }
            }

            foreach ((int first, float[] weights) in columns)
            {
                for (int i = 0; i < weights.Length; i++)
                {
                    result[pixel] += weights[i] * row[first + i];
                }

                pixel++;
            }
        }

        return result;
    }

    /// <summary>Where the pixels along one axis fall. The start and the step are in cells.</summary>
    private readonly record struct Sweep(double Start, double Step, int Pixels, int Cells)
    {
        /// <summary>For each pixel, its cell, the way to the next nearest, and that one's share.</summary>
        public (int Cell, int Toward, float Share)[] Nearest() =>
        [
            .. from center in Centers()
               let cell = (int)Math.Round(center)
               select (cell, Math.Sign(center - cell), (float)Math.Abs(center - cell)),
        ];

        /// <summary>For each pixel, weights that reach at least a cell and at least a pixel to each side.</summary>
        public (int First, float[] Weights)[] Triangles() => [.. Centers().Select(Triangle)];

        private double[] Centers()
        {
            double[] centers = new double[Pixels];
            for (int pixel = 0; pixel < Pixels; pixel++)
            {
                centers[pixel] = Math.Clamp(Start + ((pixel + 0.5) * Step) - 0.5, 0, Cells - 1);
            }

            return centers;
        }

        private (int First, float[] Weights) Triangle(double center)
        {
            double reach = Math.Max(1, Math.Abs(Step));
            int first = Math.Max(0, (int)Math.Ceiling(center - reach));
            int last = Math.Min(Cells - 1, (int)Math.Floor(center + reach));
            double[] weights =
                [.. Enumerable.Range(first, last - first + 1).Select(i => Math.Max(0, reach - Math.Abs(i - center)))];
            double sum = weights.Sum();
            return (first, Array.ConvertAll(weights, weight => (float)(weight / sum)));
        }
    }
}
