using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>Spreads sources and receivers over the cells round them, never through a surface.</summary>
/// <remarks>
/// Weight that would fall behind a closed face is mirrored back, like an image source. That keeps the level right
/// however close the wall is. All methods may be called from several threads at once.
/// </remarks>
internal sealed class InterpolationWeights(Grid grid, WallMap walls, DiscreteProblem problem)
{
    private const int Width = WindowedSinc.Width;

    /// <summary>How many cells from its point a mirrored weight can land.</summary>
    private const int Reach = Width + 2;

    /// <summary>The weights that read a component, turned by an angle.</summary>
    public Patch Receiver(Component component, double angleRadians) =>
        Spread(component, angleRadians, Injection.Sinc).ToPatch(grid.Nx);

    /// <summary>
    /// The weights that add a component as the source s of p_tt/c² − ∇²p = s δ. They are the receiver's times each
    /// cell's gain, which makes source and receiver interchangeable.
    /// </summary>
    public Patch Source(Component component, double angleRadians, Injection injection = Injection.Sinc)
    {
        Patch patch = Spread(component, angleRadians, injection).ToPatch(grid.Nx);
        SpecialCell[] special = problem.SpecialCells;
        for (int row = 0; row < patch.Runs.Length; row++)
        {
            PatchRun run = patch.Runs[row];
            int y = patch.FirstRow + row;
            int next = FirstSpecialFrom(run.X, y);
            for (int i = 0; i < run.Length; i++)
            {
                bool isSpecial = next < special.Length && special[next].Y == y && special[next].X == run.X + i;
                patch.Weights[run.Offset + i] *= isSpecial ? special[next++].Rule.Gain : problem.Air.Gain;
            }
        }

        return patch;
    }

    private PatchBuilder Spread(Component component, double angleRadians, Injection injection)
    {
        var turn = Point.Polar(1, angleRadians);
        Point[] positions = Array.ConvertAll(component.Points, point => component.Center + point.Offset.Turned(turn));
        var box = new PatchBuilder(Array.ConvertAll(positions, grid.InCells), Reach);
        for (int i = 0; i < positions.Length; i++)
        {
            RadiatingPoint point = component.Points[i];
            if (injection == Injection.Sinc || point.Gradient != default)
            {
                AddPoint(box, positions[i], point.Weight, 1 / grid.SpacingMetres * point.Gradient.Turned(turn));
            }
            else if (walls.CellFor(positions[i]) is { } cell)
            {
                box.Add(cell.X, cell.Y, point.Weight);
            }
        }

        return box;
    }

    private void AddPoint(PatchBuilder box, Point position, double weight, Point gradientPerCell)
    {
        Span<double> alongX = stackalloc double[Width];
        Span<double> alongY = stackalloc double[Width];
        Span<double> slopeX = stackalloc double[Width];
        Span<double> slopeY = stackalloc double[Width];
        Point at = grid.InCells(position);
        int left = WindowedSinc.Spread(at.X, alongX, slopeX);
        int bottom = WindowedSinc.Spread(at.Y, alongY, slopeY);
        bool isClear = IsClear(left, bottom);
        Cell? anchor = isClear ? null : walls.CellFor(position);
        for (int j = 0; j < Width; j++)
        {
            double ofWeight = (weight * alongY[j]) + (gradientPerCell.Y * slopeY[j]);
            double ofSlope = gradientPerCell.X * alongY[j];
            for (int i = 0; i < Width; i++)
            {
                double value = (ofWeight * alongX[i]) + (ofSlope * slopeX[i]);
                if (isClear)
                {
                    box.Add(left + i, bottom + j, value);
                }
                else if (anchor is { } from)
                {
                    // Beside a slanted wall, row-first and column-first end in different cells, so each gets half.
                    Fold(box, from, left + i - from.X, bottom + j - from.Y, value / 2, isRowFirst: true);
                    Fold(box, from, left + i - from.X, bottom + j - from.Y, value / 2, isRowFirst: false);
                }
            }
        }
    }

    private bool IsClear(int left, int bottom)
    {
        bool isClear = grid.IsInsideRing(left, bottom) && grid.IsInsideRing(left + Width - 1, bottom + Width - 1);
        for (int y = bottom; isClear && y < bottom + Width; y++)
        {
            for (int x = left; isClear && x < left + Width; x++)
            {
                isClear = walls.ClosedAt(x, y) == Faces.None;
            }
        }

        return isClear;
    }

    private void Fold(PatchBuilder box, Cell from, int dx, int dy, double value, bool isRowFirst)
    {
        Cell cell = Walk(from, isRowFirst, isRowFirst ? dx : dy, ref value);
        if (grid.IsInsideRing(cell.X, cell.Y))
        {
            cell = Walk(cell, !isRowFirst, isRowFirst ? dy : dx, ref value);
        }

        if (grid.IsInsideRing(cell.X, cell.Y))
        {
            box.Add(cell.X, cell.Y, value);
        }
    }

    /// <summary>
    /// Walks a number of cells along a row or column. A closed face reverses the direction. The ring, where p = 0,
    /// reverses it and also flips the sign of the value.
    /// </summary>
    private Cell Walk(Cell cell, bool isAlongRow, int cells, ref double value)
    {
        int heading = Math.Sign(cells);
        for (int move = 0; move < Math.Abs(cells); move++)
        {
            Faces face = isAlongRow
                ? (heading > 0 ? Faces.East : Faces.West)
                : (heading > 0 ? Faces.North : Faces.South);
            if ((walls.ClosedAt(cell.X, cell.Y) & face) != 0)
            {
                heading = -heading;
                continue;
            }

            if (!grid.IsInsideRing(cell.X, cell.Y))
            {
                (heading, value) = (-heading, -value);
            }

            cell = isAlongRow ? cell with { X = cell.X + heading } : cell with { Y = cell.Y + heading };
        }

        return cell;
    }

    private int FirstSpecialFrom(int x, int y)
    {
        SpecialCell[] special = problem.SpecialCells;
        int low = 0;
        int high = special.Length;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            bool isBefore = special[middle].Y < y || (special[middle].Y == y && special[middle].X < x);
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
