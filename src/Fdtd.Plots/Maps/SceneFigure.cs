using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Maps;

/// <summary>A scene before it runs: a panel for each compartment, with the rotors at their start.</summary>
internal static class SceneFigure
{
    public static Figure Of(string title, IReadOnlyList<CompartmentMap> maps, Extent? zoom = null)
    {
        var tints = new MaterialTints(maps);
        Overlay[] overlays = [.. maps.Select(map => new Overlay(tints.Untinted(map), onDark: false))];

        // Compartments lie one above another, so they are drawn to one scale.
        Extent all = maps.Select(Extent.CellsOf).Aggregate((a, b) => a.Union(b));
        Extent extent = zoom ?? all.Grown(0.015 * (all.High - all.Low).Length);
        Panel PanelOf(CompartmentMap map, int index) => new(extent.X, extent.Y)
        {
            Title = maps.Count > 1 ? map.Name : "",
            Note = $"{map.Nx} × {map.Ny} cells of {1000 * map.SpacingMetres:0.#} mm, {Captions.Of(map.Boundary)}",
            Draw = (pen, view) =>
            {
                tints.Draw(pen, view, map);
                overlays[index].Draw(pen, view, [.. map.Rotors.Select(r => r.StartAngleRadians)], seconds: 0);
            },
        };
        return new Figure(title, [.. maps.Select(PanelOf)])
        {
            Columns = 2,
            Legend = [.. tints.Legend, .. overlays.SelectMany(overlay => overlay.LegendFor(extent))],
        };
    }
}
