using Fdtd.Plots.Drawing;
using ScottPlot;
using Palette = Fdtd.Plots.Drawing.Palette;

namespace Fdtd.Plots.Charts;

/// <summary>A named curve. A value that is not finite leaves a gap.</summary>
internal sealed record Curve(string Label, double[] X, double[] Y, bool Markers = false);

/// <summary>Curves on common axes.</summary>
internal static class LineChart
{
    /// <summary>One panel whose axes fit the curves, with a key if there are several.</summary>
    public static Figure Of(string title, string xLabel, string yLabel, IReadOnlyList<Curve> curves, bool logX = false)
    {
        var x = Axis.Around(xLabel, curves.SelectMany(curve => curve.X), logarithmic: logX);
        var y = Axis.Around(yLabel, curves.SelectMany(curve => curve.Y), margin: 0.06);
        return new Figure(title, [PanelOf(x, y, curves)]) { Key = curves.Count > 1 ? KeyOf(curves) : [] };
    }

    public static KeyEntry[] KeyOf(IEnumerable<Curve> curves) =>
        [.. curves.Select((curve, index) => KeyEntry.Line(curve.Label, Palette.Line(index)))];

    /// <summary>A panel to stack with others in a figure. Its curves take the colours from the given one on.</summary>
    public static Panel PanelOf(Axis x, Axis y, IReadOnlyList<Curve> curves, float height = 260, int firstColor = 0) =>
        new(x, y)
        {
            Height = height,
            ShowGrid = true,
            Add = plot =>
            {
                foreach ((int index, Curve curve) in curves.Index())
                {
                    var line = plot.Add.Scatter(
                        Placed(x, curve.X), Placed(y, curve.Y), Color.FromSKColor(Palette.Line(firstColor + index)));
                    line.LineWidth = curve.X.Length > 500 ? 1 : 1.5f;
                    line.MarkerSize = curve.Markers ? 5 : 0;
                }
            },
        };

    private static double[] Placed(Axis axis, double[] values) =>
        [.. values.Select(axis.Place).Select(place => double.IsFinite(place) ? place : double.NaN)];
}
