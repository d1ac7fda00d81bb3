using Fdtd.Core.Description;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Maps;

/// <summary>The shapes that a map's walls are drawn as.</summary>
internal static class WallShapes
{
    /// <summary>The true outlines; or, where the map has none, the cells and faces that the walls close.</summary>
    public static IReadOnlyList<Outline> Of(CompartmentMap map) => map.Outlines ??
    [
        .. from y in Enumerable.Range(0, map.Ny)
           from x in Enumerable.Range(0, map.Nx)
           where map.Cells[(y * map.Nx) + x] != CellMarks.None
           from outline in OfCell(map, x, y)
           select outline,
    ];

    private static IEnumerable<Outline> OfCell(CompartmentMap map, int x, int y)
    {
        Point Corner(int right, int up) => map.CenterOf(x, y) + (map.SpacingMetres * new Point(right - 0.5, up - 0.5));
        bool IsSheet(CellMarks face, int nextX, int nextY) =>
            map.Has(x, y, face) && !map.Has(x, y, CellMarks.Solid) && !map.Has(nextX, nextY, CellMarks.Solid);

        // A run of cells along a row is one rectangle, which its first cell gives.
        CellMarks kind = map.Cells[(y * map.Nx) + x] & (CellMarks.Solid | CellMarks.Medium);
        if (kind != CellMarks.None && !map.Has(x - 1, y, kind))
        {
            int run = Enumerable.Range(x, map.Nx).TakeWhile(next => map.Has(next, y, kind)).Count();
            yield return new([Corner(0, 0), Corner(run, 0), Corner(run, 1), Corner(0, 1)], kind == CellMarks.Medium);
        }

        if (IsSheet(CellMarks.ClosedEast, x + 1, y))
        {
            yield return new([Corner(1, 0), Corner(1, 1)], IsMedium: false);
        }

        if (IsSheet(CellMarks.ClosedNorth, x, y + 1))
        {
            yield return new([Corner(0, 1), Corner(1, 1)], IsMedium: false);
        }
    }
}
