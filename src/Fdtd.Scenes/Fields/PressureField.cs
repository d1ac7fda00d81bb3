using Fdtd.Core.Description;

namespace Fdtd.Scenes.Fields;

/// <summary>The pressure in the cells of a level's domain at one moment. Absorbing layers are left out.</summary>
/// <remarks>Columns count from the left, and rows from the bottom. A cell inside a solid wall holds 0.</remarks>
public sealed class PressureField
{
    /// <summary>Keeps a cell whose centre lies on the domain's edge from being lost to rounding.</summary>
    private const double SlackCells = 1e-6;

    private readonly int firstColumn;
    private readonly int firstRow;

    internal PressureField(CompartmentMap map, Snapshot snapshot)
    {
        (Map, Snapshot) = (map, snapshot);
        (firstColumn, Columns) = CellsWithin(map.FirstCenter.X - map.Origin.X, map.SizeMetres.X, map.Nx);
        (firstRow, Rows) = CellsWithin(map.FirstCenter.Y - map.Origin.Y, map.SizeMetres.Y, map.Ny);
    }

    /// <summary>The time of the solver's step, on the input's clock.</summary>
    public double TimeSeconds => Snapshot.Seconds;

    /// <summary>The width and height of a cell.</summary>
    public double SpacingMetres => Map.SpacingMetres;

    /// <summary>The number of cells along x.</summary>
    public int Columns { get; }

    /// <summary>The number of cells along y.</summary>
    public int Rows { get; }

    internal CompartmentMap Map { get; }

    internal Snapshot Snapshot { get; }

    /// <summary>The pressure in a cell.</summary>
    public float this[int column, int row] => (uint)column < Columns && (uint)row < Rows
        ? Row(row)[column]
        : throw new ArgumentOutOfRangeException(null, $"The field has {Columns} columns and {Rows} rows.");

    /// <summary>The centre of a cell, in metres.</summary>
    public (double X, double Y) CenterOf(int column, int row)
    {
        (double x, double y) = Map.CenterOf(firstColumn + column, firstRow + row);
        return (x, y);
    }

    /// <summary>The pressure in the cell that holds a point, in metres. A mic gives it between cells too.</summary>
    public float At(double x, double y)
    {
        Point fromMiddle = new Point(x, y) - Map.Origin - (0.5 * Map.SizeMetres);
        double slack = SlackCells * SpacingMetres;
        if (!(2 * Math.Abs(fromMiddle.X) <= Map.SizeMetres.X + slack
            && 2 * Math.Abs(fromMiddle.Y) <= Map.SizeMetres.Y + slack))
        {
            throw new ArgumentOutOfRangeException(null, $"{new Point(x, y)} lies outside the domain.");
        }

        Point cells = 1 / SpacingMetres * (new Point(x, y) - Map.CenterOf(firstColumn, firstRow));
        (int column, int row) = ((int)Math.Round(cells.X), (int)Math.Round(cells.Y));
        return this[Math.Clamp(column, 0, Columns - 1), Math.Clamp(row, 0, Rows - 1)];
    }

    /// <summary>The root of the mean square over all cells.</summary>
    public double Rms()
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            foreach (float pressure in Row(row))
            {
                sum += (double)pressure * pressure;
            }
        }

        return Math.Sqrt(sum / Columns / Rows);
    }

    private ReadOnlySpan<float> Row(int row) =>
        Snapshot.Pressure.AsSpan(((firstRow + row) * Map.Nx) + firstColumn, Columns);

    private (int First, int Count) CellsWithin(double firstCenter, double length, int cells)
    {
        int first = Math.Max(0, (int)Math.Ceiling((-firstCenter / SpacingMetres) - SlackCells));
        int last = Math.Min(cells - 1, (int)Math.Floor(((length - firstCenter) / SpacingMetres) + SlackCells));
        return (first, Math.Max(1, last - first + 1));
    }
}
