using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Motion;
using static System.FormattableString;

namespace Fdtd.Core.Wave;

/// <summary>Checks that a compartment can hold its paths and its plane waves.</summary>
internal static class SourceChecks
{
    public static IEnumerable<Finding> Check(Scene scene, int compartment, AirRegion air, Clearance clearance) =>
        scene.Rotors.Where(rotor => rotor.Compartment == compartment).Select(rotor => rotor.Free switch
        {
            { Path: { } path } => OfPath(scene, rotor, new PathMotion(path), clearance),
            { PlaneWaveRadians: not null } => OfPlaneWave(scene, rotor, air),
            _ => null,
        }).OfType<Finding>();

    /// <summary>Where a rotor's mouths are at time 0, or the legs of a path. A plane wave has no place.</summary>
    public static IEnumerable<Segment> LinesOf(Rotor rotor) => rotor.Free switch
    {
        { PlaneWaveRadians: not null } => [],
        { Path: { } path } when new PathMotion(path).Polyline() is var line =>
            line.Zip(line.Skip(1), (from, to) => new Segment(from.At, to.At)),
        _ => rotor.Sources.Select(source => Radiator.MouthOf(rotor, source)),
    };

    private static Finding? OfPath(Scene scene, Rotor rotor, PathMotion motion, Clearance clearance)
    {
        double soundSpeed = scene.Air.SpeedMetresPerSecond;
        int fastest = Enumerable.Range(0, motion.Legs).MaxBy(motion.TopSpeed);
        if (motion.TopSpeed(fastest) >= soundSpeed)
        {
            return new Finding(
                $"{scene.KeyOf(rotor)}.path",
                Invariant($"{scene.LabelOf(rotor)} moves at {motion.TopSpeed(fastest):0} m/s after point {fastest} ")
                + Invariant($"of its path, faster than sound ({soundSpeed:0} m/s). ")
                + "Each point is [t, x, y], in seconds and metres.");
        }

        Segment mouth = Radiator.MouthOf(rotor with { Center = default }, rotor.Sources[0]);
        Point[] ends = mouth.Along == default ? [mouth.From] : [mouth.From, mouth.To];
        TimedPoint[] line = motion.Polyline();
        for (int i = 0; i < line.Length; i++)
        {
            (Point from, Point to) = (line[Math.Max(0, i - 1)].At, line[i].At);
            string? obstacle = ends
                .Select(end => clearance.ObstacleAt(to + end) ?? clearance.ObstacleAcross(from + end, to + end))
                .FirstOrDefault(found => found is not null);
            if (obstacle is not null)
            {
                return new Finding(
                    $"{scene.KeyOf(rotor)}.path",
                    Invariant($"by {line[i].Seconds:0.####} s, at {to}, {scene.LabelOf(rotor)} {obstacle}. ")
                    + "Keep its path in the air inside the domain.");
            }
        }

        return PathTable.PatchesOf(scene, rotor) <= PathTable.MaxPatches ? null : new Finding(
            $"{scene.KeyOf(rotor)}.path",
            Invariant(
                $"the path of {scene.LabelOf(rotor)} needs more than the limit of {PathTable.MaxPatches:N0} places ")
            + "on the grid. Shorten it, or lower max_frequency. For many turns of a circle, use a rotor.");
    }

    private static Finding? OfPlaneWave(Scene scene, Rotor rotor, AirRegion air) =>
        scene.Compartments[rotor.Compartment].Boundary != Boundary.Pml
            ? new Finding(
                $"{scene.KeyOf(rotor)}.plane_wave", "a plane wave needs open air all round. Use boundary = \"pml\".")
        : air.ReachesEdge
            ? new Finding(
                $"{scene.KeyOf(rotor)}.plane_wave",
                "a wall reaches the edge of the domain. The plane wave enters as if all beyond were open air, so what "
                + "that wall reflects or blocks out there is missing. Make the domain larger than the walls.",
                IsError: false)
        : null;
}
