using System.Collections.Immutable;

namespace Fdtd.Core.Description.Shapes;

/// <summary>Cuts slanted openings through a wall's straight sides, which leaves filled quadrilaterals.</summary>
internal static class LouvredPanel
{
    public static Wall Cut(Wall wall, Outline outline, Openings openings)
    {
        double halfDepth = wall.ThicknessMetres / 2;
        List<ImmutableArray<Point>> slats = [];
        List<Slot> slots = [];
        int sides = outline.Points.Length - 1;
        for (int side = 0; side < sides; side++)
        {
            Point start = outline.Points[side];
            double length = (outline.Points[side + 1] - start).Length;
            Point along = 1 / length * (outline.Points[side + 1] - start);
            Point straight = halfDepth * along.Perpendicular;
            Point slanted = straight - (halfDepth * Math.Tan(openings.SlantRadians) * along);

            // Sides reach past a corner by half their thickness, which fills it.
            Point edge = start - ((side > 0 || outline.IsClosed ? halfDepth : 0) * along);
            Point through = straight;
            for (int i = 0; i < openings.Count; i++)
            {
                Point middle = start + (openings.MiddleOf(i, length) * along);
                Point halfFace = openings.FaceWidthMetres / 2 * along;
                slats.Add(Slat(edge, through, middle - halfFace, slanted));
                slots.Add(new Slot(middle - slanted, middle + slanted, openings.WidthMetres));
                (edge, through) = (middle + halfFace, slanted);
            }

            double end = length + (side < sides - 1 || outline.IsClosed ? halfDepth : 0);
            slats.Add(Slat(edge, through, start + (end * along), straight));
        }

        return wall with { Paths = [.. slats], Slots = [.. slots], ThicknessMetres = 0, Filled = true };
    }

    /// <summary>The board between two cuts, each given by its middle and the half of it towards one face.</summary>
    private static ImmutableArray<Point> Slat(Point from, Point fromHalf, Point to, Point toHalf) =>
        [from - fromHalf, to - toHalf, to + toHalf, from + fromHalf, from - fromHalf];
}
