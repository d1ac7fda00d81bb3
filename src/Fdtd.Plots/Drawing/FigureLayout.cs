using ScottPlot;
using ScottPlot.AxisPanels;
using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>A panel's data area, and which of its axes carry labels.</summary>
internal sealed record PanelPlace(SKRect Area, bool LabelsX, bool LabelsY, float LeftMargin);

/// <summary>Where the panels of a figure go, in points. The height follows from the width and the panels.</summary>
/// <remarks>
/// ScottPlot measures the labels. Its Multiplot cannot make the grid: it divides a page of a given height, and so keeps
/// no map at its true proportions.
/// </remarks>
internal sealed class FigureLayout
{
    public const float Margin = 8;
    public const float Gap = 14;
    public const float BarWidth = 12;
    public const float MaxPanelHeight = 520;

    private const float MinWidth = 440;
    private const float HeadingHeight = 20;

    public FigureLayout(Figure figure, float maxWidth)
    {
        IReadOnlyList<Panel> panels = figure.Panels;
        int columns = Math.Min(figure.Columns, panels.Count);
        bool LabelsX(int i) => panels[i].ShowAxes && panels.ElementAtOrDefault(i + columns)?.X != panels[i].X;
        bool LabelsY(int i) => panels[i].ShowAxes && (i % columns == 0 || panels[i - 1].Y != panels[i].Y);

        // A map's height is not known yet, so its labels are measured for a tall panel, which has the most digits.
        float[] margins =
        [
            .. Enumerable.Range(0, panels.Count).GroupBy(i => i % columns).Select(column => column.Max(
                i => panels[i].Y.ApplyTo(new LeftAxis(), panels[i].Height ?? MaxPanelHeight, LabelsY(i)))),
        ];
        float bar = BarWidth + figure.ColorScale?.Axis.ApplyTo(new RightAxis(), MaxPanelHeight) ?? 0;

        // The last label of one panel and the first of the next must both fit in the gap.
        float gap = Math.Max(Gap, 4 + panels.Select(panel => panel.X).Distinct()
            .SelectMany(axis => axis.Ticks(Edge.Bottom, maxWidth / columns))
            .Max(tick => MathF.Ceiling(Typefaces.WidthOf(tick.Label, Typefaces.SmallSize))));
        float taken = (2 * Margin) + margins.Sum() + ((columns - 1) * gap) + Gap + bar;
        float width = MathF.Floor(panels.Max(panel => SizeOf(panel, Math.Max(20, (maxWidth - taken) / columns)).Width));
        Width = Math.Min(maxWidth, Math.Max(MinWidth, taken + (columns * width)));
        float left = MathF.Round(Margin + ((Width - taken - (columns * width)) / 2));

        float y = Margin + (figure.Title.Length > 0 ? 20 : 0) + (figure.Subtitle.Length > 0 ? 16 : 0);
        foreach (int[] row in Enumerable.Range(0, panels.Count).Chunk(columns))
        {
            float x = left, top = y + (row.Any(i => panels[i].Title + panels[i].Note != "") ? HeadingHeight : 6);
            foreach ((int i, float margin) in row.Zip(margins))
            {
                var area = SKRect.Create(new SKPoint(x + margin, top), SizeOf(panels[i], width));
                Places.Add(new PanelPlace(area, LabelsX(i), LabelsY(i), margin));
                float labels = panels[i].X.ApplyTo(new BottomAxis(), width, LabelsX(i));
                y = Math.Max(y, MathF.Ceiling(area.Bottom) + Math.Max(6, labels + 2));
                x += margin + width + gap;
            }
        }

        using var paint = Paint.NewDisposablePaint();
        LegendArea = new PixelRect(Margin, Width - Margin, y + 10_000, y);
        Legend = Legends.Of(figure.Legend, LegendArea.Width);
        Height = y + (figure.Legend is [] ? 0 : Legend.GetLayout(LegendArea.Size, paint).LegendRect.Height) + Margin;
    }

    public float Width { get; }

    public float Height { get; }

    public List<PanelPlace> Places { get; } = [];

    public Legend Legend { get; }

    /// <summary>Under the panels, where the legend hides no data.</summary>
    public PixelRect LegendArea { get; }

    private static SKSize SizeOf(Panel panel, float width)
    {
        float aspect = (float)((panel.Y.Max - panel.Y.Min) / (panel.X.Max - panel.X.Min));
        float mapWidth = Math.Min(width, MaxPanelHeight / aspect);
        return panel.Height is float height ? new SKSize(width, height) : new SKSize(mapWidth, mapWidth * aspect);
    }
}
