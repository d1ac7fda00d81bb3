using Fdtd.Core.Description;

namespace Fdtd.Core.Geometry;

/// <summary>Says which material sound meets at a point on a wall's face. Both schemes use this one rule.</summary>
/// <remarks>
/// Where the faces of several walls lie on each other, the thinnest wall counts, since it is the lining. Of equally
/// thin ones, the more absorbing counts. The order in which the walls are listed never matters.
/// </remarks>
internal sealed class SurfaceFinder
{
    /// <summary>Two drawings of one circle, each in chords of 2°, differ by up to this share of its length.</summary>
    private const double ChordErrorShare = 5e-5;

    /// <summary>A path with more points than this is taken to stand for a curve.</summary>
    private const int MaxPolygonPoints = 16;

    /// <summary>The sine of the widest angle at which two faces still lie on each other, and do not cross.</summary>
    private const double ParallelSine = 0.1;

    private readonly SegmentIndex<Face> faces;

    public SurfaceFinder(Scene scene, int compartment, Grid grid)
    {
        double maxTolerance = grid.SpacingMetres / 4;
        faces = new(maxTolerance, grid.CenterOf(-1, -1), grid.CenterOf(grid.Nx, grid.Ny));
        foreach (Wall wall in scene.Walls)
        {
            if (!wall.StandsIn(compartment) || wall.Material is not Surface surface)
            {
                continue;
            }

            // Rounded, so that walls of one thickness tie whichever way round they were drawn.
            double thickness = Math.Round(WallOutline.MeanThickness(wall), 9);
            double curveLength = wall.Paths.Any(path => path.Length > MaxPolygonPoints) ? WallOutline.Length(wall) : 0;
            double tolerance = WallOutline.TouchMetres(grid) + (ChordErrorShare * curveLength);
            var face = new Face(surface, thickness, surface.Absorption.Average(), Math.Min(tolerance, maxTolerance));
            foreach (Point[] polygon in WallOutline.Polygons(wall, scene.Compartments[compartment], grid))
            {
                for (int i = 0; i < (polygon.Length == 2 ? 1 : polygon.Length); i++)
                {
                    faces.Add(new Segment(polygon[i], polygon[(i + 1) % polygon.Length]), face);
                }
            }
        }
    }

    /// <summary>The material of a face that runs through a point in some direction; null if there is none.</summary>
    public Surface? At(Point point, Point along)
    {
        Face? best = null;
        foreach ((Segment segment, Face face) in faces.Near(point))
        {
            if ((best is null || face.Covers(best)) && segment.DistanceTo(point) <= face.ToleranceMetres
                && Math.Abs(along.Cross(segment.Along)) <= ParallelSine * along.Length * segment.Along.Length)
            {
                best = face;
            }
        }

        return best?.Surface;
    }

    private sealed record Face(Surface Surface, double ThicknessMetres, double Absorption, double ToleranceMetres)
    {
        public bool Covers(Face other) =>
            ThicknessMetres != other.ThicknessMetres ? ThicknessMetres < other.ThicknessMetres
            : Absorption != other.Absorption ? Absorption > other.Absorption
            : string.CompareOrdinal(Surface.Name, other.Surface.Name) < 0;
    }
}
