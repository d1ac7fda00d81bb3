using System.Collections.Immutable;

namespace Fdtd.Core.Description.Shapes;

/// <summary>Cuts straight openings out of a wall's centre line.</summary>
internal static class SlottedPanel
{
    /// <summary>A slot through a wall of no thickness still needs a direction.</summary>
    private const double MinDepthMetres = 1e-4;

    public static Wall Cut(Wall wall, Outline outline, Openings openings)
    {
        double[] distances = outline.Distances();
        double[] corners = outline.Corners();
        double halfDepth = Math.Max(wall.ThicknessMetres, MinDepthMetres) / 2;
        List<ImmutableArray<Point>> paths = [];
        List<Slot> slots = [];
        double from = 0;
        for (int side = 1; side < corners.Length; side++)
        {
            for (int i = 0; i < openings.Count; i++)
            {
                double middle = corners[side - 1] + openings.MiddleOf(i, corners[side] - corners[side - 1]);
                double start = middle - (openings.WidthMetres / 2);
                paths.Add(Stretch(outline, distances, from, start));
                from = start + openings.WidthMetres;

                Point center = At(outline, distances, middle);
                Point across = At(outline, distances, from) - At(outline, distances, start);
                Point half = Point.Polar(halfDepth, across.Perpendicular.AngleRadians);
                slots.Add(new Slot(center - half, center + half, openings.WidthMetres));
            }
        }

        ImmutableArray<Point> last = Stretch(outline, distances, from, distances[^1]);
        if (outline.IsClosed)
        {
            // The two ends meet in a corner, which only one path through it keeps whole.
            paths[0] = [.. last[..^1], .. paths[0]];
        }
        else
        {
            paths.Add(last);
        }

        return wall with { Paths = [.. paths], Slots = [.. slots] };
    }

    private static ImmutableArray<Point> Stretch(Outline outline, double[] distances, double from, double to)
    {
        List<Point> points = [At(outline, distances, from)];
        for (int i = PieceAt(distances, from) + 1; i < distances.Length && distances[i] < to - 1e-9; i++)
        {
            if (distances[i] > from + 1e-9)
            {
                points.Add(outline.Points[i]);
            }
        }

        return [.. points, At(outline, distances, to)];
    }

    private static Point At(Outline outline, double[] distances, double distance)
    {
        int piece = PieceAt(distances, distance);
        double share = (distance - distances[piece]) / (distances[piece + 1] - distances[piece]);
        return ((1 - share) * outline.Points[piece]) + (share * outline.Points[piece + 1]);
    }

    private static int PieceAt(double[] distances, double distance)
    {
        int found = Array.BinarySearch(distances, distance);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, distances.Length - 2);
    }
}
