using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;
using SkiaSharp;

namespace Fdtd.Plots.Maps;

/// <summary>Pictures of one compartment's frames, all on one colour scale.</summary>
internal sealed class FieldPictures(FieldSeries series, FieldStyle style, ColorScale? sharedScale = null)
{
    private readonly Overlay overlay = new(series.Map, onDark: style.Decibels);
    private readonly Extent extent = style.ExtentOf(series.Map);
    private readonly Func<double, string> clock = Captions.Clock(series.TimesSeconds);

    public FieldSeries Series => series;

    public ColorScale Scale { get; } = sharedScale ?? style.ScaleFor([series]);

    public IReadOnlyList<KeyEntry> Key => [.. overlay.KeyFor(extent)];

    /// <summary>The colours of the field and of what is drawn over it.</summary>
    public IEnumerable<SKColor> Colors => Scale.Colors.Concat(overlay.Colors);

    /// <summary>A map of root-mean-square pressure in decibels, from the mean of its square.</summary>
    public static Figure Rms(string title, string subtitle, CompartmentMap map, float[] meanSquare, FieldStyle style)
    {
        style = style with { Decibels = true };
        var series = FieldSeries.Of(map, [new Snapshot(0, [], Array.ConvertAll(meanSquare, MathF.Sqrt))]);
        var pictures = new FieldPictures(series, style, style.ScaleFor([series], "RMS pressure (dB)"));
        return new Figure(title, [pictures.PanelOf(0) with { Note = "" }])
        {
            Subtitle = subtitle,
            ColorScale = pictures.Scale,
            Key = [.. pictures.overlay.KeyFor(pictures.extent, withSources: false)],
        };
    }

    public Figure Snapshot(string title, int frame) => new(title, [PanelOf(frame)]) { ColorScale = Scale, Key = Key };

    /// <summary>Every frame on one page, in rows.</summary>
    public Figure Sheet(string title, int? columns = null) =>
        new(title, [.. Enumerable.Range(0, series.Count).Select(PanelOf)])
        {
            Columns = columns ?? series.Count switch { <= 4 => 2, <= 12 => 3, <= 24 => 4, _ => 6 },
            ColorScale = Scale,
            Key = Key,
        };

    /// <summary>A panel that reads its frame only while it is drawn.</summary>
    public Panel PanelOf(int index) => new(extent.X, extent.Y)
    {
        Note = clock(series.TimesSeconds[index]),
        Draw = (pen, view) =>
        {
            Snapshot frame = series.Read(index);
            SKRect cells = Overlay.RectangleOf(view, Extent.CellsOf(series.Map));
            FieldRaster.Of(series.Map, frame.Pressure, squared: style.Decibels).Draw(pen, cells, view.Area, Scale);
            overlay.Draw(pen, view, frame.RotorAnglesRadians is [] ? null : frame.RotorAnglesRadians);
        },
    };
}
