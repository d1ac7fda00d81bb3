using Fdtd.Core.Description;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Values on a regular grid, in rows from the bottom up, to be shown as colours.</summary>
/// <remarks>ScottPlot's heatmap blends colours and not values, and would smear sound through a wall.</remarks>
internal sealed record Raster(float[] Values, int Columns)
{
    public int Rows => Values.Length / Columns;

    /// <summary>
    /// For a square between four centres, by its lower left cell: whether a cell counts for a point in that square.
    /// Both are given in cells. Where this is null, all four count.
    /// </summary>
    public Func<Point, Point, bool>?[]? Reaches { get; init; }

    /// <summary>Draws the part of the grid that shows in an area, when all of it would cover the extent.</summary>
    public void Draw(Pen pen, SKRect extent, SKRect area, ColorScale scale)
    {
        SKRect shown = SKRect.Intersect(extent, area);
        int width = Math.Max(1, (int)Math.Round(shown.Width * pen.PixelsPerPoint));
        int height = Math.Max(1, (int)Math.Round(shown.Height * pen.PixelsPerPoint));
        double ColumnAt(float x) => (Math.Clamp((x - extent.Left) / extent.Width, 0, 1) * Columns) - 0.5;
        double RowAt(float y) => (Math.Clamp((extent.Bottom - y) / extent.Height, 0, 1) * Rows) - 0.5;
        double[][] across = SamplePlaces(ColumnAt(shown.Left), ColumnAt(shown.Right), width);
        var pixels = new SKColor[width * height];
        int pixel = 0;
        foreach (double[] ys in SamplePlaces(RowAt(shown.Top), RowAt(shown.Bottom), height))
        {
            foreach (double[] xs in across)
            {
                double sum = 0;
                foreach (double y in ys)
                {
                    foreach (double x in xs)
                    {
                        sum += ValueAt(new Point(x, y), Reaches?[((int)y * Columns) + (int)x]);
                    }
                }

                pixels[pixel++] = scale.ColorOf(sum / (xs.Length * ys.Length));
            }
        }

        pen.Image(shown, width, pixels);
    }

    /// <summary>For each pixel, places at most a cell apart. Their mean keeps fine waves from making moiré.</summary>
    private static double[][] SamplePlaces(double from, double to, int pixels)
    {
        int each = Math.Max(1, (int)Math.Ceiling(Math.Abs(to - from) / pixels));
        int count = pixels * each;
        return [.. Enumerable.Range(0, count).Select(i => double.Lerp(from, to, (i + 0.5) / count)).Chunk(each)];
    }

    /// <summary>Bilinear interpolation among those of the four nearest cells that reach the point, or all.</summary>
    private double ValueAt(Point at, Func<Point, Point, bool>? reaches)
    {
        double sum = 0, weights = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            var cell = new Point(Math.Floor(at.X) + (corner & 1), Math.Floor(at.Y) + (corner >> 1));
            int index = ((int)cell.Y * Columns) + (int)cell.X;
            bool isOnGrid = cell.X >= 0 && cell.X < Columns && index >= 0 && index < Values.Length;
            if (isOnGrid && reaches?.Invoke(cell, at) != false)
            {
                double weight = (1 - Math.Abs(at.X - cell.X)) * (1 - Math.Abs(at.Y - cell.Y));
                (sum, weights) = (sum + (weight * Values[index]), weights + weight);
            }
        }

        return weights > 0 || reaches is null ? sum / weights : ValueAt(at, null);
    }
}
