using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using static System.FormattableString;

namespace Fdtd.Core.Wave;

/// <summary>Names the openings and walls that a grid cannot resolve, each with the spacing that would.</summary>
internal sealed class WallResolution(
    Scene scene, int compartment, Grid grid, AirRegion air, Clearance clearance, WallMap? staircase)
{
    /// <summary>An opening, or a wall's longest extent, needs this many cells.</summary>
    private const double MinCells = 2;

    /// <summary>The staircase gets the width of an opening wrong by up to a cell, which is a fifth of this.</summary>
    private const double MinStaircaseCells = 5;

    /// <summary>Lets a feature that was drawn exactly <see cref="MinCells"/> wide pass, in spite of rounding.</summary>
    private const double Leeway = 0.995;

    /// <summary>
    /// Only the smallest features are traced to their walls, since each takes a search through all walls.
    /// </summary>
    private const int MaxFeatures = 500;

    private const int MaxPlacesListed = 4;

    private string CellWidth => Millimetres(1);

    public IEnumerable<Finding> Check()
    {
        List<Finding> findings = [.. ClosedSlots()];
        IEnumerable<(Point, double)> openings = Gaps.NarrowerThan(Leeway * MinCells, air.Contours, grid)
            .Where(gap => air.IsInDomain(gap.At(0.5))).Select(gap => (gap.At(0.5), gap.Along.Length));
        findings.AddRange(Unresolved(openings, "an opening", "openings", "narrower")
            .ExceptBy(findings.ConvertAll(f => f.Key), f => f.Key));
        IEnumerable<(Point, double)> specks = air.Contours.Where(contour =>
            contour.Area < 0 && contour.Length < 2 * Math.PI * MinCells)
            .Select(contour => (contour.Points[0], contour.Points.Max(a => contour.Points.Max(b => (a - b).Length))));
        findings.AddRange(Unresolved(specks, "a part", "parts", "smaller"));
        findings.AddRange(ThinMedia());
        if (staircase is null)
        {
            return findings;
        }

        const string Cure = "grid.scheme = \"fitted\" keeps the true shape of walls.";
        return findings.Count > 0 || !NeedsFittedScheme()
            ? findings.ConvertAll(finding => finding with { Message = $"{finding.Message} Also, {Cure}" })
            :
            [
                new Finding(
                    GridLimits.KeyOf(scene, compartment, "grid", "scheme"),
                    $"the staircase scheme lays slanted walls and narrow openings on cells of {CellWidth}, which can "
                    + $"detune their resonances by a tenth or more. {Cure}",
                    IsError: false),
            ];
    }

    private static Finding Warning(int wall, string message) =>
        new(Invariant($"walls.{wall}"), message, IsError: false);

    private string Millimetres(double cells) => Invariant($"{1000 * cells * grid.SpacingMetres:0.##} mm");

    private IEnumerable<(int Index, Wall Wall)> Walls() => scene.Walls
        .Select((wall, index) => (scene.EntryOf(index), wall))
        .Where(pair => pair.wall.StandsIn(compartment));

    private bool NeedsFittedScheme() =>
        air.Contours.Exists(contour => Enumerable.Range(0, contour.Vertices.Length)
            .Select(i => new Segment(contour[i].At, contour[i + 1].At))
            .Any(edge => edge.SlantSine > 1e-3 && air.IsInDomain(edge.At(0.5))))
        || Gaps.NarrowerThan(MinStaircaseCells, air.Contours, grid).Exists(gap => air.IsInDomain(gap.At(0.5)));

    /// <summary>
    /// One warning for each wall that has some of these features. Their places and sizes are in cells.
    /// </summary>
    private IEnumerable<Finding> Unresolved(
        IEnumerable<(Point At, double Size)> features, string one, string many, string less)
    {
        // An opening is found from each of its corners, and is named once.
        List<(Point At, double Size)> distinct = [];
        var smallestFirst = features.Where(f => f.Size < Leeway * MinCells).OrderBy(f => f.Size);
        foreach ((Point at, double size) in smallestFirst.Take(MaxFeatures))
        {
            if (!distinct.Exists(other => (other.At - at).Length < MinCells))
            {
                distinct.Add((at, size));
            }
        }

        var byWall = distinct.GroupBy(feature => clearance.NearestWall(grid.InMetres(feature.At)));
        foreach (var ofWall in byWall.OrderBy(group => group.Key))
        {
            string places = string.Join(
                ", ", ofWall.Take(MaxPlacesListed).Select(f => $"{Millimetres(f.Size)} at {grid.InMetres(f.At)}"));
            string more = ofWall.Count() > MaxPlacesListed
                ? Invariant($" and {ofWall.Count() - MaxPlacesListed} more")
                : "";
            yield return Warning(
                ofWall.Key,
                $"this wall has {(ofWall.Count() == 1 ? one : many)} {less} than two cells of {CellWidth}, "
                + $"which the grid cannot resolve: {places}{more}. "
                + $"Set {GridLimits.Advised(ofWall.First().Size * grid.SpacingMetres / MinCells)} or less.");
        }
    }

    private IEnumerable<Finding> ThinMedia() =>
        from entry in Walls()
        let thickness = entry.Wall.ThicknessMetres
        where entry.Wall.Material is Medium && !entry.Wall.Filled && thickness < Leeway * grid.SpacingMetres
        select Warning(
            entry.Index,
            $"this wall of a medium is thinner than a cell ({CellWidth}), so the grid may miss it. Make it thicker, "
            + (thickness > 0 ? $"set {GridLimits.Advised(thickness)} or less, " : "")
            + "or use a surface, which seals at any thickness.");

    private IEnumerable<Finding> ClosedSlots() =>
        from entry in Walls()
        let closed = staircase is null ? 0 : entry.Wall.Slots.Count(slot => !IsOpen(slot, staircase))
        where closed > 0
        select Warning(
            entry.Index,
            Invariant($"the grid closes {closed} of this wall's {entry.Wall.Slots.Length} slots, as its cells are ")
            + $"{CellWidth} wide. Widen the slots, raise points_per_wavelength, or set "
            + $"{GridLimits.Advised(entry.Wall.Slots[0].WidthMetres / MinCells)} or less.");

    /// <summary>Whether sound passes from one side of a slot to the other without leaving its neighbourhood.</summary>
    private bool IsOpen(Slot slot, WallMap walls)
    {
        double reach = (slot.WidthMetres / 2) + (1.5 * grid.SpacingMetres);
        Point through = slot.Exit - slot.Entry;
        Point beyond = through.Length == 0 ? default : 1.5 * grid.SpacingMetres / through.Length * through;
        var passage = new Segment(slot.Entry - beyond, slot.Exit + beyond);
        return walls.CellFor(passage.From) is not { } from || walls.CellFor(passage.To) is not { } to
            || new ConnectedRegion(grid, walls, from, IsNearSlot).Contains(to);

        bool IsNearSlot(int x, int y) => passage.DistanceTo(grid.CenterOf(x, y)) < reach;
    }
}
