using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using static System.FormattableString;

namespace Fdtd.Core.Wave;

/// <summary>Checks where a scene's mics and rotors stand, and gathers all that is found about its grids.</summary>
internal sealed class Placement
{
    private readonly Scene scene;
    private readonly int compartment;
    private readonly Grid grid;
    private readonly AirRegion air;
    private readonly Clearance clearance;

    /// <summary>Null for the fitted scheme, which sees the walls as they were drawn.</summary>
    private readonly WallMap? staircase;

    private Placement(Scene scene, int compartment)
    {
        (this.scene, this.compartment, grid) = (scene, compartment, Grid.For(scene, compartment));
        air = new AirRegion(scene, compartment, grid);
        clearance = new Clearance(scene, compartment, grid);
        staircase = scene.Compartments[compartment].Scheme == Scheme.Staircase
            ? new WallMap(scene, compartment, grid)
            : null;
    }

    public static List<Finding> Check(Scene scene) => Check(scene, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public static List<Finding> Check(Scene scene, long availableBytes)
    {
        List<Finding> findings = GridLimits.Check(scene, availableBytes);
        bool hasGrids = !findings.Exists(finding => finding.IsError);
        for (int compartment = 0; hasGrids && compartment < scene.Compartments.Length; compartment++)
        {
            var placement = new Placement(scene, compartment);
            List<Finding> errors = [.. placement.BlockedRotors(), .. placement.BlockedMics()];
            findings.AddRange(TurningChecks.Check(scene, compartment, placement.grid, placement.clearance));
            findings.AddRange(errors.Count > 0 ? errors : placement.UnreachedMics());
            findings.AddRange(new WallResolution(
                scene, compartment, placement.grid, placement.air, placement.clearance, placement.staircase).Check());
            findings.AddRange(EdgeChecks.Check(scene, compartment, placement.grid, placement.air, placement.clearance));
        }

        return findings;
    }

    private IEnumerable<Finding> BlockedRotors()
    {
        foreach ((int index, Rotor rotor) in scene.Rotors.Index())
        {
            if (rotor.Compartment == compartment
                && (clearance.ObstacleTo(rotor, rotor.Motor.ConstantRpm == 0)
                    ?? GapAt(Radiator.StartOf(rotor))) is { } obstacle)
            {
                string name = rotor.Name.Length > 0 ? $"'{rotor.Name}'" : Invariant($"{index}");
                yield return new Finding(
                    Invariant($"rotors.{index}.radius"),
                    $"rotor {name} {obstacle}. Move its center, or make its radius or mouth smaller.");
            }
        }
    }

    private IEnumerable<Finding> BlockedMics()
    {
        foreach ((int index, Mic mic) in scene.Mics.Index())
        {
            if (mic.Compartment == compartment
                && (clearance.ObstacleAt(mic.Position) ?? GapAt(mic.Position)) is { } obstacle)
            {
                yield return new Finding(
                    Invariant($"mics.{index}.position"),
                    $"mic '{mic.Name}' at {mic.Position} {obstacle}. Move it into the air inside the domain.");
            }
        }
    }

    private string? GapAt(Point position)
    {
        bool isLost = staircase is null
            ? air.SpaceAt(grid.InCells(position)) is not { Area: > 0.01, Length: > 4 }
            : staircase.CellFor(position) is null;
        return isLost ? "is in a gap that is narrower than a cell" : null;
    }

    private IEnumerable<Finding> UnreachedMics()
    {
        Point[] sources = [.. scene.Rotors.Where(rotor => rotor.Compartment == compartment).Select(Radiator.StartOf)];
        HashSet<Contour?> spaces = [.. sources.Select(source => air.SpaceAt(grid.InCells(source)))];
        List<ConnectedRegion> sounding = [];
        foreach (Point source in sources)
        {
            if (staircase?.CellFor(source) is { } cell && !sounding.Exists(region => region.Contains(cell)))
            {
                sounding.Add(new ConnectedRegion(grid, staircase, cell));
            }
        }

        foreach ((int index, Mic mic) in scene.Mics.Index().Where(entry => entry.Item.Compartment == compartment))
        {
            bool isOpenAsDrawn = spaces.Contains(air.SpaceAt(grid.InCells(mic.Position)));
            if (staircase?.CellFor(mic.Position) is { } cell ? !sounding.Exists(region =>
                region.Contains(cell)) : !isOpenAsDrawn)
            {
                yield return new Finding(
                    Invariant($"mics.{index}.position"),
                    $"mic '{mic.Name}' will hear nothing, since " + (isOpenAsDrawn
                        ? "the grid closes the opening that leads to it. Use a finer grid, or scheme = \"fitted\"."
                        : "no rotor's sound can reach it. Surfaces let nothing through: leave an opening, or put it on "
                            + "a level with a rotor."),
                    IsError: false);
            }
        }
    }
}
