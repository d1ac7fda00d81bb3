using Fdtd.Core.Description;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>The data area of a panel: where it lies in points, and the values at its edges.</summary>
internal sealed record Viewport(SKRect Area, Axis X, Axis Y)
{
    public float PointsPerUnit => (float)(Area.Width / (X.Max - X.Min));

    public SKPoint At(Point at) => new(
        (float)(Area.Left + (Area.Width * Share(X, at.X))), (float)(Area.Bottom - (Area.Height * Share(Y, at.Y))));

    /// <summary>The rectangle with these lower left and upper right corners.</summary>
    public SKRect Between(Point low, Point high) => new(At(low).X, At(high).Y, At(high).X, At(low).Y);

    private static double Share(Axis axis, double value) =>
        (axis.Coordinate(value) - axis.Coordinate(axis.Min)) / (axis.Coordinate(axis.Max) - axis.Coordinate(axis.Min));
}
