using Fdtd.Core.Description;
using Fdtd.Core.Media;

namespace Fdtd.Core.Geometry;

/// <summary>A pinhole for each airtight space that holds a rotor.</summary>
/// <remarks>
/// In an airtight space the mean pressure is the double integral of the source and of every rounding error, and grows
/// until float32 has no digits left for the sound. Real boxes leak. The pinhole is a mass and a resistor to p = 0, with
/// a well-damped Helmholtz resonance at a fiftieth of the lowest mode. It passes nothing to the other side of the wall.
/// </remarks>
internal static class Vents
{
    /// <summary>
    /// The vent cell's Leak divided by its Gain. The mass and resistor only stop the mean pressure from moving. This
    /// leak draws it back to 0, so that it cannot wander.
    /// </summary>
    public const float StaticLeak = (float)Stiffness / 4;

    /// <summary>(ω_H / c)² times the area of the space.</summary>
    private const double Stiffness = 0.004;

    public static List<(Cell Cell, Admittance Admittance)> For(Scene scene, int compartment, Grid grid, WallMap walls)
    {
        List<ConnectedRegion> regions = [];
        List<(Cell, Admittance)> vents = [];
        foreach (Rotor rotor in scene.Rotors)
        {
            if (rotor.Compartment != compartment || walls.CellFor(Radiator.StartOf(rotor)) is not { } cell
                || regions.Exists(region => region.Contains(cell)))
            {
                continue;
            }

            var region = new ConnectedRegion(grid, walls, cell);
            regions.Add(region);
            if (!region.ReachesRing)
            {
                double cellsPerSecond = scene.Air.SpeedMetresPerSecond / grid.SpacingMetres;
                double width = Math.Sqrt(2 * Stiffness / region.Cells) * cellsPerSecond;
                var pinhole = new Branch(Gain: Stiffness * cellsPerSecond / width, Center: 0, width);
                vents.Add((region.Corner, new Admittance(0, [pinhole])));
            }
        }

        return vents;
    }
}
