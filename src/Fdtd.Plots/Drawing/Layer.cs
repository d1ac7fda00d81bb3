using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>The data area of a panel: where it lies in points, and the values at its edges.</summary>
internal sealed record Viewport(SKRect Area, Axis X, Axis Y)
{
    public float PointsPerUnit => (float)(Area.Width / (X.Max - X.Min));

    public SKPoint At(double x, double y) =>
        new((float)(Area.Left + (Area.Width * Share(X, x))), (float)(Area.Bottom - (Area.Height * Share(Y, y))));

    private static double Share(Axis axis, double value) =>
        (axis.Place(value) - axis.Place(axis.Min)) / (axis.Place(axis.Max) - axis.Place(axis.Min));
}

/// <summary>Lets our own drawing take its turn among a plot's contents, clipped to the data area.</summary>
internal sealed class Layer(Action draw) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp) => draw();
}
