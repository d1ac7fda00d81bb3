using Fdtd.Plots.Drawing;
using ScottPlot;
using Palette = Fdtd.Plots.Drawing.Palette;

namespace Fdtd.Plots.Charts;

/// <summary>A named curve. A value that is not finite leaves a gap.</summary>
internal sealed record Curve(string Label, double[] X, double[] Y);

/// <summary>Curves on common axes.</summary>
internal static class LineChart
{
    /// <summary>A panel to stack with others in a figure. Its curves take the colours from the given one on.</summary>
    public static Panel PanelOf(Axis x, Axis y, IReadOnlyList<Curve> curves, float height = 260, int firstColor = 0) =>
        new(x, y)
        {
            Height = height,
            Add = plot =>
            {
                foreach ((int index, Curve curve) in curves.Index())
                {
                    var line = plot.Add.ScatterLine(
                        Placed(x, curve.X), Placed(y, curve.Y), Color.FromSKColor(Palette.Line(firstColor + index)));
                    line.LineWidth = curve.X.Length > 500 ? 1 : 1.5f;
                    line.LineStyle.Rounded = true;
                }
            },
        };

    private static double[] Placed(Axis axis, double[] values) =>
        [.. values.Select(axis.Coordinate).Select(place => double.IsFinite(place) ? place : double.NaN)];
}
