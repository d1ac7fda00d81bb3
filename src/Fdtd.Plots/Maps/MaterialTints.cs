using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;
using SkiaSharp;
using LegendItem = ScottPlot.LegendItem;

namespace Fdtd.Plots.Maps;

/// <summary>Colours the surfaces of a scene that has several, so that a wrong material can be seen.</summary>
internal sealed class MaterialTints
{
    /// <summary>Those of the palette that differ from a source and from a rigid wall.</summary>
    private static readonly int[] Colors = [0, 1, 3, 4, 5];

    private readonly string[] names;

    public MaterialTints(IEnumerable<CompartmentMap> maps)
    {
        string[] all =
            [.. maps.SelectMany(map => map.Outlines ?? []).Select(o => o.Surface).OfType<string>().Distinct()];
        names = all.Length > 1 ? [.. all.Where(name => name != Surface.Rigid.Name).Take(Colors.Length)] : [];
    }

    public IEnumerable<LegendItem> Legend => names.Select((name, index) => Legends.Patch(name, ColorOf(index)));

    /// <summary>The map with only the walls that are left to an <see cref="Overlay"/>.</summary>
    public CompartmentMap Untinted(CompartmentMap map) =>
        map with { Outlines = map.Outlines?.Where(outline => !names.Contains(outline.Surface)).ToArray() };

    public void Draw(Pen pen, Viewport view, CompartmentMap map)
    {
        pen.Canvas.Save();
        pen.Canvas.ClipRect(Extent.CellsOf(map).In(view));
        foreach (Outline outline in map.Outlines ?? [])
        {
            if (Array.IndexOf(names, outline.Surface) is >= 0 and int index)
            {
                using var path = new SKPath();
                path.AddPoly([.. outline.Corners.Select(view.At)], close: outline.Corners.Length > 2);
                pen.Fill(path, ColorOf(index));
                pen.Stroke(path, ColorOf(index), 1.1f);
            }
        }

        pen.Canvas.Restore();
    }

    private static SKColor ColorOf(int index) => Palette.Line(Colors[index]);
}
