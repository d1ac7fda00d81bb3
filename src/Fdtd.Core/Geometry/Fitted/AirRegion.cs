using Clipper2Lib;
using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>The air of a compartment as exact outlines, in cells: the grid's rectangle less every solid wall.</summary>
/// <remarks>
/// Each wall gets a microscopic skin, so that walls with no thickness are solids like the rest and walls that touch
/// overlap. Outside the domain, every wall runs straight outward, since the PML is stable and matched only then.
/// </remarks>
internal sealed class AirRegion
{
    public const double SkinCells = 2e-5;

    /// <summary>Clipper works in whole numbers.</summary>
    private const double UnitsPerCell = 1 << 24;

    /// <summary>
    /// Moves every vertex off the grid lines and their diagonals, by less than one of Clipper's units.
    /// </summary>
    private static readonly Point OffGrid = 1 / UnitsPerCell * new Point(Math.PI / 8, Math.E / 4);

    private readonly Scene scene;
    private readonly int compartment;
    private readonly Grid grid;
    private readonly Paths64 air;

    public AirRegion(Scene scene, int compartment, Grid grid)
    {
        (this.scene, this.compartment, this.grid) = (scene, compartment, grid);
        Compartment spec = scene.Compartments[compartment];
        var quarter = new Point(0.25, 0.25);
        (Low, High) = (grid.InCells(spec.Origin) - quarter, grid.InCells(spec.FarCorner) + quarter);
        Paths64 solids = Union(Walls().Where(wall => wall.Material is Surface));
        ReachesEdge = LeavesDomain(solids) || LeavesDomain(Union(Walls().Where(wall => wall.Material is Medium)));
        var skin = new Point(SkinCells, SkinCells);
        (FrameLow, FrameHigh) = spec.Boundary switch
        {
            Boundary.Rigid => (Low + quarter + skin, High - quarter - skin),
            Boundary.Clayton when ReachesEdge => (new Point(1, 1) + skin, new Point(grid.Nx - 2, grid.Ny - 2) - skin),
            _ => (new Point(-0.5, -0.5), new Point(grid.Nx - 0.5, grid.Ny - 0.5)),
        };
        air = Clipper.Difference([Box(FrameLow, FrameHigh)], Extruded(solids), FillRule.NonZero);

        // Coordinates that were rounded leave hairline gaps, which the grid would open to a whole cell.
        double touchCells = WallOutline.TouchMetres(grid) / grid.SpacingMetres;
        air = Without(air, Gaps.NarrowerThan(touchCells, ContoursOf(air), grid));
        air.RemoveAll(path => ContourOf(path) is { Area: > 0 } pocket && pocket.Area < touchCells * pocket.Length / 2);
        Contours = ContoursOf(air);
    }

    /// <summary>The corners of the domain, a little enlarged. Beyond them, walls run straight outward.</summary>
    public Point Low { get; }

    public Point High { get; }

    /// <summary>
    /// The corners of the air's outer rectangle, which lies beyond the grid unless it is a wall itself.
    /// </summary>
    public Point FrameLow { get; }

    public Point FrameHigh { get; }

    /// <summary>Whether some wall goes on beyond the domain.</summary>
    public bool ReachesEdge { get; }

    /// <summary>The outlines as they were drawn, without the corners' extensions.</summary>
    public List<Contour> Contours { get; }

    /// <summary>
    /// The corners in the domain, each with the longest extension that leaves the way ahead mostly open.
    /// </summary>
    public List<Corner> Corners()
    {
        List<Corner> corners = [.. Contours.SelectMany(Corner.Of).Where(corner => IsInDomain(corner.Middle))];
        List<Segment> gaps = corners.Exists(corner => corner.IsSharp) ? Gaps.NarrowerThan(3, Contours, grid) : [];
        return corners.ConvertAll(corner => !corner.IsSharp ? corner : corner with
        {
            Extension = gaps.Where(gap => (gap.From - corner.Middle).Length <= corner.Width + Contour.SameVertexCells)
                .Select(gap => 0.4 * gap.Along.Length).Append(RoomAt(corner.Middle)).Min(),
        });
    }

    /// <summary>Cuts the air into pieces, with the extensions that were chosen for the corners.</summary>
    public CutElements Cut(IEnumerable<Corner> corners)
    {
        List<Segment> sheets =
        [
            .. corners.Where(corner => corner.Extension > 0).Select(corner => new Segment(
                corner.Middle - (Contour.SameVertexCells * corner.Ahead),
                corner.Middle + (corner.Extension * corner.Ahead))),
        ];
        return new CutElements(grid.Nx, grid.Ny, Without(air, sheets).Select(PointsOf));
    }

    /// <summary>The part of the air that each medium fills. Where two overlap, the later one counts.</summary>
    public List<(Medium Medium, CutElements Region)> CutMedia()
    {
        List<(Medium, CutElements)> media = [];
        Paths64 later = [];
        foreach (Wall wall in Walls().Where(wall => wall.Material is Medium).Reverse())
        {
            Paths64 drawn = Extruded(Union([wall]));
            Paths64 region = Clipper.Intersect(
                Clipper.Difference(drawn, later, FillRule.NonZero), air, FillRule.NonZero);
            media.Add(((Medium)wall.Material, new CutElements(grid.Nx, grid.Ny, region.Select(PointsOf))));
            later.AddRange(drawn);
        }

        return media;
    }

