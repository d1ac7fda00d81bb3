using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>What fills the volume of an unknown, on average.</summary>
/// <param name="RelativeSpeed">Its speed of sound over the air's.</param>
/// <param name="Damping">The factor on each new pressure.</param>
internal readonly record struct NodeFill(double RelativeSpeed, double Damping)
{
    public static NodeFill Air => new(1, 1);
}

/// <summary>The surfaces that an unknown stands for. Lengths are in cells.</summary>
/// <param name="Immediate">Σ length · admittance, of what acts within one step.</param>
/// <param name="Filter">The one lining whose branches it steps, if any.</param>
/// <param name="FilterLength">The length of surface that those branches stand for.</param>
/// <param name="StaticLeak">See <see cref="Vent.StaticLeak"/>.</param>
/// <param name="PeakAdmittance">The mean over its surfaces of their largest admittance at any frequency.</param>
internal readonly record struct NodeWalls(
    double Immediate, Lining? Filter, double FilterLength, double StaticLeak, double PeakAdmittance);

/// <summary>Integrates the media and the surfaces of a compartment against each unknown's shape function.</summary>
internal sealed class NodeMaterials
{
    /// <summary>The two points of Gauss's rule on a segment, which is exact for a bilinear function along it.</summary>
    private static readonly double[] GaussPoints = [0.5 - (0.5 / Math.Sqrt(3)), 0.5 + (0.5 / Math.Sqrt(3))];

    /// <summary>The first-order absorbing edge that replaces Clayton's, whose rule needs open air all round.</summary>
    private static readonly Surface OpenEdge = new("open edge", [1]);

    private readonly Grid grid;
    private readonly AirRegion air;
    private readonly CutMesh mesh;
    private readonly SurfaceFinder surfaces;
    private readonly bool isFrameOpen;
    private readonly List<(NodeFill Fill, CutElements Region)> media;
    private readonly Dictionary<Unknown, Vent> vents = [];
    private readonly Dictionary<Unknown, Lining?> filters = [];
    private readonly Dictionary<Piece, List<(Point At, double Length, Lining Lining)>> wallPoints = [];

    /// <summary>Adds to the mesh the nodes at which a medium ends, and those that hold a vent.</summary>
    public NodeMaterials(Scene scene, int compartment, Grid grid, AirRegion air, CutMesh mesh)
    {
        (this.grid, this.air, this.mesh) = (grid, air, mesh);
        double speed = scene.Air.SpeedMetresPerSecond;
        surfaces = new SurfaceFinder(scene, compartment, grid);
        Linings = new Linings(grid.TimeStepSeconds);
        isFrameOpen = scene.Compartments[compartment].Boundary == Boundary.Clayton;
        media = air.CutMedia().ConvertAll(
            entry => (new NodeFill(entry.Medium.SpeedMetresPerSecond / speed, entry.Medium.Damping), entry.Region));
        foreach (Cell element in media.SelectMany(medium => medium.Region.Elements))
        {
            mesh.AddCornersOf(element.X, element.Y);
        }

        HashSet<Contour> spaces = [];
        foreach (Rotor rotor in scene.Rotors.Where(rotor => rotor.Compartment == compartment))
        {
            Point at = air.WithinFrame(grid.InCells(Radiator.StartOf(rotor)));
            if (air.SpaceAt(at) is { } space && spaces.Add(space) && IsAirtight(space) && mesh.PieceAt(at) is { } piece)
            {
                // No wall turns through a vent, so beside one that does, the vent moves to the outline of the space.
                mesh.AddCornersOf(piece.X, piece.Y);
                Unknown? place = space.Points.Prepend(at).Select(mesh.PieceAt).OfType<Piece>()
                    .Select(near => near.Unknowns[Enumerable.Range(0, 4).MaxBy(near.Share)])
                    .FirstOrDefault(unknown => unknown is { IsTurning: false });
                if (place is not null)
                {
                    vents[place] = new Vent(space.Area, space.Length, speed / grid.SpacingMetres);
                }
            }
        }
    }

    public Linings Linings { get; }

    public IEnumerable<double> RelativeSpeeds => media.Select(medium => medium.Fill.RelativeSpeed).Append(1);

    public IEnumerable<Cell> NodesInMedia() =>
        from medium in media
        from y in Enumerable.Range(0, grid.Ny)
        from x in medium.Region.NodesInside(y)
        select new Cell(x, y);

    /// <summary>For a node whose four elements are all filled alike.</summary>
    public NodeFill FillAt(int x, int y)
    {
        foreach ((NodeFill fill, CutElements region) in media)
        {
            if (region.HoldsNode(x, y))
            {
                return fill;
            }
        }

        return NodeFill.Air;
    }

