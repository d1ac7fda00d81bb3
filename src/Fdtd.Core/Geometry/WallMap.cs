using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>The surface that a cell meets across one closed face.</summary>
/// <param name="Surface">Its material.</param>
/// <param name="Length">
/// The true length of surface that the face stands for, in cells: |n · axis|. A staircase has more faces than its wall
/// has length, and would absorb too much if each counted in full.
/// </param>
/// <param name="Distance">The surface's distance from the cell's centre, in cells.</param>
internal sealed record FaceSurface(Surface Surface, double Length, double Distance);

/// <summary>One compartment's walls as the grid sees them. Rows that no wall touches take no memory.</summary>
/// <remarks>
/// A cell is wall if its centre is inside one. A face is closed if the line between the two centres meets a surface, so
/// a wall seals however thin it is.
/// </remarks>
internal sealed class WallMap
{
    /// <summary>Moves walls off the centres of cells, where rows and columns could disagree about the side.</summary>
    private static readonly Point TieBreak = new(1.3e-7, 0.7e-7 * Math.PI);

    private readonly Grid grid;
    private readonly SurfaceFinder finder;
    private readonly byte[]?[] closedFaces;
    private readonly Material?[]?[] materials;
    private readonly Dictionary<long, FaceSurface> surfaces = [];

    /// <summary>The surfaces' polygons, in cells, each with its bounding box.</summary>
    private readonly List<Outline> outlines = [];

    public WallMap(Scene scene, int compartment, Grid grid)
    {
        this.grid = grid;
        finder = new SurfaceFinder(scene, compartment, grid);
        closedFaces = new byte[grid.Ny][];
        materials = new Material[grid.Ny][];
        foreach (Wall wall in scene.Walls)
        {
            if (wall.StandsIn(compartment))
            {
                Add(wall, scene.Compartments[compartment]);
            }
        }

        if (scene.Compartments[compartment].Boundary == Boundary.Rigid)
        {
            CloseRing();
        }
    }

    public static Faces[] EachFace { get; } = [Faces.West, Faces.East, Faces.South, Faces.North];

    public bool TouchesRow(int y) => closedFaces[y] is not null || materials[y] is not null;

    /// <summary>A <see cref="Surface"/> for a solid cell, a <see cref="Medium"/>, or null for air.</summary>
    public Material? MaterialAt(int x, int y) => materials[y]?[x];

    public Faces ClosedAt(int x, int y) => (Faces)(closedFaces[y]?[x] ?? 0);

    /// <summary>Null for an open face, and for the rigid edge of the domain.</summary>
    public FaceSurface? SurfaceAt(int x, int y, Faces face) => surfaces.GetValueOrDefault(Key(x, y, face));

    /// <summary>The nearest cell of air or medium on the same side of every surface as a position.</summary>
    /// <returns>Null where the position is shut in a gap that holds no cell's centre.</returns>
    public Cell? CellFor(Point position)
    {
        Point at = grid.InCells(position);
        List<Outline> near = outlines.FindAll(outline => outline.IsNear(at, 3));
        Cell? best = null;
        double nearest = double.MaxValue;
        for (int y = (int)Math.Floor(at.Y) - 1; y <= at.Y + 2; y++)
        {
            for (int x = (int)Math.Floor(at.X) - 1; x <= at.X + 2; x++)
            {
                var center = new Point(x, y);
                if (grid.IsInsideRing(x, y) && (center - at).Length < nearest && MaterialAt(x, y) is not Surface
                    && !near.Exists(outline => outline.Separates(at, center)))
                {
                    (best, nearest) = (new Cell(x, y), (center - at).Length);
                }
            }
        }

        return best;
    }

    private static long Key(int x, int y, Faces face) => ((((long)y * Grid.MaxCellsAcross * 2) + x) * 16) + (int)face;

    /// <summary>The whole numbers in (a, b] or (b, a] that are also in [0, count).</summary>
    private static (int First, int Last) Spanned(double a, double b, int count) => (
        (int)Math.Clamp(Math.Floor(Math.Min(a, b)) + 1, 0, count),
        (int)Math.Clamp(Math.Floor(Math.Max(a, b)), -1, count - 1));

    private void Add(Wall wall, Compartment domain)
    {
        foreach (Point[] inMetres in WallOutline.Polygons(wall, domain, grid))
        {
            var outline = new Outline(Array.ConvertAll(inMetres, point => grid.InCells(point) + TieBreak));
            Fill(outline, wall.Material);
            if (wall.Material is Surface surface)
            {
                outlines.Add(outline);
                Point from = outline.Corners[^1];
                foreach (Point to in outline.Corners)
                {
                    CloseFacesAcross(from, to, surface);
                    from = to;
                }
            }
        }
    }

