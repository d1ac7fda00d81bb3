using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Maps;

/// <summary>Readies fields for drawing, so that each keeps its value right up to a wall's true outline.</summary>
/// <remarks>
/// A point takes its value only from the cells that it can see. So no sound seems to leak through a wall, and the solid
/// cells, which hold 0, leave no staircase beside it.
/// </remarks>
internal sealed class FieldRaster
{
    /// <summary>Sight lines run just past a centre, so that a centre on a wall counts for neither side.</summary>
    private const double Overshoot = 1.001;

    private readonly CompartmentMap map;
    private readonly Func<Point, Point, bool>?[] reaches;

    public FieldRaster(CompartmentMap map)
    {
        this.map = map;
        reaches = new Func<Point, Point, bool>[map.Cells.Length];
        IEnumerable<Point[]> polygons = WallShapes.Of(map).Where(outline => !outline.IsMedium)
            .Select(wall => Array.ConvertAll(wall.Corners, at => 1 / map.SpacingMetres * (at - map.FirstCenter)));

        // The outermost cells of a rigid domain hold 0, although the pressure is greatest beside them.
        (double right, double top) = (map.Nx - 1, map.Ny - 1);
        Point[][] ring = map.Boundary == Boundary.Rigid ? [[default, new(right, 0), new(right, top), new(0, top)]] : [];
        var edges = polygons.Concat(ring).SelectMany(corners => corners.Zip([.. corners[1..], corners[0]]));
        foreach (var square in from edge in edges from index in SquaresOn(edge.First, edge.Second) group edge by index)
        {
            reaches[square.Key] = SightPast([.. square]);
        }
    }

    public Raster Of(float[] pressure, bool squared) =>
        new(squared ? Array.ConvertAll(pressure, p => p * p) : pressure, map.Nx) { Reaches = reaches };

    private static IEnumerable<int> SquaresBetween(double a, double b, int count)
    {
        int first = (int)Math.Clamp(Math.Min(a, b) - 0.01, 0, count);
        return Enumerable.Range(first, (int)Math.Clamp(Math.Max(a, b) + 1.01, first, count) - first);
    }

    /// <summary>The squares between four centres that an edge passes through or touches. It is in cells.</summary>
    private IEnumerable<int> SquaresOn(Point from, Point to)
    {
        double HeightAt(double x) => double.Lerp(from.Y, to.Y, Math.Clamp((x - from.X) / (to.X - from.X), 0, 1));
        return SquaresBetween(from.X, to.X, map.Nx).SelectMany(
            x => SquaresBetween(HeightAt(x - 0.02), HeightAt(x + 1.02), map.Ny).Select(y => (y * map.Nx) + x));
    }

    private Func<Point, Point, bool> SightPast((Point From, Point To)[] edges) => (cell, at) =>
        !map.Has((int)cell.X, (int)cell.Y, CellMarks.Solid)
        && !edges.Any(edge => WallOutline.Cross(at, at + (Overshoot * (cell - at)), edge.From, edge.To));
}