    public NodeFill FillOf(Unknown unknown)
    {
        double all = 0, mass = 0, loss = 0;
        foreach ((Piece piece, int corner) in media.Count == 0 ? [] : unknown.Uses)
        {
            double airLeft = Weight(piece, corner);
            all += airLeft;
            foreach ((NodeFill fill, CutElements region) in media)
            {
                double share = Math.Min(airLeft, region.PiecesAt(piece.X, piece.Y) is { } parts
                    ? parts.Where(part => piece.Outline is null || mesh.PieceAt(part.Centroid) == piece)
                        .Sum(part => Weight(part, corner))
                    : region.HoldsNode(piece.X, piece.Y) ? airLeft : 0);
                airLeft -= share;
                mass += share / (fill.RelativeSpeed * fill.RelativeSpeed);
                loss += share / (fill.RelativeSpeed * fill.RelativeSpeed) * ((1 / fill.Damping) - 1);
            }

            mass += airLeft;
        }

        return all == 0 ? NodeFill.Air : new NodeFill(Math.Sqrt(all / mass), 1 / (1 + (loss / mass)));

        // A sliver's far corner has next to no share, and still needs an average.
        static double Weight(Piece piece, int corner) => piece.Share(corner) + (1e-4 * piece.Area);
    }

    public NodeWalls WallsOf(Unknown unknown)
    {
        List<(Lining Lining, double Length)> shares = SharesOf(unknown, KeptShare);
        double peak = shares.Sum(share => share.Length * share.Lining.Peak)
            / (shares.Sum(share => share.Length) + 1e-12);
        if (unknown.IsTurning)
        {
            // Branches need a volume that stays the same, so here a banded surface acts as a plain one.
            return new NodeWalls(shares.Sum(share => share.Length * share.Lining.Mean), null, 0, 0, peak);
        }

        if (vents.TryGetValue(unknown, out Vent? vent))
        {
            Lining pinhole = Linings.Of(vent.Admittance);
            double resistive = shares.Sum(share => share.Length * share.Lining.Resistive);
            return new NodeWalls(resistive + pinhole.Immediate, pinhole, 1, vent.StaticLeak, peak);
        }

        Lining? filter = FilterOf(unknown);
        double immediate = 0, filterLength = 0;
        foreach ((Lining lining, double length) in shares)
        {
            immediate += length * (lining.Bank >= 0 ? filter!.Immediate : lining.Resistive);
            filterLength += lining.Bank >= 0 ? length : 0;
        }

        return new NodeWalls(immediate, filter, filterLength, 0, peak);
    }

    /// <summary>The length of each surface point that falls to an unknown, by some rule for a piece's corners.</summary>
    private List<(Lining Lining, double Length)> SharesOf(Unknown unknown, Func<Piece, int, Point, Lining, double> share)
    {
        List<(Lining, double)> shares = [];
        foreach ((Piece piece, int corner) in unknown.Uses)
        {
            foreach ((Point at, double length, Lining lining) in piece.Walls.Count == 0 ? [] : WallPointsOf(piece))
            {
                shares.Add((lining, length * Math.Max(0, share(piece, corner, at, lining))));
            }
        }

        return shares;
    }

    /// <summary>An unknown steps the branches of one banded material: that of which it has most.</summary>
    private Lining? FilterOf(Unknown unknown)
    {
        if (!filters.TryGetValue(unknown, out Lining? filter))
        {
            filter = filters[unknown] = SharesOf(unknown, (_, corner, at, _) => Piece.Shape(corner, at))
                .Where(share => share.Lining.Bank >= 0).GroupBy(share => share.Lining)
                .MaxBy(group => group.Sum(share => share.Length))?.Key;
        }

        return filter;
    }

    /// <summary>
    /// A corner's share of a surface point. Where two banded materials meet, each goes to the corners that step its
    /// branches, so that neither gains or loses any length.
    /// </summary>
    private double KeptShare(Piece piece, int corner, Point at, Lining lining)
    {
        double Kept(int other) => FilterOf(piece.Unknowns[other]!) == lining ? Piece.Shape(other, at) : 0;
        double all = lining.Bank < 0 ? 0 : Kept(0) + Kept(1) + Kept(2) + Kept(3);
        return all > 0 ? Kept(corner) / all : Piece.Shape(corner, at);
    }

    private bool IsAirtight(Contour space) =>
        Array.TrueForAll(space.Points, point => point.X > 0 && point.Y > 0 && point.X < grid.Nx - 1
            && point.Y < grid.Ny - 1 && !(isFrameOpen && IsOnFrame(point)));

    private bool IsOnFrame(Point point) => Contour.SameVertexCells > Math.Min(
        Math.Min(point.X - air.FrameLow.X, air.FrameHigh.X - point.X),
        Math.Min(point.Y - air.FrameLow.Y, air.FrameHigh.Y - point.Y));

    private List<(Point At, double Length, Lining Lining)> WallPointsOf(Piece piece)
    {
        if (wallPoints.TryGetValue(piece, out var points))
        {
            return points;
        }

        points = wallPoints[piece] = [];
        foreach (Segment wall in piece.Walls)
        {
            double length = new Point(wall.Along.X * piece.Size.X, wall.Along.Y * piece.Size.Y).Length;
            foreach (double share in GaussPoints)
            {
                // Outside the domain, a wall keeps the material with which it met the edge.
                Point at = wall.At(share) + new Point(piece.X, piece.Y);
                var inside = new Point(
                    Math.Clamp(at.X, air.Low.X, air.High.X), Math.Clamp(at.Y, air.Low.Y, air.High.Y));
                Surface? surface = isFrameOpen && IsOnFrame(at)
                    ? OpenEdge
                    : surfaces.At(grid.InMetres(inside), inside == at ? wall.Along : default);
                if (surface is not null)
                {
                    points.Add((wall.At(share), length / 2, Linings.Of(surface)));
                }
            }
        }

        return points;
    }
}
