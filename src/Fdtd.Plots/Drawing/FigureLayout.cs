using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>A panel's data area, and which of its axes carry labels.</summary>
internal sealed record PanelPlace(SKRect Area, bool LabelsX, bool LabelsY, float LeftMargin, bool EndsRow);

/// <summary>Where the parts of a figure go, in points. The height follows from the width and the panels.</summary>
internal sealed class FigureLayout
{
    public const float Edge = 8;
    public const float BarGap = 12;
    public const float BarWidth = 12;

    private const float TallestPanel = 520;
    private const float NarrowestFigure = 440;
    private const float PanelGap = 14;
    private const float HeadingRoom = 20;
    private const float BottomLabelRoom = 40;

    private readonly IReadOnlyList<Panel> panels;
    private readonly int columns;
    private readonly PanelPlace[] places;

    public FigureLayout(Figure figure, float maxWidth)
    {
        panels = figure.Panels;
        columns = Math.Min(figure.Columns, panels.Count);
        places = new PanelPlace[panels.Count];

        // Tick labels are measured for a tall panel, which has the most digits.
        float[] margins = [.. Enumerable.Range(0, columns).Select(LeftMarginOf)];
        float right = figure.ColorScale is null
            ? 14
            : BarGap + BarWidth + Panel.MarginOf(figure.ColorScale.Axis, TallestPanel);
        float taken = (2 * Edge) + margins.Sum() + ((columns - 1) * PanelGap) + right;
        float room = Math.Max(20, (maxWidth - taken) / columns);
        float panelWidth = MathF.Floor(panels.Max(panel => SizeOf(panel, room).Width));
        Width = Math.Min(maxWidth, Math.Max(NarrowestFigure, taken + (columns * panelWidth)));
        float left = MathF.Round(Edge + ((Width - taken - (columns * panelWidth)) / 2));

        float y = Edge + (figure.Title.Length > 0 ? 20 : 0) + (figure.Subtitle.Length > 0 ? 16 : 0);
        for (int first = 0; first < panels.Count; first += columns)
        {
            y = PlaceRow(first, left, y, panelWidth, margins);
        }

        Key = new Legend(figure.Key, Width - (2 * Edge));
        KeyTop = y;
        Height = y + Key.Height + Edge;
        bool hasMaps = panels.Any(panel => panel.Height is null);
        Block = places.Where((_, index) => !hasMaps || panels[index].Height is null)
            .Select(place => place.Area).Aggregate(SKRect.Union);
    }

    public float Width { get; }

    public float Height { get; }

    public IReadOnlyList<PanelPlace> Places => places;

    /// <summary>What the colour bar stands beside: the panels with equal axes, or else all of them.</summary>
    public SKRect Block { get; }

    public Legend Key { get; }

    public float KeyTop { get; }

    private static SKSize SizeOf(Panel panel, float width)
    {
        if (panel.Height is float height)
        {
            return new SKSize(width, height);
        }

        float aspect = (float)((panel.Y.Max - panel.Y.Min) / (panel.X.Max - panel.X.Min));
        width = Math.Min(width, TallestPanel / aspect);
        return new SKSize(width, width * aspect);
    }

    private bool LabelsX(int index) => index + columns >= panels.Count || panels[index + columns].X != panels[index].X;

    private bool LabelsY(int index) => index % columns == 0 || panels[index - 1].Y != panels[index].Y;

    private float LeftMarginOf(int column) => MathF.Ceiling(panels.Index()
        .Where(entry => entry.Index % columns == column && entry.Item.ShowAxes && LabelsY(entry.Index))
        .Select(entry => Panel.MarginOf(entry.Item.Y, entry.Item.Height ?? TallestPanel))
        .DefaultIfEmpty()
        .Max());

    /// <summary>Places a row whose headings start at y, and gives the y below its labels.</summary>
    private float PlaceRow(int first, float x, float y, float panelWidth, float[] margins)
    {
        int count = Math.Min(columns, panels.Count - first);
        float top = y + (panels.Skip(first).Take(count).Any(panel => panel.HasHeading) ? HeadingRoom : 6);
        for (int index = first; index < first + count; index++)
        {
            float margin = margins[index - first];
            var area = SKRect.Create(new SKPoint(x + margin, top), SizeOf(panels[index], panelWidth));
            places[index] = new PanelPlace(area, LabelsX(index), LabelsY(index), margin, index == first + count - 1);
            y = Math.Max(y, area.Bottom + (panels[index].ShowAxes && LabelsX(index) ? BottomLabelRoom : 6));
            x += margin + panelWidth + PanelGap;
        }

        return MathF.Ceiling(y);
    }
}
