using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>One pair of axes and what is drawn between them.</summary>
internal sealed record Panel(Axis X, Axis Y)
{
    public const float TickSize = 11;
    public const float LabelSize = 12;

    /// <summary>Written above the panel: on the left, or in the middle if it has no axes.</summary>
    public string Title { get; init; } = "";

    /// <summary>Written above the panel, on the right.</summary>
    public string Note { get; init; } = "";

    /// <summary>In points; null makes a unit as long on one axis as on the other.</summary>
    public float? Height { get; init; }

    public bool ShowGrid { get; init; }

    public bool ShowAxes { get; init; } = true;

    /// <summary>
    /// Adds ScottPlot's own kinds of content, in the coordinates that <see cref="Axis.Place"/> gives.
    /// </summary>
    public Action<Plot>? Add { get; init; }

    /// <summary>Draws over that content. It is called at each rendering, so a panel need not hold its data.</summary>
    public Action<Pen, Viewport>? Draw { get; init; }

    public bool HasHeading => Title.Length + Note.Length > 0;

    /// <summary>The room that the labels of an upright axis take beside a panel of that height.</summary>
    public static float MarginOf(Axis axis, float height) =>
        27 + UprightTicks(axis, height).Select(tick => Typefaces.WidthOf(tick.Label, TickSize)).DefaultIfEmpty().Max();

    public static Tick[] UprightTicks(Axis axis, float height) => axis.Ticks(Math.Min(height / 22, 10));

    public void Render(Pen pen, PanelPlace place)
    {
        SKRect area = place.Area;
        using var plot = new Plot();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;

        // ScottPlot draws again when limits have changed, as they have the first time: text would be doubled.
        plot.RenderManager.RenderFinished += (_, _) => plot.RenderManager.EnableRendering = false;
        plot.Grid.IsVisible = ShowGrid;
        plot.Grid.MajorLineColor = Color.FromSKColor(Palette.GridLine);
        plot.Layout.Fixed(new PixelPadding(0));
        Add?.Invoke(plot);
        if (Draw is not null)
        {
            plot.Add.Plottable(new Layer(() => Draw(pen, new Viewport(area, X, Y))));
        }

        plot.Axes.SetLimits(X.Place(X.Min), X.Place(X.Max), Y.Place(Y.Min), Y.Place(Y.Max));
        Style(plot.Axes.Bottom, LevelTicks(place), place.LabelsX);
        Style(plot.Axes.Left, UprightTicks(Y, area.Height), place.LabelsY);
        Style(plot.Axes.Top, [], labelled: false);
        Style(plot.Axes.Right, [], labelled: false);
        plot.Render(pen.Canvas, new PixelRect(area.Left, area.Right, area.Bottom, area.Top));
        WriteLabels(pen, place);
    }

    /// <summary>Writes the name of an upright axis, reading upward, with its baseline at x.</summary>
    public static void WriteUpright(Pen pen, string label, float x, SKRect area)
    {
        pen.Canvas.Save();
        pen.Canvas.RotateDegrees(-90, x, area.MidY);
        pen.Text(label, new SKPoint(x, area.MidY), LabelSize, Palette.Ink, align: 0.5f);
        pen.Canvas.Restore();
    }

    /// <summary>A label that would reach into the next panel's first is left out.</summary>
    private Tick[] LevelTicks(PanelPlace place)
    {
        const float MaxOverhang = 4;
        var view = new Viewport(place.Area, new Axis("", X.Place(X.Min), X.Place(X.Max)), Y);
        bool Fits(Tick tick) => place.EndsRow
            || view.At(tick.Position, Y.Min).X + (Typefaces.WidthOf(tick.Label, TickSize) / 2)
                < place.Area.Right + MaxOverhang;
        return Array.ConvertAll(
            X.Ticks(Math.Min(place.Area.Width / 46, 11)), tick => Fits(tick) ? tick : Tick.Major(tick.Position, ""));
    }

    private void Style(IAxis axis, Tick[] ticks, bool labelled)
    {
        var ink = Color.FromSKColor(Palette.Ink);
        axis.IsVisible = ShowAxes;
        axis.TickGenerator = new NumericManual(
            [.. ticks.Select(tick => new Tick(tick.Position, labelled ? tick.Label : "", tick.IsMajor))]);
        Typefaces.Apply(axis.TickLabelStyle, TickSize);
        axis.TickLabelStyle.ForeColor = ink;
        axis.FrameLineStyle.Color = axis.MajorTickStyle.Color = axis.MinorTickStyle.Color = ink;
        axis.FrameLineStyle.AntiAlias = axis.MajorTickStyle.AntiAlias = axis.MinorTickStyle.AntiAlias = true;
        axis.FrameLineStyle.Hairline = axis.MajorTickStyle.Hairline = axis.MinorTickStyle.Hairline = false;
    }

    private void WriteLabels(Pen pen, PanelPlace place)
    {
        SKRect area = place.Area;
        string note = Typefaces.Fit(Note, LabelSize, area.Width);
        string title = Typefaces.Fit(Title, LabelSize, area.Width - Typefaces.WidthOf(note + " ", LabelSize), true);
        float align = ShowAxes ? 0 : 0.5f;
        var anchor = new SKPoint(area.Left + (align * area.Width), area.Top - 6);
        pen.Text(title, anchor, LabelSize, Palette.Ink, align, bold: true);
        pen.Text(note, new SKPoint(area.Right, area.Top - 6), LabelSize, Palette.Ink, align: 1);
        if (ShowAxes && place.LabelsX)
        {
            pen.Text(X.Label, new SKPoint(area.MidX, area.Bottom + 34), LabelSize, Palette.Ink, align: 0.5f);
        }

        if (ShowAxes && place.LabelsY)
        {
            WriteUpright(pen, Y.Label, area.Left - place.LeftMargin + 12, area);
        }
    }
}
