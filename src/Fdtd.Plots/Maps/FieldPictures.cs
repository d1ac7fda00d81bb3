using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;
using SkiaSharp;
using LegendItem = ScottPlot.LegendItem;

namespace Fdtd.Plots.Maps;

/// <summary>Pictures of one compartment's frames, all on one colour scale.</summary>
internal sealed class FieldPictures(FieldSeries series, FieldStyle style, ColorScale? sharedScale = null)
{
    private readonly Overlay overlay = new(series.Map, onDark: style.Decibels);
    private readonly FieldRaster raster = new(series.Map);
    private readonly Extent extent = style.ExtentOf(series.Map);
    private readonly Func<double, string> clock = Captions.Clock(series.TimesSeconds);

    public FieldSeries Series => series;

    public ColorScale Scale { get; } = sharedScale ?? style.ScaleFor([series]);

    public IEnumerable<LegendItem> Legend => overlay.LegendFor(extent);

    /// <summary>The colours of the field and of what is drawn over it.</summary>
    public IEnumerable<SKColor> Colors => Scale.Colors.Concat(overlay.Colors);

    /// <summary>A map of RMS pressure in decibels, from a snapshot that holds the mean of its square.</summary>
    public static Figure Rms(string title, string subtitle, CompartmentMap map, Snapshot meanSquare, FieldStyle style)
    {
        style = style with { Decibels = true };
        float[] rms = Array.ConvertAll(meanSquare.Pressure, MathF.Sqrt);
        var series = FieldSeries.Of(map, [meanSquare with { Pressure = rms }]);
        var pictures = new FieldPictures(series, style, style.ScaleFor([series], "RMS pressure"));
        Panel panel = pictures.PanelOf(0);
        Panel noted = panel with { Note = $"Sources at {panel.Note}" };
        return pictures.FigureOf(title, [noted]) with { Subtitle = subtitle };
    }

    public Figure Snapshot(string title, int frame) => FigureOf(title, [PanelOf(frame)]);

    /// <summary>Every frame on one page, in rows.</summary>
    public Figure Sheet(string title, int? columns = null) =>
        FigureOf(title, [.. Enumerable.Range(0, series.Count).Select(PanelOf)]) with
        {
            Columns = columns ?? series.Count switch { <= 4 => 2, <= 12 => 3, <= 24 => 4, _ => 6 },
        };

    /// <summary>A panel that reads its frame only while it is drawn.</summary>
    public Panel PanelOf(int index) => new(extent.X, extent.Y)
    {
        Note = clock(series.TimesSeconds[index]) + (series.Map.Field == SoundField.Scattered ? ", scattered" : ""),
        Draw = (pen, view) =>
        {
            Snapshot frame = series.Read(index);
            SKRect cells = Extent.CellsOf(series.Map).In(view);
            raster.Of(frame.Pressure, squared: style.Decibels).Draw(pen, cells, view.Area, Scale);
            overlay.Draw(pen, view, frame.RotorAnglesRadians, frame.Seconds);
        },
    };

    private Figure FigureOf(string title, Panel[] panels) =>
        new(title, panels) { ColorScale = Scale, Legend = [.. Legend] };
}
