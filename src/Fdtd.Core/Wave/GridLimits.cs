using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using static System.FormattableString;

namespace Fdtd.Core.Wave;

/// <summary>Checks, by arithmetic alone, that each compartment's grid can be built and can carry its band.</summary>
internal static class GridLimits
{
    /// <summary>With fewer, the top of the band hardly travels at all.</summary>
    public const double MinPointsPerWavelength = 4;

    /// <summary>Each pressure array is indexed by an int.</summary>
    private const long MaxCells = 2_000_000_000;

    private const int MinCellsAcross = 3;

    /// <summary>This much error of phase across a layer can change the level behind it by about 1 dB.</summary>
    private const double MaxPhaseErrorRadians = 0.25;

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

            findings.AddRange(Unsuited(scene, compartment, cost.Grid));
            findings.AddRange(DispersiveMedia(scene, compartment, cost));
        }

        return findings;
    }

    /// <summary>
    /// The dotted path of a key that the first compartment has in a table, and the others in their own.
    /// </summary>
    public static string KeyOf(Scene scene, int compartment, string table, string key) =>
        compartment == 0 ? $"{table}.{key}" : $"levels.{scene.Compartments[compartment].Name}.{key}";

    /// <summary>A spacing to advise, rounded down to two digits.</summary>
    public static string Advised(double metres)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(metres)) - 1);
        return Invariant($"spacing = {Math.Floor((metres / unit) + 0.01) * unit:0.##########}");
    }

    private static Finding? TooLarge(Scene scene, int compartment, Grid grid, long memoryBytes, long availableBytes)
    {
        bool isPastLimit = grid.Cells > MaxCells || Math.Max(grid.Nx, grid.Ny) > Grid.MaxCellsAcross;
        string cause = isPastLimit
            ? Invariant($"is past the limit of {Grid.MaxCellsAcross:N0} cells a side and {MaxCells:N0} in all")
            : Invariant($"of {grid.Nx:N0} x {grid.Ny:N0} cells needs {memoryBytes / 1e9:0.#} GB of memory, ")
                + Invariant($"and this machine has {availableBytes / 1e9:0.#} GB");
        (string key, string cure) = scene.Compartments[compartment].SpacingMetres is null
            ? ("max_frequency", "Lower max_frequency or points_per_wavelength")
            : ("spacing", "Raise the spacing");
        return !isPastLimit && memoryBytes <= availableBytes ? null : new Finding(
            KeyOf(scene, compartment, "grid", key), $"the grid {cause}. {cure}, or make the domain smaller.");
    }

    /// <summary>A slow medium can be many wavelengths thick, over which a small error of speed adds up.</summary>
    private static IEnumerable<Finding> DispersiveMedia(Scene scene, int compartment, WaveCost cost)
    {
        Compartment spec = scene.Compartments[compartment];
        double slowest = scene.SpeedsIn(compartment).Min();
        foreach ((int index, Wall wall) in scene.Walls.Index())
        {
            if (wall.Compartment != compartment || (wall.Material as Medium)?.SpeedMetresPerSecond != slowest
                || slowest == scene.Air.SpeedMetresPerSecond)
            {
                continue;
            }

            double thickness = Math.Min(WallOutline.MeanThickness(wall), spec.SizeMetres.Length);
            double radians = Math.Tau * spec.MaxFrequencyHz / slowest * thickness * cost.DispersionPercent / 100;
            if (radians > MaxPhaseErrorRadians)
            {
                bool isFitted = spec.Scheme == Scheme.Fitted;
                double finer = Math.Pow(MaxPhaseErrorRadians / radians, isFitted ? 0.25 : 0.5);
                double spacing = finer * cost.Grid.SpacingMetres;
                yield return new Finding(
                    Invariant($"walls.{index}"),
                    Invariant($"at max_frequency, the grid puts a wave out by {double.RadiansToDegrees(radians):0} ")
                    + "degrees on its way through this slow medium, which changes how much of it passes. "
                    + $"Set {Advised(spacing)} or less{(isFitted ? "" : ", or grid.scheme = \"fitted\"")}.",
                    IsError: false);
            }
        }
    }

    private static IEnumerable<Finding> Unsuited(Scene scene, int compartment, Grid grid)
    {
        Compartment spec = scene.Compartments[compartment];
        bool isFitted = spec.Scheme == Scheme.Fitted;
        if (isFitted && spec.Boundary is Boundary.Cerjan or Boundary.CerjanCircular or Boundary.Cummings)
        {
            string name = spec.Boundary == Boundary.CerjanCircular
                ? "cerjan_circular"
                : spec.Boundary.ToString().ToLowerInvariant();
            yield return new Finding(
                KeyOf(scene, compartment, "domain", "boundary"),
                $"the fitted scheme has no {name} boundary. Use boundary = \"pml\", or scheme = \"staircase\".");
        }

        double points = grid.PointsPerWavelength(scene, compartment);
        if (points < 0.999 * MinPointsPerWavelength)
        {
            yield return new Finding(
                KeyOf(scene, compartment, "grid", "spacing"),
                Invariant(
                    $"this spacing leaves {points:0.#} cells per wavelength at max_frequency, in the slowest medium, ")
                + Invariant($"and at least {MinPointsPerWavelength} are needed. Lower max_frequency, or set ")
                + $"{Advised(grid.SpacingMetres * points / MinPointsPerWavelength)} or less.");
        }

        // A duct may be narrower than a cell, unless its sides are rows of nodes at p = 0.
        bool needsWidth = isFitted && spec.Boundary == Boundary.Dirichlet;
        (double x, double y) = spec.SizeMetres;
        double extent = needsWidth ? Math.Min(x, y) : Math.Max(x, y);
        if (extent < 0.999 * MinCellsAcross * grid.SpacingMetres)
        {
            yield return new Finding(
                KeyOf(scene, compartment, "domain", "size"),
                Invariant(
                    $"the domain is {extent:0.###} m across and its cells are {grid.SpacingMetres:0.###} m wide, ")
                + $"which is too coarse to hold it. "
                + $"Raise max_frequency, or set {Advised(extent / MinCellsAcross)} or less.",
                IsError: needsWidth);
        }
    }
}
