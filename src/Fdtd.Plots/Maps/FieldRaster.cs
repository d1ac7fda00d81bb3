using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;

namespace Fdtd.Plots.Maps;

/// <summary>Readies a field for drawing, so that interpolation shows no sound leaking into or through a wall.</summary>
internal static class FieldRaster
{
    public static Raster Of(CompartmentMap map, float[] pressure, bool squared)
    {
        float[] values = Array.ConvertAll(pressure, p => squared ? p * p : p);
        if (map.Boundary == Boundary.Rigid)
        {
            MirrorIntoRing(values, map.Nx, map.Ny);
        }

        return new Raster(values, map.Nx)
        {
            AreParted = (a, b) => ((map.Cells[a] ^ map.Cells[b]) & CellMarks.Solid) != 0
                || (map.Cells[Math.Min(a, b)]
                    & (Math.Abs(a - b) == 1 ? CellMarks.ClosedEast : CellMarks.ClosedNorth)) != 0,
        };
    }

    /// <summary>The outermost cells of a rigid domain hold 0, although the pressure is greatest beside them.</summary>
    private static void MirrorIntoRing(float[] values, int nx, int ny)
    {
        for (int first = 0; first < values.Length; first += nx)
        {
            (values[first], values[first + nx - 1]) = (values[first + 1], values[first + nx - 2]);
        }

        Array.Copy(values, nx, values, 0, nx);
        Array.Copy(values, (ny - 2) * nx, values, (ny - 1) * nx, nx);
    }
}
