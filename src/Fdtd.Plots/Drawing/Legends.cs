using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>Makes ScottPlot's legend, and the kinds of entry that it holds.</summary>
internal static class Legends
{
    public static LegendItem Line(string label, SKColor color, float dash = 0, float width = 2) => new()
    {
        LabelText = label,
        LineStyle = new(width, Color.FromSKColor(color), new LinePattern(dash > 0 ? [dash, 0.7f * dash] : [], 0, "")),
    };

    public static LegendItem Patch(string label, SKColor color) =>
        new() { LabelText = label, FillColor = Color.FromSKColor(color) };

    /// <summary>An entry whose symbol is drawn about the given centre.</summary>
    public static LegendItem Symbol(string label, Action<Pen, SKPoint> draw) =>
        new() { LabelText = label, MarkerStyle = { CustomRenderer = new Marker(draw) } };

    /// <summary>A legend in rows, with no frame, and with each label once.</summary>
    public static Legend Of(IEnumerable<LegendItem> items, float widthPoints)
    {
        var legend = new Legend(null!)
        {
            ManualItems = [.. items.DistinctBy(item => item.LabelText)],
            DisplayPlottableLegendItems = false,
            Orientation = Orientation.Horizontal,
            TightHorizontalWrapping = true,
            Padding = new PixelPadding(0),
            InterItemPadding = new PixelPadding(0, 16, 4, 0),
            OutlineWidth = 0,
            ShadowColor = Colors.Transparent,
        };
        float room = widthPoints - legend.SymbolWidth - legend.SymbolPadding;
        foreach (LabelStyle label in legend.ManualItems.Select(item => item.LabelStyle))
        {
            Typefaces.Apply(label, Typefaces.SmallSize).Text = Typefaces.Fit(label.Text, Typefaces.SmallSize, room);
        }

        return legend;
    }

    private sealed class Marker(Action<Pen, SKPoint> draw) : IMarker
    {
        public void Render(SKCanvas canvas, Paint paint, Pixel center, float size, MarkerStyle markerStyle) =>
            draw(new Pen(canvas, 1), center.ToSKPoint());
    }
}
