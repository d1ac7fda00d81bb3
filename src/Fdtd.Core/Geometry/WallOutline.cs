using System.Collections.Immutable;
using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry;

/// <summary>Turns a wall's centre lines into the polygons that it covers.</summary>
internal static class WallOutline
{
    /// <summary>
    /// Walls that are closer than this touch. It is 0.1 mm, which is about the air's viscous layer at 500 Hz and more
    /// than the rounding of a drawing, but never more than a tenth of a cell.
    /// </summary>
    public static double TouchMetres(Grid grid) => Math.Min(1e-4, grid.SpacingMetres / 10);

    /// <summary>
    /// A rectangle for each straight piece, which overlap at the joints, and the inside of each filled path. A wall
    /// that runs into an edge of the domain goes on beyond it, so that sound cannot slip round it in the margin.
    /// </summary>
    public static IEnumerable<Point[]> Polygons(Wall wall, Compartment domain, Grid grid)
    {
        foreach (ImmutableArray<Point> path in wall.Paths)
        {
            List<Point> points = WithoutRepeats(path);
            if (points.Count < 2)
            {
                continue;
            }

            bool isClosed = points.Count > 3 && (points[0] - points[^1]).Length < 1e-9;
            if (isClosed)
            {
                points[^1] = points[0];
                if (wall.Filled)
                {
                    yield return [.. points[..^1]];
                }

                foreach (Point[] beyond in Continuations(points, wall, domain, grid))
                {
                    yield return beyond;
                }
            }
            else
            {
                if (Continuation(points[^2], points[^1], domain, grid) is { } end)
                {
                    points.Add(end);
                }

                if (Continuation(points[1], points[0], domain, grid) is { } start)
                {
                    points.Insert(0, start);
                }
            }

            for (int i = 0; i + 1 < points.Count; i++)
            {
                Point? before = i > 0 ? points[i - 1] : isClosed ? points[^2] : null;
                Point? after = i + 2 < points.Count ? points[i + 2] : isClosed ? points[1] : null;
                yield return Rectangle(before, points[i], points[i + 1], after, wall.ThicknessMetres / 2);
            }
        }
    }

    /// <summary>The length of all of a wall's paths.</summary>
    public static double Length(Wall wall) =>
        wall.Paths.Sum(path => path.Zip(path.Skip(1), (a, b) => (b - a).Length).Sum());

    /// <summary>
    /// A wall's thickness. A filled shape adds twice its area over its perimeter, as a long strip would.
    /// </summary>
    public static double MeanThickness(Wall wall)
    {
        double twiceArea = !wall.Filled ? 0 : wall.Paths.Sum(
            path => Math.Abs(path.Zip(path.Skip(1), (a, b) => (a - path[0]).Cross(b - path[0])).Sum()));
        return wall.ThicknessMetres + (twiceArea > 0 ? twiceArea / Length(wall) : 0);
    }

    /// <summary>Whether the segments a–b and c–d cross.</summary>
    public static bool Cross(Point a, Point b, Point c, Point d) =>
        ((b - a).Cross(c - a) > 0) != ((b - a).Cross(d - a) > 0)
        && ((d - c).Cross(a - c) > 0) != ((d - c).Cross(b - c) > 0);

    /// <summary>From a point to a polygon's outline.</summary>
    public static double Distance(Point[] polygon, Point point)
    {
        double nearest = double.MaxValue;
        for (int i = 0; i < polygon.Length; i++)
        {
            nearest = Math.Min(nearest, new Segment(polygon[i], polygon[(i + 1) % polygon.Length]).DistanceTo(point));
        }

        return nearest;
    }

    /// <summary>
    /// The nearest and the furthest that a polygon is from a centre. It is connected, so it meets every circle between.
    /// </summary>
    public static (double Inner, double Outer) Radii(Point[] polygon, Point center) =>
        (Contains(polygon, center) ? 0 : Distance(polygon, center), polygon.Max(corner => (corner - center).Length));

