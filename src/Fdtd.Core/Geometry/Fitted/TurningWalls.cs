using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Media;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>The walls of one rotor as a smooth share of air, at any point and angle. Lengths are in cells.</summary>
/// <remarks>
/// A sharp wall that moves over the grid crackles. So the share rises from 0 to 1 over about three cells, as a
/// <see cref="SmoothFace"/>. That seals only if the wall is <see cref="MinThicknessCells"/> thick. A thinner one is
/// thickened, and the air that this displaces is given back as a share above 1 just outside it.
/// </remarks>
internal sealed class TurningWalls
{
    public const double MinThicknessCells = 4;

    /// <summary>The air that a thickened wall displaces is given back round a line this far outside its face.</summary>
    private const double ReturnCells = 1.75;

    /// <summary>The distance that the outermost wall moves from one frame to the next.</summary>
    private const double FramePitchCells = 0.45;

    private const int SamplesPerCell = 8;

    private readonly Grid grid;
    private readonly Point corner;
    private readonly int across;

    /// <summary>The share of air and the admittance for each cell of area, as the walls stand at time 0.</summary>
    private readonly Lazy<Vector2[]> samples;

    public TurningWalls(Scene scene, int rotor, Grid grid)
    {
        (Rotor, this.grid) = (rotor, grid);
        Center = grid.InCells(scene.Rotors[rotor].Center);
        Wall[] drawn = [.. scene.Walls.Where(wall => wall.Rotor == rotor)];
        double halo = SmoothFace.RadiusCells + (drawn.Any(wall => AddedMetres(wall, grid) > 0) ? ReturnCells : 0);
        (double Inner, double Outer)[] radii = [.. drawn.SelectMany(wall => Radii(scene, Thickened(wall), grid))];
        InnerCells = Math.Max(0, (radii.Min(range => range.Inner) / grid.SpacingMetres) - halo);
        OuterCells = (radii.Max(range => range.Outer) / grid.SpacingMetres) + halo;
        Angles = (int)Math.Ceiling(Math.Tau * OuterCells / FramePitchCells);
        Absorbs = drawn.Any(wall => AdmittanceOf(wall) > 0);
        corner = new Point(Math.Floor(Center.X - OuterCells - 1), Math.Floor(Center.Y - OuterCells - 1));
        across = (int)(2 * (OuterCells + 3) * SamplesPerCell);
        samples = new(() => Sample(scene, drawn));
    }

    public int Rotor { get; }

    public Point Center { get; }

    /// <summary>
    /// Nearer to the centre than this, and further than <see cref="OuterCells"/>, the share is always 1.
    /// </summary>
    public double InnerCells { get; }

    public double OuterCells { get; }

    /// <summary>The number of frames in a turn.</summary>
    public int Angles { get; }

    public bool Absorbs { get; }

    public static TurningWalls[] In(Scene scene, int compartment, Grid grid) =>
    [
        .. scene.Walls.Where(wall => wall.Compartment == compartment).Select(wall => wall.Rotor).OfType<int>()
            .Distinct().Order().Select(rotor => new TurningWalls(scene, rotor, grid)),
    ];

    /// <summary>
    /// For each part of a turning wall, the nearest and the furthest that it is from its axis, in metres.
    /// </summary>
    public static IEnumerable<(double Inner, double Outer)> Radii(Scene scene, Wall wall, Grid grid)
    {
        Point axis = scene.Rotors[wall.Rotor!.Value].Center;
        return WallOutline.Polygons(wall, scene.Compartments[wall.Compartment], grid)
            .Select(polygon => WallOutline.Radii(polygon, axis));
    }

    /// <summary>The thickness that a wall lacks.</summary>
    public static double AddedMetres(Wall wall, Grid grid)
    {
        double lacking = (MinThicknessCells * grid.SpacingMetres) - WidthMetres(wall);
        return lacking < 0.1 * grid.SpacingMetres ? 0 : lacking;
    }

    /// <summary>
    /// A wall's width. A filled shape counts as the rectangle with its area and perimeter, or if it is rounder than a
    /// square, as the circle with its mean thickness.
    /// </summary>
    public static double WidthMetres(Wall wall)
    {
        double quarter = WallOutline.Length(wall) / wall.Paths.Length / 4;
        double mean = WallOutline.MeanThickness(wall) - wall.ThicknessMetres;
        double excess = quarter * (quarter - (2 * mean));
        return wall.ThicknessMetres + (excess > 0 ? quarter - Math.Sqrt(excess) : 2 * mean);
    }

