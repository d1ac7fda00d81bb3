using Fdtd.Core.Description;
using static System.FormattableString;

namespace Fdtd.Core.Geometry;

/// <summary>Finds what obstructs a mic or a rotor. It uses the walls' exact outlines, not the grid.</summary>
internal sealed class Clearance
{
    /// <summary>
    /// Nearer than this counts as touching, so that a mic on a wall of no thickness is not given a side by chance.
    /// </summary>
    private const double TouchMetres = 1e-6;

    private readonly Point size;
    private readonly List<Piece> pieces = [];

    public Clearance(Scene scene, int compartment, Grid grid)
    {
        size = scene.Compartments[compartment].SizeMetres;
        for (int wall = 0; wall < scene.Walls.Length; wall++)
        {
            if (scene.Walls[wall].Compartment != compartment)
            {
                continue;
            }

            foreach (Point[] polygon in WallOutline.Polygons(scene.Walls[wall], size, grid))
            {
                pieces.Add(new Piece(wall, polygon));
            }
        }
    }

    /// <summary>The index of the wall whose outline is nearest to a point.</summary>
    public int NearestWall(Point point) => pieces.MinBy(piece => piece.DistanceTo(point))!.Wall;

    /// <summary>A phrase such as "is in walls.2", or null if the place is free.</summary>
    public string? ObstacleAt(Point point) =>
        !IsInDomain(point, 0) ? $"is outside the domain, which spans [0, 0] to {size}"
        : WallInRing(point, 0, 0) is { } wall ? Invariant($"is in a wall (walls.{wall})")
        : null;

    /// <summary>What a rotor's sources would hit in the course of a turn, or null.</summary>
    public string? ObstacleTo(Rotor rotor)
    {
        foreach (Source source in rotor.Sources)
        {
            double angle = rotor.StartAngleRadians + source.OffsetRadians;
            Point middle = rotor.Center + Point.Polar(source.RadiusMetres ?? rotor.RadiusMetres, angle);
            double mouth = source.Pattern is SourcePattern.Horn or SourcePattern.Piston ? source.MouthMetres : 0;
            Point half = Point.Polar(mouth / 2, angle + source.AimRadians).Perpendicular;
            (Point a, Point b) = (middle - half, middle + half);
            string? obstacle = rotor.Motor.ConstantRpm == 0
                ? ObstacleAt(a) ?? ObstacleAt(b) ?? ObstacleAcross(a, b)
                : ObstacleInRing(
                    rotor.Center, new Segment(a, b).DistanceTo(rotor.Center), Farthest(rotor.Center, [a, b]));
            if (obstacle is not null)
            {
                return obstacle;
            }
        }

        return null;
    }

    private static double Farthest(Point center, Point[] corners)
    {
        double farthest = 0;
        foreach (Point corner in corners)
        {
            farthest = Math.Max(farthest, (corner - center).Length);
        }

        return farthest;
    }

    private bool IsInDomain(Point center, double radius) =>
        center.X >= radius && center.Y >= radius && center.X + radius <= size.X && center.Y + radius <= size.Y;

    private string? ObstacleInRing(Point center, double inner, double outer) =>
        !IsInDomain(center, outer) ? $"leaves the domain, which spans [0, 0] to {size}"
        : WallInRing(center, inner, outer) is { } wall
            ? Invariant($"crosses a wall (walls.{wall}), as it reaches {outer:0.####} m from its center")
        : null;

    private string? ObstacleAcross(Point a, Point b)
    {
        foreach ((int wall, Point[] corners) in pieces)
        {
            for (int i = 0; i < corners.Length; i++)
            {
                if (WallOutline.Cross(a, b, corners[i], corners[(i + 1) % corners.Length]))
                {
                    return Invariant($"crosses a wall (walls.{wall})");
                }
            }
        }

        return null;
    }

    /// <summary>
    /// The first wall that meets an annulus. A polygon is connected, so it meets every circle between its nearest and
    /// its farthest point.
    /// </summary>
    private int? WallInRing(Point center, double inner, double outer)
    {
        foreach (Piece piece in pieces)
        {
            double nearest = WallOutline.Contains(piece.Corners, center) ? 0 : piece.DistanceTo(center);
            if (nearest <= outer + TouchMetres && Farthest(center, piece.Corners) >= inner - TouchMetres)
            {
                return piece.Wall;
            }
        }

        return null;
    }

    private sealed record Piece(int Wall, Point[] Corners)
    {
        public double DistanceTo(Point point)
        {
            double nearest = double.MaxValue;
            for (int i = 0; i < Corners.Length; i++)
            {
                nearest = Math.Min(
                    nearest, new Segment(Corners[i], Corners[(i + 1) % Corners.Length]).DistanceTo(point));
            }

            return nearest;
        }
    }
}