    private void Fill(Outline outline, Material material)
    {
        List<double> crossings = [];
        (int firstRow, int lastRow) = Spanned(outline.Low.Y, outline.High.Y, grid.Ny);
        for (int y = firstRow; y <= lastRow && outline.Corners.Length > 2; y++)
        {
            crossings.Clear();
            Point a = outline.Corners[^1];
            foreach (Point b in outline.Corners)
            {
                if ((a.Y < y) != (b.Y < y))
                {
                    crossings.Add(a.X + ((y - a.Y) / (b.Y - a.Y) * (b.X - a.X)));
                }

                a = b;
            }

            crossings.Sort();
            for (int i = 0; i < crossings.Count; i += 2)
            {
                (int first, int last) = Spanned(crossings[i], crossings[i + 1], grid.Nx);
                for (int x = first; x <= last; x++)
                {
                    // Where walls overlap the later one wins, but no medium can open a solid.
                    Material?[] row = materials[y] ??= new Material[grid.Nx];
                    row[x] = row[x] is Surface ? row[x] : material;
                }
            }
        }
    }

    private void CloseFacesAcross(Point a, Point b, Surface drawn)
    {
        Point along = b - a;
        (int first, int last) = Spanned(a.Y, b.Y, grid.Ny);
        for (int y = first; y <= last; y++)
        {
            double crossing = Math.Clamp(a.X + ((y - a.Y) / along.Y * along.X), -2, grid.Nx + 1);
            int x = (int)Math.Floor(crossing);
            double length = Math.Abs(along.Y) / along.Length;
            Surface surface = Met(new Point(crossing, y));
            Close(x, y, Faces.East, new FaceSurface(surface, length, crossing - x));
            Close(x + 1, y, Faces.West, new FaceSurface(surface, length, x + 1 - crossing));
        }

        (first, last) = Spanned(a.X, b.X, grid.Nx);
        for (int x = first; x <= last; x++)
        {
            double crossing = Math.Clamp(a.Y + ((x - a.X) / along.X * along.Y), -2, grid.Ny + 1);
            int y = (int)Math.Floor(crossing);
            double length = Math.Abs(along.X) / along.Length;
            Surface surface = Met(new Point(x, crossing));
            Close(x, y, Faces.North, new FaceSurface(surface, length, crossing - y));
            Close(x, y + 1, Faces.South, new FaceSurface(surface, length, y + 1 - crossing));
        }

        Surface Met(Point at) => finder.At(grid.InMetres(at), along) ?? drawn;
    }

    private void CloseRing()
    {
        for (int y = 1; y < grid.Ny - 1; y++)
        {
            Close(1, y, Faces.West, null);
            Close(grid.Nx - 2, y, Faces.East, null);
        }

        for (int x = 1; x < grid.Nx - 1; x++)
        {
            Close(x, 1, Faces.South, null);
            Close(x, grid.Ny - 2, Faces.North, null);
        }
    }

    private void Close(int x, int y, Faces face, FaceSurface? surface)
    {
        if (!grid.IsInsideRing(x, y))
        {
            return;
        }

        (closedFaces[y] ??= new byte[grid.Nx])[x] |= (byte)face;
        if (surface is not null && !(SurfaceAt(x, y, face)?.Distance < surface.Distance))
        {
            surfaces[Key(x, y, face)] = surface;
        }
    }

    private sealed class Outline
    {
        public Outline(Point[] corners)
        {
            Corners = corners;
            Low = High = corners[0];
            foreach (Point corner in corners)
            {
                Low = new Point(Math.Min(Low.X, corner.X), Math.Min(Low.Y, corner.Y));
                High = new Point(Math.Max(High.X, corner.X), Math.Max(High.Y, corner.Y));
            }
        }

        public Point[] Corners { get; }

        public Point Low { get; }

        public Point High { get; }

        public bool IsNear(Point point, double reach) =>
            point.X > Low.X - reach && point.X < High.X + reach && point.Y > Low.Y - reach && point.Y < High.Y + reach;

        public bool Separates(Point a, Point b)
        {
            for (int i = 0; i < Corners.Length; i++)
            {
                if (WallOutline.Cross(a, b, Corners[i], Corners[(i + 1) % Corners.Length]))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
