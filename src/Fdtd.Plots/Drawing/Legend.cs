using SkiaSharp;

namespace Fdtd.Plots.Drawing;

/// <summary>A symbol, drawn about a given centre within 18 by 12 points, and what it stands for.</summary>
internal sealed record KeyEntry(string Label, Action<Pen, SKPoint> Symbol)
{
    public static KeyEntry Line(string label, SKColor color, float dash = 0, float width = 2) =>
        new(label, (pen, at) => pen.Line(at - new SKSize(9, 0), at + new SKSize(9, 0), color, width, dash));

    public static KeyEntry Patch(string label, SKColor color) =>
        new(label, (pen, at) => pen.Fill(SKRect.Create(at.X - 8, at.Y - 5, 16, 10), color));
}

/// <summary>The legend, in centred rows under the panels, where it hides no data.</summary>
internal sealed class Legend
{
    private const float RowHeight = 17;
    private const float SymbolRoom = 24;
    private const float Gap = 16;

    private readonly List<List<KeyEntry>> rows = [];

    public Legend(IEnumerable<KeyEntry> entries, float width)
    {
        foreach (KeyEntry whole in entries)
        {
            KeyEntry entry = whole with { Label = Typefaces.Fit(whole.Label, Panel.TickSize, width - SymbolRoom) };
            if (rows.Count == 0 || rows[^1].Sum(WidthOf) + WidthOf(entry) - Gap > width)
            {
                rows.Add([]);
            }

            rows[^1].Add(entry);
        }
    }

    public float Height => rows.Count * RowHeight;

    public void Render(Pen pen, float middle, float top)
    {
        foreach ((int index, List<KeyEntry> row) in rows.Index())
        {
            var at = new SKPoint(middle - ((row.Sum(WidthOf) - Gap) / 2), top + ((index + 0.5f) * RowHeight));
            foreach (KeyEntry entry in row)
            {
                entry.Symbol(pen, at + new SKSize(9, 0));
                pen.Text(entry.Label, at + new SKSize(SymbolRoom, 4), Panel.TickSize, Palette.Ink);
                at.X += WidthOf(entry);
            }
        }
    }

    private static float WidthOf(KeyEntry entry) => SymbolRoom + Typefaces.WidthOf(entry.Label, Panel.TickSize) + Gap;
}
