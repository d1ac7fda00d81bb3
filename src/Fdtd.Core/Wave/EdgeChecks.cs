using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Signals;
using static System.FormattableString;

namespace Fdtd.Core.Wave;

/// <summary>Warns where the edge of a domain will not behave as open air.</summary>
internal static class EdgeChecks
{
    /// <summary>An echo of this size, against the direct sound, changes a level by half a decibel.</summary>
    private const double MaxEcho = 0.06;

    /// <summary>The sine of a bend too slight to scatter sound that matters.</summary>
    private const double MinBendSine = 0.02;

    /// <summary>A shorter face is a wall's end, or a small part that happens to touch the edge.</summary>
    private const double MinSlantedCells = 10;

    public static IEnumerable<Finding> Check(
        Scene scene, int compartment, Grid grid, AirRegion air, Clearance clearance)
    {
        Compartment spec = scene.Compartments[compartment];
        if (spec.Boundary is Boundary.Clayton or Boundary.Cummings)
        {
            foreach ((int index, Wall wall) in scene.Walls.Index())
            {
                if (wall.StandsIn(compartment) && ReachesEdge(wall, spec, grid.SpacingMetres / 2))
                {
                    yield return new Finding(
                        Invariant($"walls.{scene.EntryOf(index)}"),
                        "this wall reaches the edge of the domain, whose rule assumes open air. "
                        + "Use boundary = \"pml\".",
                        IsError: false);
                }
            }
        }

        if (spec.Boundary == Boundary.Clayton && GrazingEcho(scene, compartment, grid) is { } grazing)
        {
            yield return grazing;
        }

        IEnumerable<Point> bends = spec is { Boundary: Boundary.Pml, Scheme: Scheme.Fitted } ? Bends(air) : [];
        foreach (var at in bends.Select(grid.InMetres).GroupBy(clearance.NearestWall))
        {
            yield return new Finding(
                Invariant($"walls.{at.Key}"),
                $"this wall meets the edge of the domain at a slant, near {at.First()}. It goes on straight outward "
                + "from there, and the bend scatters sound. Turn the scene so that the wall meets the edge squarely, "
                + "or move the edge further from the mics.",
                IsError: false);
        }
    }

    /// <summary>
    /// The echoes of the four edges at a mic, each as an image source, over the direct sound. Clayton's edge reflects
    /// ((1 − cos θ) / (1 + cos θ))² of a wave that meets it at θ from its normal. Walls are left out.
    /// </summary>
    public static double EchoShare(Point source, Point mic, Point low, Point high)
    {
        (double dx, double dy) = (mic.X - source.X, mic.Y - source.Y);
        return Echo(source.X + mic.X - (2 * low.X), dy) + Echo((2 * high.X) - source.X - mic.X, dy)
            + Echo(source.Y + mic.Y - (2 * low.Y), dx) + Echo((2 * high.Y) - source.Y - mic.Y, dx);

        double Echo(double across, double along)
        {
            double path = double.Hypot(across, along);
            return Math.Pow((path - across) / (path + across), 2) * Math.Sqrt((mic - source).Length / path);
        }
    }

    private static Finding? GrazingEcho(Scene scene, int compartment, Grid grid)
    {
        (Point low, Point high) = (grid.Origin, grid.CenterOf(grid.Nx - 1, grid.Ny - 1));
        (double share, string? name) = (
            from rotor in scene.Rotors
            from mic in scene.Mics
            where rotor.Compartment == compartment && mic.Compartment == compartment
            from at in rotor.Free?.Path?.Points.Select(point => point.At) ?? [rotor.Center]
            select (Share: EchoShare(at, mic.Position, low, high), mic.Name))
            .DefaultIfEmpty().MaxBy(echo => echo.Share);
        double errorDb = -Decibels.FromAmplitude(Math.Max(1 - share, 0.1));
        return share <= MaxEcho ? null : new Finding(
            GridLimits.KeyOf(scene, compartment, "domain", "boundary"),
            $"sound on its way to mic '{name}' grazes the clayton edge, which reflects it. The level there "
            + Invariant($"may be wrong by about {errorDb:0.#} dB. ")
            + "Use boundary = \"pml\", or make the domain wider.",
            IsError: false);
    }

    private static bool ReachesEdge(Wall wall, Compartment domain, double near) => wall.Paths.Any(path => path.Any(
        point => point.X < domain.Origin.X + near || point.X > domain.FarCorner.X - near
            || point.Y < domain.Origin.Y + near || point.Y > domain.FarCorner.Y - near));

    /// <summary>The places, in cells, where a long slanted face ends on the edge of the domain.</summary>
    private static IEnumerable<Point> Bends(AirRegion air) =>
        from contour in air.Contours
        from i in Enumerable.Range(0, contour.Vertices.Length)
        let face = new Segment(contour[i].At, contour[i + 1].At)
        where face.Along.Length > MinSlantedCells && face.SlantSine > MinBendSine
        from end in (Point[])[face.From, face.To]
        where !air.IsInDomain(end) && air.ReachesEdge
        select end;
}