    /// <summary>The share of air at a point, and the admittance of the surface that falls to a cell there.</summary>
    /// <param name="back">The unit vector at minus the angle through which the walls have turned.</param>
    public (double Air, double Admittance) At(Point point, Point back)
    {
        Point fromCenter = point - Center;
        if (fromCenter.Dot(fromCenter) >= OuterCells * OuterCells)
        {
            return (1, 0);
        }

        Point at = SamplesPerCell * (Center + fromCenter.Turned(back) - corner);
        (int x, int y) = ((int)at.X, (int)at.Y);
        ReadOnlySpan<Vector2> near = samples.Value.AsSpan((y * across) + x);
        var sample = Vector2.Lerp(
            Vector2.Lerp(near[0], near[1], (float)(at.X - x)),
            Vector2.Lerp(near[across], near[across + 1], (float)(at.X - x)),
            (float)(at.Y - y));
        return (sample.X, sample.Y);
    }

    /// <summary>
    /// A node's share of air, and how much of that is in view of a point: none if a wall lies between.
    /// </summary>
    public (double Volume, double Seen) NodeFrom(Point point, Cell node, Point back)
    {
        var line = new Segment(point, new Point(node.X, node.Y));
        double volume = Enumerable.Range(0, 4)
            .Average(element => At(line.To + new Point((element & 1) - 0.5, (element >> 1) - 0.5), back).Air);
        const int Points = 12;
        double narrowest = Enumerable.Range(1, Points).Min(i => At(line.At((double)i / Points), back).Air);
        return (volume, Math.Min(1, (narrowest + 1e-9) / (Math.Min(1, At(line.To, back).Air) + 1e-9)));
    }

    private static double AdmittanceOf(Wall wall) =>
        wall.Material is Surface surface ? Admittance.Absorbing(surface.Absorption.Average()) : 0;

    private Wall Thickened(Wall wall) => wall with { ThicknessMetres = wall.ThicknessMetres + AddedMetres(wall, grid) };

    private Vector2[] Sample(Scene scene, Wall[] drawn)
    {
        // Each wall stands still here, and has a material of its own by which its faces are told apart.
        Wall[] standing =
        [
            .. drawn.Select((wall, i) => Thickened(wall) with
            {
                Rotor = null,
                Material = (Surface)wall.Material with { Name = FormattableString.Invariant($"{i}") },
            }),
        ];
        Scene alone = scene with { Walls = [.. standing] };
        int compartment = drawn[0].Compartment;
        var finder = new SurfaceFinder(alone, compartment, grid);
        List<Contour> contours = new AirRegion(alone, compartment, grid).Contours
            .FindAll(contour => (contour.Points[0] - Center).Length < OuterCells);
        var faces = new SegmentIndex<(double Displaced, double Admittance)>(
            SmoothFace.RadiusCells + ReturnCells, corner, Center + Center - corner);
        foreach (Point[] points in contours.Select(contour => contour.Points))
        {
            for (int i = 0; i < points.Length; i++)
            {
                var face = new Segment(points[i], points[(i + 1) % points.Length]);
                Surface? surface = finder.At(grid.InMetres(face.At(0.5)), face.Along);
                Wall wall = drawn[Math.Max(0, Array.FindIndex(standing, other => other.Material == surface))];
                faces.Add(face, (AddedMetres(wall, grid) / 2 / grid.SpacingMetres, AdmittanceOf(wall)));
            }
        }

        var vertices = new SegmentIndex<Vertex>(SmoothFace.RadiusCells, corner, Center + Center - corner);
        foreach (Vertex vertex in contours.SelectMany(contour => contour.Vertices))
        {
            vertices.Add(new Segment(vertex.At, vertex.At), vertex);
        }

        var sharp = new CutElements(
            across,
            across,
            contours.Select(contour => Array.ConvertAll(contour.Points, point => SamplesPerCell * (point - corner))),
            isOutside: true);
        var table = new Vector2[across * across];
        Parallel.For(0, table.Length, i =>
        {
            (int y, int x) = Math.DivRem(i, across);
            Point point = corner + (1.0 / SamplesPerCell * new Point(x, y));
            (double blurred, double admittance, double returned) = (sharp.HoldsNode(x, y) ? 1 : 0, 0, 0);
            foreach ((Segment face, (double displaced, double ofFace)) in faces.Near(point))
            {
                (double change, double length) = SmoothFace.At(face, point);
                Point outward = ReturnCells / face.Along.Length * face.Along.Perpendicular;
                blurred += change;
                returned += displaced == 0 ? 0 : displaced * SmoothFace.At(face, point - outward).Length;
                admittance += ofFace * length;
            }

            vertices.Near(point).ForEach(near => blurred += SmoothFace.At(near.Value, point));
            (double air, double slope) = SmoothFace.Sharpened(blurred);
            table[i] = new Vector2((float)(air + returned), (float)(slope * admittance));
        });
        return table;
    }
}
