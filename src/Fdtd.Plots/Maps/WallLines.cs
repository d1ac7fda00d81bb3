using Fdtd.Core.Description;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Maps;

/// <summary>
/// The walls as the grid sees them, as staircase lines in metres. As lines they stay sharp at any zoom, and a wall far
/// thinner than a pixel still shows.
/// </summary>
internal sealed class WallLines(CompartmentMap map)
{
    /// <summary>Closed loops round the solid cells, counter-clockwise, and clockwise round holes.</summary>
    public IReadOnlyList<Point[]> Solids { get; } = Loops(map, CellMarks.Solid);

    /// <summary>The same for cells of a medium.</summary>
    public IReadOnlyList<Point[]> Media { get; } = Loops(map, CellMarks.Medium);

    /// <summary>Straight runs of closed faces between cells that are not solid.</summary>
    public IReadOnlyList<Point[]> Sheets { get; } =
        [.. Runs(map, CellMarks.ClosedEast, (0, 1)), .. Runs(map, CellMarks.ClosedNorth, (1, 0))];

    private static Point CornerOf(CompartmentMap map, int x, int y) =>
        map.CenterOf(x, y) - new Point(map.SpacingMetres / 2, map.SpacingMetres / 2);

    private static List<Point[]> Loops(CompartmentMap map, CellMarks kind)
    {
        // Each edge between a cell of the kind and another runs with that cell on its left.
        var edges = new HashSet<(int X, int Y, int Dx, int Dy)>();
        for (int y = 0; y < map.Ny; y++)
        {
            for (int x = 0; x < map.Nx; x++)
            {
                if (map.Has(x, y, kind))
                {
                    AddUnless(map.Has(x, y - 1, kind), (x, y, 1, 0));
                    AddUnless(map.Has(x + 1, y, kind), (x + 1, y, 0, 1));
                    AddUnless(map.Has(x, y + 1, kind), (x + 1, y + 1, -1, 0));
                    AddUnless(map.Has(x - 1, y, kind), (x, y + 1, 0, -1));
                }
            }
        }

        return [.. edges.ToList().Where(edges.Contains).Select(edge => Follow(map, edges, edge))];

        void AddUnless(bool inside, (int, int, int, int) edge) => _ = inside || edges.Add(edge);
    }

    /// <summary>Takes the edges of one loop out of the set, and gives its corners.</summary>
    private static Point[] Follow(CompartmentMap map, HashSet<(int, int, int, int)> edges, (int, int, int, int) first)
    {
        (int x, int y, int dx, int dy) = first;
        var corners = new List<Point> { CornerOf(map, x, y) };
        while (edges.Remove((x, y, dx, dy)))
        {
            (x, y) = (x + dx, y + dy);
            if (!edges.Contains((x, y, dx, dy)))
            {
                corners.Add(CornerOf(map, x, y));
                (dx, dy) = edges.Contains((x, y, -dy, dx)) ? (-dy, dx) : (dy, -dx);
            }
        }

        return [.. corners];
    }

    private static IEnumerable<Point[]> Runs(CompartmentMap map, CellMarks face, (int X, int Y) along)
    {
        (int X, int Y) across = (along.Y, along.X);
        bool IsSheet(int x, int y) => map.Has(x, y, face)
            && !map.Has(x, y, CellMarks.Solid) && !map.Has(x + across.X, y + across.Y, CellMarks.Solid);

        for (int y = 0; y < map.Ny; y++)
        {
            for (int x = 0; x < map.Nx; x++)
            {
                if (IsSheet(x, y) && !IsSheet(x - along.X, y - along.Y))
                {
                    (int endX, int endY) = (x, y);
                    while (IsSheet(endX, endY))
                    {
                        (endX, endY) = (endX + along.X, endY + along.Y);
                    }

                    yield return
                        [CornerOf(map, x + across.X, y + across.Y), CornerOf(map, endX + across.X, endY + across.Y)];
                }
            }
        }
    }
}
