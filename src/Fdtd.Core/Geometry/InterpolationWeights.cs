using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>
/// A node's share of air among turning walls, and how much of that a point can see. Both are in cells.
/// </summary>
internal delegate (double Volume, double Seen) TurningView(Point point, Cell node);

/// <summary>Spreads sources and receivers over the cells round them, never through a surface.</summary>
/// <remarks>
/// In open air a point is a <see cref="WindowedSinc"/>. Each scheme has its own way with a point near a wall. All
/// methods may be called from several threads at once.
/// </remarks>
internal abstract class InterpolationWeights(Grid grid)
{
    protected const int Width = WindowedSinc.Width;

    /// <summary>How far from its point a weight can land.</summary>
    private const int Reach = Width + 2;

    protected Grid Grid => grid;

    /// <summary>The weights that read a component, turned by an angle.</summary>
    public Patch Receiver(Component component, double angleRadians) =>
        Spread(component, angleRadians, Injection.Sinc, null).ToPatch();

    /// <summary>
    /// The weights that add a component as the source s of p_tt/c² − ∇²p = s δ. They are the receiver's times each
    /// cell's gain, which makes source and receiver interchangeable.
    /// </summary>
    /// <param name="beside">The walls that turn with the component, if it has any.</param>
    public Patch Source(
        Component component, double angleRadians, Injection injection = Injection.Sinc, TurningView? beside = null)
    {
        Patch patch = Spread(component, angleRadians, injection, beside).ToPatch();
        for (int row = 0; row < patch.Runs.Length; row++)
        {
            PatchRun run = patch.Runs[row];
            ApplyGains(run.X, patch.FirstRow + row, patch.Weights.AsSpan(run.Offset, run.Length));
        }

        Span<float> weight = stackalloc float[1];
        foreach (ref TwinWeight twin in patch.Twins.AsSpan())
        {
            weight[0] = twin.Weight;
            ApplyGains(twin.X, twin.Y, weight);
            twin = twin with { Weight = weight[0] };
        }

        return patch;
    }

    /// <summary>The nearest cell on a position's side of every wall; null if the grid has no air there.</summary>
    public abstract Cell? CellFor(Point position);

    /// <summary>
    /// The index of the first item that is not before a cell, in a list sorted by row and then by column.
    /// </summary>
    protected static int FirstFrom<T>(T[] items, Func<T, Cell> cellOf, int x, int y)
    {
        (int low, int high) = (0, items.Length);
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            Cell cell = cellOf(items[middle]);
            (low, high) = cell.Y < y || (cell.Y == y && cell.X < x) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// Multiplies the weights of a run of cells by the factor that turns a source into pressure there.
    /// </summary>
    protected abstract void ApplyGains(int x, int y, Span<float> weights);

    /// <summary>Whether no wall touches the sinc's square, given that it is inside the ring.</summary>
    protected abstract bool IsClear(Cell lowerLeft);

    /// <summary>Adds a point whose sinc, given row by row, meets a wall or the ring.</summary>
    protected abstract void AddNearWall(
        PatchBuilder box, Point position, Cell lowerLeft, ReadOnlySpan<double> sinc, bool isDipole,
        TurningView? beside);

    private PatchBuilder Spread(Component component, double angleRadians, Injection injection, TurningView? beside)
    {
        var turn = Point.Polar(1, angleRadians);
        Point[] positions = Array.ConvertAll(component.Points, point => component.Center + point.Offset.Turned(turn));
        var box = new PatchBuilder(Array.ConvertAll(positions, grid.InCells), Reach, grid.Nx);
        int width = component.IsWide && positions.All(HasRoomForWideSinc) ? WindowedSinc.WideWidth : Width;
        for (int i = 0; i < positions.Length; i++)
        {
            RadiatingPoint point = component.Points[i];
            if (injection == Injection.Sinc || point.Gradient != default)
            {
                Point gradientPerCell = 1 / grid.SpacingMetres * point.Gradient.Turned(turn);
                AddPoint(box, positions[i], point.Weight, gradientPerCell, width, beside);
            }
            else if (CellFor(positions[i]) is { } cell)
            {
                box.Add(cell.X, cell.Y, point.Weight);
            }
        }

        return box;
    }

    private bool IsOpen(Cell lowerLeft) => grid.IsInsideRing(lowerLeft.X, lowerLeft.Y)
        && grid.IsInsideRing(lowerLeft.X + Width - 1, lowerLeft.Y + Width - 1) && IsClear(lowerLeft);

    private bool HasRoomForWideSinc(Point position)
    {
        Point at = grid.InCells(position);
        (int x, int y) = ((int)Math.Floor(at.X) + 1, (int)Math.Floor(at.Y) + 1);
        return IsOpen(new(x, y)) && IsOpen(new(x - Width, y)) && IsOpen(new(x, y - Width))
            && IsOpen(new(x - Width, y - Width));
    }

    private void AddPoint(
        PatchBuilder box, Point position, double weight, Point gradientPerCell, int width, TurningView? beside)
    {
        Span<double> alongX = stackalloc double[width];
        Span<double> alongY = stackalloc double[width];
        Span<double> slopeX = stackalloc double[width];
        Span<double> slopeY = stackalloc double[width];
        Span<double> sinc = stackalloc double[width * width];
        Point at = grid.InCells(position);
        var corner = new Cell(WindowedSinc.Spread(at.X, alongX, slopeX), WindowedSinc.Spread(at.Y, alongY, slopeY));
        for (int j = 0; j < width; j++)
        {
            double ofWeight = (weight * alongY[j]) + (gradientPerCell.Y * slopeY[j]);
            double ofSlope = gradientPerCell.X * alongY[j];
            for (int i = 0; i < width; i++)
            {
                sinc[(j * width) + i] = (ofWeight * alongX[i]) + (ofSlope * slopeX[i]);
            }
        }

        if (width == Width && !IsOpen(corner))
        {
            AddNearWall(box, position, corner, sinc, isDipole: gradientPerCell != default, beside);
            return;
        }

        for (int place = 0; place < sinc.Length; place++)
        {
            box.Add(corner.X + (place % width), corner.Y + (place / width), sinc[place]);
        }
    }
}