    /// <summary>The outer contour of the connected air round a point; null if the point is in no air.</summary>
    public Contour? SpaceAt(Point point) => Contours
        .Where(contour => WallOutline.Contains(contour.Points, WithinFrame(point)))
        .MinBy(contour => Math.Abs(contour.Area)) is { Area: > 0 } innermost ? innermost : null;

    /// <summary>Moves a point that stands on a rigid edge out of that edge's skin.</summary>
    public Point WithinFrame(Point point) => new(
        Math.Max(Math.Min(point.X, FrameHigh.X - SkinCells), FrameLow.X + SkinCells),
        Math.Max(Math.Min(point.Y, FrameHigh.Y - SkinCells), FrameLow.Y + SkinCells));

    public bool IsInDomain(Point point) => RoomAt(point) > 0.2;

    private static Point64 ToUnits(Point point) => new(
        Math.Clamp(UnitsPerCell * point.X, -1e17, 1e17), Math.Clamp(UnitsPerCell * point.Y, -1e17, 1e17));

    private static Point[] PointsOf(Path64 path) =>
        [.. path.Select(point => (1 / UnitsPerCell * new Point(point.X, point.Y)) + OffGrid)];

    private static Contour ContourOf(Path64 path) => new(PointsOf(path));

    private static List<Contour> ContoursOf(Paths64 paths) => paths.ConvertAll(ContourOf);

    private static Path64 Box(Point low, Point high) =>
        [ToUnits(low), ToUnits(low with { X = high.X }), ToUnits(high), ToUnits(low with { Y = high.Y })];

    /// <summary>A segment with its skin, counter-clockwise.</summary>
    private static Path64 Skinned(Segment segment)
    {
        Point along = SkinCells / segment.Along.Length * segment.Along;
        (Point from, Point to, Point left) = (segment.From - along, segment.To + along, along.Perpendicular);
        return [ToUnits(from - left), ToUnits(to - left), ToUnits(to + left), ToUnits(from + left)];
    }

    private static Paths64 Without(Paths64 region, List<Segment> sheets) =>
        sheets.Count == 0 ? region : Clipper.Difference(region, [.. sheets.Select(Skinned)], FillRule.NonZero);

    private double RoomAt(Point point) =>
        Math.Min(Math.Min(point.X - Low.X, High.X - point.X), Math.Min(point.Y - Low.Y, High.Y - point.Y));

    private IEnumerable<Wall> Walls() => scene.Walls.Where(wall => wall.StandsIn(compartment));

    private Paths64 Union(IEnumerable<Wall> walls)
    {
        Compartment domain = scene.Compartments[compartment];
        Paths64 parts = [];
        foreach (Point[] polygon in walls.SelectMany(wall => WallOutline.Polygons(wall, domain, grid)))
        {
            Point[] inCells = Array.ConvertAll(polygon, grid.InCells);
            if (polygon.Length == 2)
            {
                parts.Add(Skinned(new Segment(inCells[0], inCells[1])));
                continue;
            }

            // A drawn shape may run either way round, or cross itself.
            Paths64 filled = Clipper.Union([[.. inCells.Select(ToUnits)]], FillRule.EvenOdd);
            parts.AddRange(Clipper.InflatePaths(filled, SkinCells * UnitsPerCell, JoinType.Miter, EndType.Polygon));
        }

        return Clipper.Union(parts, FillRule.NonZero);
    }

    private bool LeavesDomain(Paths64 region) => region.Exists(path => PointsOf(path).Any(point => RoomAt(point) < 0));

    /// <summary>Cuts a region off at the domain's edges, and draws what meets them straight outward.</summary>
    private Paths64 Extruded(Paths64 region)
    {
        if (!LeavesDomain(region))
        {
            return region;
        }

        Paths64 inside = Clipper.Intersect(region, [Box(Low, High)], FillRule.NonZero);
        (Point64 low, Point64 high) = (ToUnits(Low), ToUnits(High));
        (Point64 farLow, Point64 farHigh) = (ToUnits(new Point(-2, -2)), ToUnits(new Point(grid.Nx + 1, grid.Ny + 1)));
        return [.. inside.Select(path => new Path64(path.SelectMany((point, i) =>
        {
            // A vertex on the edge is joined by its image far outside, on the side where the outline runs along the
            // edge.
            (Point64 before, Point64 after) = (path[(i + path.Count - 1) % path.Count], path[(i + 1) % path.Count]);
            return (Point64[])[Outward(point, before), Outward(point, before, after), Outward(point, after)];
        })))];

        Point64 Outward(Point64 point, params Point64[] neighbours) => new(
            neighbours.Any(other => Same(other.X, point.X))
                ? Far(point.X, low.X, high.X, farLow.X, farHigh.X)
                : point.X,
            neighbours.Any(other => Same(other.Y, point.Y))
                ? Far(point.Y, low.Y, high.Y, farLow.Y, farHigh.Y)
                : point.Y);

        static long Far(long value, long low, long high, long farLow, long farHigh) =>
            Same(value, low) ? farLow : Same(value, high) ? farHigh : value;

        static bool Same(long a, long b) => Math.Abs(a - b) <= 2;
    }
}
