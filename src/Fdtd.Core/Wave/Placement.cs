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
            findings.AddRange(errors.Count > 0 ? errors : OnePerEntry(placement.UnreachedMics()));
            findings.AddRange(SourceChecks.Check(scene, compartment, placement.air, placement.clearance));
            var resolution = new WallResolution(
                scene, compartment, placement.grid, placement.air, placement.clearance, placement.staircase);
            findings.AddRange(resolution.Check());
            findings.AddRange(EdgeChecks.Check(scene, compartment, placement.grid, placement.air, placement.clearance));
        }

        return findings;
    }

    /// <summary>Of the mics of an array that have one fault, the first speaks for the rest.</summary>
    private static IEnumerable<Finding> OnePerEntry(IEnumerable<Finding> findings) =>
        from finding in findings
        group finding by finding.Key into alike
        select alike.Count() == 1 ? alike.First() : alike.First() with
        {
            Message = Invariant(
                $"{alike.First().Message} So it is with {alike.Count() - 1} more of this entry's mics."),
        };

    private IEnumerable<Finding> BlockedRotors()
    {
        foreach (Rotor rotor in scene.Rotors.Where(r => r.Free is null or { Path: null, PlaneWaveRadians: null }))
        {
            if (rotor.Compartment == compartment
                && (clearance.ObstacleTo(rotor, rotor.Motor.ConstantRpm == 0)
                    ?? GapAt(Radiator.StartOf(rotor))) is { } obstacle)
            {
                (string key, string cure) = rotor.Free is null
                    ? ("radius", "Move its center, or make its radius or mouth smaller.")
                    : ("position", "Move it into the air inside the domain.");
                yield return new Finding($"{scene.KeyOf(rotor)}.{key}", $"{scene.LabelOf(rotor)} {obstacle}. {cure}");
            }
        }
    }

    private IEnumerable<Finding> BlockedMics() => OnePerEntry(
        from entry in scene.Mics.Index()
        let mic = entry.Item
        where mic.Compartment == compartment
        let obstacle = clearance.ObstacleAt(mic.Position) ?? GapAt(mic.Position)
        where obstacle is not null
        select new Finding(
            Invariant($"mics.{mic.Entry ?? entry.Index}.position"),
            $"mic '{mic.Name}' at {mic.Position} {obstacle}. Move it into the air inside the domain."));

    private string? GapAt(Point position)
    {
        bool isLost = staircase is null
            ? air.SpaceAt(grid.InCells(position)) is not { Area: > 0.01, Length: > 4 }
            : staircase.CellFor(position) is null;
        return isLost ? "is in a gap that is narrower than a cell" : null;
    }

    private IEnumerable<Finding> UnreachedMics()
    {
        Point[] sources =
        [
            .. scene.Rotors.Where(rotor => rotor.Compartment == compartment).SelectMany(rotor =>
                rotor.Free?.PlaneWaveRadians is null
                    ? [Radiator.StartOf(rotor)]
                    : PlaneWaveTable.Corners(scene.Compartments[compartment], 2 * grid.SpacingMetres)),
        ];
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
            bool isReached = staircase?.CellFor(mic.Position) is { } cell
                ? sounding.Exists(region => region.Contains(cell))
                : isOpenAsDrawn;
            if (!isReached)
            {
                yield return new Finding(
                    Invariant($"mics.{mic.Entry ?? index}.position"),
                    $"mic '{mic.Name}' will hear nothing, since " + (isOpenAsDrawn
                        ? "the grid closes the opening that leads to it. Use a finer grid, or scheme = \"fitted\"."
                        : "no source's sound can reach it. Surfaces let nothing through: leave an opening, or put it "
                            + "on a level with a source."),
                    IsError: false);
            }
        }
    }
}
