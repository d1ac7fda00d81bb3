using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Motion;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>
/// A component on a path, as patches at even intervals of time, which are blended for any time between.
/// </summary>
/// <remarks>
/// A car is faster than a horn, so the tones that a rotor's <see cref="SourceTable"/> leaves at −100 dB would be heard.
/// The blend here is a quintic B-spline, which leaves M⁶ at Mach number M, and each point is spread by the wide sinc.
/// The spline blurs by 1 + δ²/4, so each patch is sharpened by 1 − δ²/4 beforehand.
/// <para>
/// The path is cut into stretches of like speed, so that a slow part needs no more patches than its length asks. No
/// patch lies off the path, where there may be a wall: those beyond the end of a stretch are extrapolated from it.
/// </para>
/// </remarks>
internal sealed class PathTable : ISourceTable
{
    public const int MaxPatches = 1_000_000;

    /// <summary>How many patches the blend reaches beyond each end of a stretch.</summary>
    private const int Overhang = 2;

    private const int BlendedPatches = 6;

    /// <summary>The patches from which a cubic is extrapolated.</summary>
    private const int EndPatches = 4;

    private const double MaxSpeedRatio = 2;

    private readonly PathMotion motion;
    private readonly Component component;
    private readonly Injection injection;
    private readonly int firstPatch;
    private readonly List<Stretch> stretches = [];
    private readonly double[] startSeconds;
    private readonly int[] firstPatches;

    public PathTable(Scene scene, Rotor rotor, Component component, Grid grid, int firstPatch)
    {
        SourcePath path = rotor.Free!.Path!;
        (motion, this.firstPatch) = (new PathMotion(path), firstPatch);
        injection = scene.Compartments[rotor.Compartment].Injection;
        this.component = component with { IsWide = true };
        double pitch = SourceTable.PitchMetres(scene, rotor.Compartment, grid);
        double[] speeds = [.. Enumerable.Range(0, motion.Legs).Select(motion.TopSpeed)];
        for (int first = 0, end = 1; first < speeds.Length; first = end++)
        {
            while (end < speeds.Length && (motion.IsCurved
                || Math.Max(speeds[first], speeds[end]) <= MaxSpeedRatio * Math.Min(speeds[first], speeds[end])))
            {
                end++;
            }

            (double from, double to) = (path.Points[first].Seconds, path.Points[end].Seconds);
            double needed = Math.Ceiling(speeds[first..end].Max() * (to - from) / pitch);
            int intervals = (int)Math.Clamp(needed, EndPatches - 1, int.MaxValue / 4);
            stretches.Add(new Stretch(from, (to - from) / intervals, intervals, Patches));
            Patches = Math.Min(Patches + intervals + 1 + (2 * Overhang), int.MaxValue / 2);
        }

        startSeconds = [.. stretches.Select(stretch => stretch.FromSeconds)];
        firstPatches = [.. stretches.Select(stretch => stretch.FirstPatch)];
    }

    public int Patches { get; }

    public int InjectionsPerStep => injection == Injection.Nearest ? 1 : BlendedPatches;

    /// <summary>For each of its components. It makes none of them.</summary>
    public static int PatchesOf(Scene scene, Rotor rotor) =>
        new PathTable(scene, rotor, Radiator.Of(scene, rotor)[0], Grid.For(scene, rotor.Compartment), 0).Patches;

    public Patch PatchAt(int index, InterpolationWeights interpolation)
    {
        Stretch stretch = StretchAt(firstPatches.AsSpan(), index);
        int node = index - stretch.FirstPatch - Overhang;
        IEnumerable<(int Node, double Share)> parts = injection == Injection.Nearest
            ? [(Math.Clamp(node, 0, stretch.Intervals), 1)]
            : [.. stretch.Within(node - 1, -0.25), .. stretch.Within(node, 1.5), .. stretch.Within(node + 1, -0.25)];

        // The component is aimed as its rotor is parked, at angle 0.
        RadiatingPoint[] points =
        [
            .. from part in parts
               let at = motion.At(stretch.FromSeconds + (part.Node * stretch.IntervalSeconds))
               from point in component.Points
               select new RadiatingPoint(at + point.Offset, part.Share * point.Weight, part.Share * point.Gradient),
        ];
        return interpolation.Source(component with { Center = default, Points = points }, 0, injection);
    }

    public void WriteInjections(double angleRadians, double seconds, float amplitude, Span<SourceInjection> injections)
    {
        Stretch stretch = StretchAt(startSeconds.AsSpan(), seconds);
        double position = Math.Clamp((seconds - stretch.FromSeconds) / stretch.IntervalSeconds, 0, stretch.Intervals);
        int first = firstPatch + stretch.FirstPatch;
        if (injection == Injection.Nearest)
        {
            injections[0] = new SourceInjection(first + Overhang + (int)(position + 0.5), amplitude);
            return;
        }

        int below = Math.Min((int)position, stretch.Intervals - 1);
        for (int i = 0; i < BlendedPatches; i++)
        {
            double share = QuinticSpline(Math.Abs(position - (below - Overhang + i)));
            injections[i] = new SourceInjection(first + below + i, (float)(share * amplitude));
        }
    }

    private static double QuinticSpline(double distance)
    {
        return (Fifth(3 - distance) - (6 * Fifth(2 - distance)) + (15 * Fifth(1 - distance))) / 120;

        static double Fifth(double x) => x > 0 ? x * x * x * x * x : 0;
    }

    private Stretch StretchAt<T>(Span<T> starts, T value)
        where T : IComparable<T> =>
        starts.BinarySearch(value) is var found && found >= 0 ? stretches[found] : stretches[Math.Max(0, ~found - 1)];

    /// <summary>A part of the path with nodes 0 to Intervals, and a patch for each and for the overhang.</summary>
    private sealed record Stretch(double FromSeconds, double IntervalSeconds, int Intervals, int FirstPatch)
    {
        /// <summary>A share of any node, as shares of nodes that lie on the path.</summary>
        public IEnumerable<(int, double)> Within(int node, double share)
        {
            if (node >= 0 && node <= Intervals)
            {
                return [(node, share)];
            }

            int[] known = [.. Enumerable.Range(node < 0 ? 0 : Intervals + 1 - EndPatches, EndPatches)];
            return known.Select(one => (
                one,
                known.Where(other => other != one).Aggregate(share, (p, other) => p * (node - other) / (one - other))));
        }
    }
}
