using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using static System.FormattableString;

namespace Fdtd.Core.Wave;

/// <summary>
/// Checks the positions of a scene's mics, rotors and walls, against each other and against the grid.
/// </summary>
internal static class Placement
{
    /// <summary>Each pressure array is indexed by an int.</summary>
    private const long MaxCells = 2_000_000_000;

    public static List<Finding> Check(Scene scene) => Check(scene, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public static List<Finding> Check(Scene scene, long availableBytes)
    {
        List<Finding> findings = [];
        long memoryBytes = 0;
        for (int compartment = 0; compartment < scene.Compartments.Length; compartment++)
        {
            var cost = WaveCost.Of(scene, compartment);
            memoryBytes += cost.MemoryBytes;
            if (TooLarge(scene, compartment, cost.Grid, memoryBytes, availableBytes) is { } finding)
            {
                return [finding];
            }
        }

        for (int compartment = 0; compartment < scene.Compartments.Length; compartment++)
        {
            var grid = Grid.For(scene, compartment);
            var walls = new WallMap(scene, compartment, grid);
            var clearance = new Clearance(scene, compartment, grid);
            int before = findings.Count;
            CheckRotors(scene, compartment, clearance, findings);
            CheckMics(scene, compartment, clearance, walls, findings);
            if (findings.Count == before)
            {
                CheckMicsAreReached(scene, compartment, grid, walls, findings);
            }

            CheckWalls(scene, compartment, grid, walls, findings);
        }

        return findings;
    }

    private static Finding? TooLarge(Scene scene, int compartment, Grid grid, long memoryBytes, long availableBytes)
    {
        bool isPastLimit = grid.Cells > MaxCells || Math.Max(grid.Nx, grid.Ny) > Grid.MaxCellsAcross;
        string cause = isPastLimit
            ? Invariant($"is past the limit of {Grid.MaxCellsAcross:N0} cells a side and {MaxCells:N0} in all")
            : Invariant($"of {grid.Nx:N0} x {grid.Ny:N0} cells needs {memoryBytes / 1e9:0.#} GB of memory, ")
                + Invariant($"and this machine has {availableBytes / 1e9:0.#} GB");
        return !isPastLimit && memoryBytes <= availableBytes ? null : new Finding(
            compartment == 0 ? "grid.max_frequency" : $"levels.{scene.Compartments[compartment].Name}.max_frequency",
            $"the grid {cause}. Lower max_frequency or points_per_wavelength, or make the domain smaller.");
    }

    private static void CheckRotors(Scene scene, int compartment, Clearance clearance, List<Finding> findings)
    {
        for (int index = 0; index < scene.Rotors.Length; index++)
        {
            Rotor rotor = scene.Rotors[index];
            if (rotor.Compartment == compartment && clearance.ObstacleTo(rotor) is { } obstacle)
            {
                string name = rotor.Name.Length > 0 ? $"'{rotor.Name}'" : Invariant($"{index}");
                findings.Add(new Finding(
                    Invariant($"rotors.{index}.radius"),
                    $"rotor {name} {obstacle}. Move its center, or make its radius or mouth smaller."));
            }
        }
    }

    private static void CheckMics(
        Scene scene, int compartment, Clearance clearance, WallMap walls, List<Finding> findings)
    {
        for (int index = 0; index < scene.Mics.Length; index++)
        {
            Mic mic = scene.Mics[index];
            string? obstacle = mic.Compartment != compartment ? null
                : clearance.ObstacleAt(mic.Position)
                    ?? (walls.CellFor(mic.Position) is null ? "is in a gap that is narrower than a cell" : null);
            if (obstacle is not null)
            {
                findings.Add(new Finding(
                    Invariant($"mics.{index}.position"),
                    $"mic '{mic.Name}' at {mic.Position} {obstacle}. Move it into the air inside the domain."));
            }
        }
    }

    private static void CheckMicsAreReached(
        Scene scene, int compartment, Grid grid, WallMap walls, List<Finding> findings)
    {
        List<ConnectedRegion> sounding = [];
        foreach (Rotor rotor in scene.Rotors)
        {
            if (rotor.Compartment == compartment && walls.CellFor(Radiator.StartOf(rotor)) is { } cell
                && !sounding.Exists(region => region.Contains(cell)))
            {
                sounding.Add(new ConnectedRegion(grid, walls, cell));
            }
        }

        for (int index = 0; index < scene.Mics.Length; index++)
        {
            Mic mic = scene.Mics[index];
            if (mic.Compartment == compartment && walls.CellFor(mic.Position) is { } cell
                && !sounding.Exists(region => region.Contains(cell)))
            {
                findings.Add(new Finding(
                    Invariant($"mics.{index}.position"),
                    $"mic '{mic.Name}' will hear nothing, since no rotor's sound can reach it. Surfaces let nothing "
                    + "through: leave an opening, or put it on a level with a rotor.",
                    IsError: false));
            }
        }
    }

    private static void CheckWalls(Scene scene, int compartment, Grid grid, WallMap walls, List<Finding> findings)
    {
        string cell = Invariant($"{1000 * grid.SpacingMetres:0.##} mm");
        for (int index = 0; index < scene.Walls.Length; index++)
        {
            Wall wall = scene.Walls[index];
            if (wall.Compartment != compartment)
            {
                continue;
            }

            int closed = 0;
            foreach (Slot slot in wall.Slots)
            {
                closed += IsOpen(slot, grid, walls) ? 0 : 1;
            }

            if (closed > 0)
            {
                Warn(Invariant($"the grid closes {closed} of this wall's {wall.Slots.Length} slots, ")
                    + $"as its cells are {cell} wide. Widen the slots, or raise points_per_wavelength.");
            }

            if (wall.Material is Medium && !wall.Filled && wall.ThicknessMetres < grid.SpacingMetres)
            {
                Warn($"this wall of a medium is thinner than a cell ({cell}), so the grid may miss it. "
                    + "Make it thicker, or use a surface, which seals at any thickness.");
            }

            Compartment spec = scene.Compartments[compartment];
            if (spec.Boundary is Boundary.Clayton or Boundary.Cummings && ReachesEdge(wall, spec, grid))
            {
                Warn("this wall reaches the edge of the domain, whose rule assumes open air. Use boundary = \"pml\".");
            }

            void Warn(string message) =>
                findings.Add(new Finding(Invariant($"walls.{index}"), message, IsError: false));
        }
    }

    private static bool ReachesEdge(Wall wall, Compartment compartment, Grid grid)
    {
        double near = grid.SpacingMetres / 2;
        foreach (var path in wall.Paths)
        {
            foreach (Point point in path)
            {
                if (point.X < near || point.X > compartment.SizeMetres.X - near
                    || point.Y < near || point.Y > compartment.SizeMetres.Y - near)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether sound passes from one side of a slot to the other without leaving its neighbourhood.</summary>
    private static bool IsOpen(Slot slot, Grid grid, WallMap walls)
    {
        double reach = (slot.WidthMetres / 2) + (1.5 * grid.SpacingMetres);
        Point through = slot.Exit - slot.Entry;
        Point beyond = through.Length == 0 ? default : 1.5 * grid.SpacingMetres / through.Length * through;
        (Point entry, Point exit) = (slot.Entry - beyond, slot.Exit + beyond);
        return walls.CellFor(entry) is not { } from || walls.CellFor(exit) is not { } to
            || new ConnectedRegion(grid, walls, from, IsNearSlot).Contains(to);

        bool IsNearSlot(int x, int y) => Clearance.Distance(grid.CenterOf(x, y), entry, exit) < reach;
    }
}
