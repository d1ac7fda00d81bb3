using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Finds the narrowest places of openings: where a wall's corner or end comes near to another face.</summary>
internal static class Gaps
{
    /// <summary>The cosine by which a face may close in on the other side and still count as parallel to it.</summary>
    private const double ParallelCosine = 0.02;

    /// <summary>Each gap narrower than a width, from the corner to the face across from it. All is in cells.</summary>
    public static List<Segment> NarrowerThan(double width, IReadOnlyList<Contour> contours, Grid grid)
    {
        var edges = new SegmentIndex<(Contour, int)>(width, default, new Point(grid.Nx, grid.Ny));
        foreach (Contour contour in contours)
        {
            for (int i = 0; i < contour.Vertices.Length; i++)
            {
                edges.Add(new Segment(contour[i].At, contour[i + 1].At), (contour, i));
            }
        }

        List<Segment> gaps = [];
        foreach (Contour contour in contours)
        {
            for (int i = 0; i < contour.Vertices.Length; i++)
            {
                if (contour[i].TurnRadians > 0.01 && Narrowest(contour, i, width, edges) is { } gap)
                {
                    gaps.Add(gap);
                }
            }
        }

        return gaps;
    }

    private static Segment? Narrowest(Contour contour, int vertex, double width, SegmentIndex<(Contour, int)> edges)
    {
        Point from = contour[vertex].At;
        Segment? narrowest = null;
        foreach ((Segment edge, (Contour other, int start)) in edges.Near(from))
        {
            double share = edge.ShareNearest(from);
            Point across = edge.At(share) - from;
            int end = share == 0 ? start : start + 1;
            if (across.Length < width && across != default && FallsAway(contour, vertex, across)
                && (share is > 0 and < 1 ? across.Cross(edge.Along) > 0 : FallsAway(other, end, -1 * across)))
            {
                (narrowest, width) = (new Segment(from, from + across), across.Length);
            }
        }

        return narrowest;
    }

    /// <summary>
    /// Whether a vertex juts out furthest in a direction. A crack that tapers shut has no such vertex.
    /// </summary>
    private static bool FallsAway(Contour contour, int vertex, Point direction)
    {
        return contour[vertex].TurnRadians > 0 && Recedes(vertex - 1) && Recedes(vertex + 1);

        bool Recedes(int neighbour)
        {
            Point edge = contour[neighbour].At - contour[vertex].At;
            return edge.Dot(direction) <= ParallelCosine * edge.Length * direction.Length;
        }
    }
}