    public static bool Contains(Point[] polygon, Point point)
    {
        bool isInside = false;
        Point a = polygon[^1];
        foreach (Point b in polygon)
        {
            isInside ^= (a.Y > point.Y) != (b.Y > point.Y) && ((b - a).Cross(point - a) > 0) == (b.Y > a.Y);
            a = b;
        }

        return isInside;
    }

    private static List<Point> WithoutRepeats(ImmutableArray<Point> path)
    {
        List<Point> points = [];
        foreach (Point point in path)
        {
            if (points.Count == 0 || (point - points[^1]).Length > 1e-12)
            {
                points.Add(point);
            }
        }

        return points;
    }

    private static Point[] Rectangle(Point? before, Point from, Point to, Point? after, double halfThickness)
    {
        if (halfThickness == 0)
        {
            return [from, to];
        }

        Point along = 1 / (to - from).Length * (to - from);
        Point across = halfThickness * along.Perpendicular;
        Point start = from - (halfThickness * Mitre(along, from - before) * along);
        Point end = to + (halfThickness * Mitre(along, after - to) * along);
        return [start - across, end - across, end + across, start + across];
    }

    /// <summary>The mitre's extension, tan(turn / 2), limited to 1 so that a sharp corner grows no spike.</summary>
    private static double Mitre(Point along, Point? neighbour) => neighbour is not { } other ? 0
        : along.Dot(other) <= 0 ? 1
        : Math.Abs(along.Cross(other)) / (other.Length + along.Dot(other));

    /// <summary>The parts by which a closed path goes on from each edge of the domain that it reaches.</summary>
    private static IEnumerable<Point[]> Continuations(List<Point> path, Wall wall, Compartment domain, Grid grid)
    {
        double far = (grid.Nx + grid.Ny) * grid.SpacingMetres;
        Point[] outwards = [new(-1, 0), new(1, 0), new(0, -1), new(0, 1)];
        for (int i = 0; i + 1 < path.Count; i++)
        {
            (Point a, Point b) = (path[i], path[i + 1]);
            Point[] edges = Array.FindAll(outwards, outward => Reaches(a, outward));
            foreach (Point outward in edges)
            {
                yield return Rectangle(null, a, a + (far * outward), null, wall.ThicknessMetres / 2);
                if (Reaches(b, outward) && (wall.Filled || wall.Material is Surface))
                {
                    yield return [a, b, b + (far * outward), a + (far * outward)];
                }
            }

            // A shape that fills a corner of the domain fills the corner of the layer too.
            if (edges.Length == 2 && edges[0].Dot(edges[1]) == 0 && wall.Filled)
            {
                yield return [a, a + (far * edges[0]), a + (far * (edges[0] + edges[1])), a + (far * edges[1])];
            }
        }

        bool Reaches(Point point, Point outward) =>
            point.Dot(outward) + (wall.ThicknessMetres / 2)
            > Math.Max(domain.Origin.Dot(outward), domain.FarCorner.Dot(outward)) - (grid.SpacingMetres / 2);
    }

    /// <summary>
    /// A point beyond the grid, straight out from the edge that a path ends on; null if it ends on none.
    /// </summary>
    private static Point? Continuation(Point from, Point end, Compartment domain, Grid grid)
    {
        Point heading = end - from;
        double near = grid.SpacingMetres / 2;
        (Point low, Point high) = (domain.Origin, domain.FarCorner);
        bool leavesSideways = heading.X > 0 ? end.X > high.X - near : heading.X < 0 && end.X < low.X + near;
        bool leavesUpright = heading.Y > 0 ? end.Y > high.Y - near : heading.Y < 0 && end.Y < low.Y + near;
        double far = (grid.Nx + grid.Ny) * grid.SpacingMetres;
        return leavesSideways && (!leavesUpright || Math.Abs(heading.X) > Math.Abs(heading.Y))
            ? end + new Point(Math.CopySign(far, heading.X), 0)
            : leavesUpright ? end + new Point(0, Math.CopySign(far, heading.Y)) : null;
    }
}
