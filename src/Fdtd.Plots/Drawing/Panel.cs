using ScottPlot;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>One pair of axes and what is drawn between them.</summary>
internal sealed record Panel(Axis X, Axis Y)
{
    /// <summary>Written above the panel: on the left, or in the middle if it has no axes.</summary>
    public string Title { get; init; } = "";

    /// <summary>Written above the panel, on the right.</summary>
    public string Note { get; init; } = "";

    /// <summary>In points; null makes a unit as long on one axis as on the other.</summary>
    public float? Height { get; init; }

    public bool ShowAxes { get; init; } = true;

    /// <summary>Adds ScottPlot's own content over a grid, in the terms of <see cref="Axis.Coordinate"/>.</summary>
    public Action<Plot>? Add { get; init; }

    /// <summary>Draws over that content. It is called at each rendering, so a panel need not hold its data.</summary>
    public Action<Pen, Viewport>? Draw { get; init; }

    public void Render(Pen pen, PanelPlace place)
    {
        SKRect area = place.Area;
        pen.Plot(area, plot =>
        {
            plot.Axes.Frameless(!ShowAxes);
            plot.Grid.IsVisible = ShowAxes && Add is not null;
            Add?.Invoke(plot);
            plot.Add.Plottable(new Layer(() => Draw?.Invoke(pen, new Viewport(area, X, Y))));
            X.ApplyTo(plot.Axes.Bottom, area.Width, place.LabelsX);
            Y.ApplyTo(plot.Axes.Left, area.Height, place.LabelsY);
            plot.Axes.Left.MinimumSize = place.LeftMargin;
        });

        const float Size = Typefaces.LabelSize;
        string note = Typefaces.Fit(Note, Size, area.Width);
        string title = Typefaces.Fit(Title, Size, area.Width - Typefaces.WidthOf(note + " ", Size), bold: true);
        float align = ShowAxes ? 0 : 0.5f;
        pen.Text(title, new SKPoint(area.Left + (align * area.Width), area.Top - 6), Size, Palette.Ink, align, true);
        pen.Text(note, new SKPoint(area.Right, area.Top - 6), Size, Palette.Ink, align: 1);
    }

    /// <summary>Lets our own drawing take its turn among a plot's contents, clipped to the data area.</summary>
    private sealed class Layer(Action draw) : ScottPlot.Plottables.Marker
    {
        public override void Render(RenderPack rp) => draw();
    }
}
