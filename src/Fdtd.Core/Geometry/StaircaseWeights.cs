using Fdtd.Core.Description;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Geometry;

/// <summary>Spreads a point near a wall of the staircase over the cells on its own side.</summary>
/// <remarks>
/// Weight that would fall behind a closed face is mirrored back, like an image source. That keeps the pressure right
/// however close the wall is. But a mirrored field has no slope across any face, which is true only of a rigid wall
/// along the grid. Beside any other, a dipole takes a <see cref="MomentFit"/>.
/// </remarks>
internal sealed class StaircaseWeights(Grid grid, WallMap walls, DiscreteProblem problem) : InterpolationWeights(grid)
{
    public override Cell? CellFor(Point position) => walls.CellFor(position);

    protected override void ApplyGains(int x, int y, Span<float> weights)
    {
        SpecialCell[] special = problem.SpecialCells;
        int next = FirstFrom(special, cell => new Cell(cell.X, cell.Y), x, y);
        for (int i = 0; i < weights.Length; i++)
        {
            bool isSpecial = next < special.Length && special[next].Y == y && special[next].X == x + i;
            weights[i] *= isSpecial ? special[next++].Rule.Gain : problem.Air.Gain;
        }
    }

    protected override bool IsClear(Cell lowerLeft)
    {
        bool isClear = true;
        for (int place = 0; isClear && place < Width * Width; place++)
        {
            isClear = walls.ClosedAt(lowerLeft.X + (place % Width), lowerLeft.Y + (place / Width)) == Faces.None;
        }

        return isClear;
    }

    protected override void AddNearWall(
        PatchBuilder box, Point position, Cell lowerLeft, ReadOnlySpan<double> sinc, bool isDipole, TurningView? beside)
    {
        if (walls.CellFor(position) is not { } from)
        {
            return;
        }

        if (isDipole && InView(from, lowerLeft) is var samples && !samples.TrueForAll(sample => Mirrors(sample.Cell)))
        {
            MomentFit.Spread(
                box, Grid.InCells(position) - new Point(lowerLeft.X, lowerLeft.Y), sinc, samples, isRough: true);
            return;
        }

        for (int place = 0; place < sinc.Length; place++)
        {
            // Beside a slanted wall, row-first and column-first end in different cells, so each gets half.
            (int dx, int dy) = (lowerLeft.X + (place % Width) - from.X, lowerLeft.Y + (place / Width) - from.Y);
            Fold(box, from, dx, dy, sinc[place] / 2, isRowFirst: true);
            Fold(box, from, dx, dy, sinc[place] / 2, isRowFirst: false);
        }
    }

    /// <summary>Whether every surface at a cell is rigid and runs along the grid.</summary>
    private bool Mirrors(Cell cell) => WallMap.EachFace.All(face => walls.SurfaceAt(cell.X, cell.Y, face) is not { } met
        || (met.Length > 1 - 1e-6 && met.Surface.Absorption.All(share => share == 0)));

    /// <summary>The cells of the sinc's square that are reached by open faces that all lead away from a cell.</summary>
    private List<Sample> InView(Cell start, Cell lowerLeft)
    {
        List<Sample> found = [];
        Visit(start.X, start.Y);
        for (int i = 0; i < found.Count; i++)
        {
            (int x, int y) = found[i].Cell;
            Faces closed = walls.ClosedAt(x, y);
            Visit(x <= start.X && !closed.HasFlag(Faces.West) ? x - 1 : x, y);
            Visit(x >= start.X && !closed.HasFlag(Faces.East) ? x + 1 : x, y);
            Visit(x, y <= start.Y && !closed.HasFlag(Faces.South) ? y - 1 : y);
            Visit(x, y >= start.Y && !closed.HasFlag(Faces.North) ? y + 1 : y);
        }

        return found;

        void Visit(int x, int y)
        {
            var sample = new Sample(new Cell(x, y), new Cell(x - lowerLeft.X, y - lowerLeft.Y), Trust: 1);
            if (sample.Place is { X: >= 0 and < Width, Y: >= 0 and < Width } && Grid.IsInsideRing(x, y)
                && !found.Contains(sample))
            {
                found.Add(sample);
            }
        }
    }

    private void Fold(PatchBuilder box, Cell from, int dx, int dy, double value, bool isRowFirst)
    {
        Cell cell = Walk(from, isRowFirst, isRowFirst ? dx : dy, ref value);
        if (Grid.IsInsideRing(cell.X, cell.Y))
        {
            cell = Walk(cell, !isRowFirst, isRowFirst ? dy : dx, ref value);
        }

        if (Grid.IsInsideRing(cell.X, cell.Y))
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

            if (!Grid.IsInsideRing(cell.X, cell.Y))
            {
                (heading, value) = (-heading, -value);
            }

            cell = isAlongRow ? cell with { X = cell.X + heading } : cell with { Y = cell.Y + heading };
        }

        return cell;
    }
}
