using Fdtd.Plots.Drawing;
using ScottPlot;
using Palette = Fdtd.Plots.Drawing.Palette;

namespace Fdtd.Plots.Charts;

/// <summary>One figure. A null leaves a gap, and a doubtful one is drawn hollow.</summary>
internal readonly record struct ChartPoint(double X, double? Y, bool IsDoubtful = false);

/// <summary>Figures that belong together, with the index of their colour.</summary>
internal sealed record PointSeries(string Label, int Color, ChartPoint[] Points);

/// <summary>A few figures in each series, marked and joined by lines.</summary>
internal static class PointChart
{
    /// <summary>A legend for more series would crowd out the panels.</summary>
    private const int MaxNamed = 21;

    private static readonly (MarkerShape Filled, MarkerShape Hollow)[] Shapes =
    [
        (MarkerShape.FilledCircle, MarkerShape.OpenCircle),
        (MarkerShape.FilledSquare, MarkerShape.OpenSquare),
        (MarkerShape.FilledDiamond, MarkerShape.OpenDiamond),
    ];

    /// <summary>A logarithmic axis, with room beside the outermost bands.</summary>
    public static Axis BandAxis(string label, IEnumerable<double> hz) =>
        new(label, hz.DefaultIfEmpty(100).Min() / 1.25, hz.DefaultIfEmpty(1000).Max() * 1.25, Logarithmic: true);

    /// <summary>A panel, with a dashed line across it at <paramref name="mark"/>.</summary>
    public static Panel PanelOf(
        Axis x, Axis y, IReadOnlyList<PointSeries> series, double? mark = null, float height = 240) =>
        new(x, y)
        {
            Height = height,
            Add = plot =>
            {
                if (mark is { } value)
                {
                    plot.Add.HorizontalLine(
                        y.Coordinate(value), 1, Color.FromSKColor(Palette.FaintInk), LinePattern.DenselyDashed);
                }

                foreach (PointSeries one in series)
                {
                    Color color = Color.FromSKColor(Palette.Line(one.Color));
                    Coordinates[] places =
                        [.. one.Points.Select(point =>
                            new Coordinates(x.Coordinate(point.X), y.Coordinate(point.Y ?? double.NaN)))];
                    plot.Add.ScatterLine(places, color).LineWidth = 1.5f;
                    foreach (var (point, place) in one.Points.Zip(places).Where(pair => pair.First.Y is not null))
                    {
                        plot.Add.Marker(place, ShapeOf(one).Filled, 7, point.IsDoubtful ? Colors.White : color);
                        plot.Add.Marker(place, ShapeOf(one).Hollow, 7, color);
                    }
                }
            },
        };

    /// <summary>An entry for each series, and one for the hollow marks if there are any.</summary>
    public static IEnumerable<LegendItem> Legend(IReadOnlyList<PointSeries> series, string doubt = "")
    {
        foreach (PointSeries one in series.DistinctBy(one => one.Label).Count() <= MaxNamed ? series : [])
        {
            LegendItem item = Legends.Line(one.Label, Palette.Line(one.Color), width: 1.5f);
            item.MarkerStyle = new MarkerStyle(ShapeOf(one).Filled, 7, Color.FromSKColor(Palette.Line(one.Color)));
            yield return item;
        }

        if (series.Any(one => one.Points.Any(point => point.IsDoubtful)))
        {
            yield return new LegendItem
            {
                LabelText = doubt,
                MarkerStyle = new MarkerStyle(MarkerShape.OpenCircle, 7, Color.FromSKColor(Palette.Ink)),
            };
        }
    }

    /// <summary>The shape changes when the colours run out.</summary>
    private static (MarkerShape Filled, MarkerShape Hollow) ShapeOf(PointSeries series) =>
        Shapes[series.Color / (MaxNamed / Shapes.Length) % Shapes.Length];
}
