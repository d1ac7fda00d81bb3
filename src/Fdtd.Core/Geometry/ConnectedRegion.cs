using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>A flood fill: the cells that sound can reach from one cell through open faces.</summary>
internal sealed class ConnectedRegion
{
    private readonly Grid grid;
    private readonly WallMap walls;
    private readonly Func<int, int, bool>? isAllowed;

    /// <summary>For each row, the first and last column of each run, in pairs.</summary>
    private readonly List<int>?[] runs;

    /// <param name="grid">The grid.</param>
    /// <param name="walls">Its walls.</param>
    /// <param name="start">A cell inside the ring.</param>
    /// <param name="isAllowed">If given, the search keeps to the cells that it admits.</param>
    public ConnectedRegion(Grid grid, WallMap walls, Cell start, Func<int, int, bool>? isAllowed = null)
    {
        (this.grid, this.walls, this.isAllowed) = (grid, walls, isAllowed);
        runs = new List<int>[grid.Ny];
        Corner = start;
        List<Cell> seeds = [start];
        while (seeds.Count > 0)
        {
            Cell seed = seeds[^1];
            seeds.RemoveAt(seeds.Count - 1);
            if (!Contains(seed))
            {
                AddRun(seed, seeds);
            }
        }
    }

    public long Cells { get; private set; }

    /// <summary>The length of its outline, in cells.</summary>
    public long ClosedFaces { get; private set; }

    /// <summary>Whether an open face leads to the ring.</summary>
    public bool ReachesRing { get; private set; }

    /// <summary>The leftmost cell of its lowest row.</summary>
    public Cell Corner { get; private set; }

    public bool Contains(Cell cell)
    {
        List<int>? row = runs[cell.Y];
        for (int i = 0; i < row?.Count; i += 2)
        {
            if (cell.X >= row[i] && cell.X <= row[i + 1])
            {
                return true;
            }
        }

        return false;
    }

    private void AddRun(Cell seed, List<Cell> seeds)
    {
        int y = seed.Y;
        bool isClear = isAllowed is null && !walls.TouchesRow(y);
        (int first, int last) = isClear ? (1, grid.Nx - 2) : (seed.X, seed.X);
        while (CanPass(first, y, Faces.West, first - 1, y))
        {
            first--;
        }

        while (CanPass(last, y, Faces.East, last + 1, y))
        {
            last++;
        }

        (runs[y] ??= []).AddRange([first, last]);
        Cells += last - first + 1;
        for (int x = first; x <= last && !isClear; x++)
        {
            ClosedFaces += int.PopCount((int)walls.ClosedAt(x, y));
        }

        Corner = y < Corner.Y || (y == Corner.Y && first < Corner.X) ? new Cell(first, y) : Corner;
        Seed(first, isClear && !walls.TouchesRow(y - 1) ? first : last, y, Faces.South, y - 1, seeds);
        Seed(first, isClear && !walls.TouchesRow(y + 1) ? first : last, y, Faces.North, y + 1, seeds);
    }

    /// <summary>Leaves one seed in each run of a neighbouring row that this run opens into.</summary>
    private void Seed(int first, int last, int y, Faces face, int nextY, List<Cell> seeds)
    {
        bool isSeeded = false;
        for (int x = first; x <= last; x++)
        {
            bool isOpen = CanPass(x, y, face, x, nextY);
            if (isOpen && (!isSeeded || (walls.ClosedAt(x, nextY) & Faces.West) != 0))
            {
                seeds.Add(new Cell(x, nextY));
            }

            isSeeded = isOpen;
        }
    }

    private bool CanPass(int x, int y, Faces face, int toX, int toY)
    {
        if ((walls.ClosedAt(x, y) & face) != 0)
        {
            return false;
        }

        ReachesRing |= !grid.IsInsideRing(toX, toY);
        return grid.IsInsideRing(toX, toY) && (isAllowed is null || isAllowed(toX, toY));
    }
}
