using System.Collections.Immutable;
using Clipper2Lib;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>The area that a fill or a stroke covers, as the closed paths of a filled wall.</summary>
internal static class Regions
{
    /// <summary>Clipper works in whole numbers.</summary>
    private const double UnitsPerMetre = 1e9;

    /// <summary>One path for each connected part, with its holes joined on by cuts of no width.</summary>
    public static ImmutableArray<ImmutableArray<Point>> Inside(IEnumerable<IEnumerable<Point>> outlines, FillRule rule)
    {
        var tree = new PolyTree64();
        Clipper.BooleanOp(ClipType.Union, [.. outlines.Select(InUnits)], [], tree, rule);
        List<ImmutableArray<Point>> parts = [];
        for (var outers = new Queue<PolyPath64>(tree.Cast<PolyPath64>()); outers.TryDequeue(out PolyPath64? outer);)
        {
            if (outer.Count > SceneLimits.DrawingHoles)
            {
                throw new InputException(
                    $"a shape has more holes than the limit of {SceneLimits.DrawingHoles}. Split it");
            }

            List<Point> path = InMetres(outer.Polygon!);
            foreach (PolyPath64 hole in outer.Cast<PolyPath64>().OrderByDescending(h => h.Polygon!.Max(p => p.X)))
            {
                Join(path, InMetres(hole.Polygon!));
                hole.Cast<PolyPath64>().ToList().ForEach(outers.Enqueue);
            }

            parts.Add([.. path, path[0]]);
        }

        return [.. parts];
    }

    /// <summary>The outlines of a pen's track along a polyline, to be filled by the non-zero rule.</summary>
    public static IEnumerable<List<Point>> Track(
        IReadOnlyList<Point> line, double width, JoinType join, EndType ends, double miterLimit)
    {
        // Arcs get chords of about 6 degrees.
        double reach = width / 2 * UnitsPerMetre;
        bool isClosed = line.Count > 3 && line[0] == line[^1];
        ends = isClosed ? EndType.Joined : ends;
        return Clipper.InflatePaths([InUnits(line)], reach, join, ends, miterLimit, reach / 700).Select(InMetres);
    }

    private static Path64 InUnits(IEnumerable<Point> points) =>
        [.. points.Select(point => new Point64(UnitsPerMetre * point.X, UnitsPerMetre * point.Y))];

    private static List<Point> InMetres(Path64 path) =>
        path.ConvertAll(point => new Point(point.X / UnitsPerMetre, point.Y / UnitsPerMetre));

    /// <summary>
    /// Cuts from a hole's rightmost corner to the first edge on its right. The holes further right are part of the path
    /// already, so the cut runs through solid alone.
    /// </summary>
    private static void Join(List<Point> path, List<Point> hole)
    {
        int corner = hole.IndexOf(hole.MaxBy(point => point.X));
        Point start = hole[corner];
        (int edge, double nearest) = (0, double.MaxValue);
        for (int i = 0; i < path.Count; i++)
        {
            (Point a, Point b) = (path[i], path[(i + 1) % path.Count]);
            double x = a.X + ((start.Y - a.Y) / (b.Y - a.Y) * (b.X - a.X));
            if (a.Y <= start.Y && start.Y <= b.Y && x >= start.X - (2 / UnitsPerMetre) && x < nearest)
            {
                (edge, nearest) = (i, x);
            }
        }

        Point to = start with { X = nearest };
        path.InsertRange(edge + 1, [to, .. hole[corner..], .. hole[..corner], start, to]);
    }
}
