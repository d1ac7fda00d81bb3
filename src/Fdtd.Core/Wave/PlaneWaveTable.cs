using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Wave;

/// <summary>
/// A plane wave p = s(t − n · (x − x₀) / c) throughout the domain, from sources on a rectangle round it.
/// </summary>
/// <remarks>
/// By Kirchhoff's theorem, monopoles of strength ∂p/∂N and dipoles of strength p on a closed line give p inside it and
/// nothing outside, and let scattered sound pass. Each point needs the signal at a delay of its own. That is
/// interpolated between delays of whole steps, so one patch holds all that a side takes from one such delay, and its
/// amplitude is the signal as it was that many steps ago.
/// </remarks>
internal sealed class PlaneWaveTable : ISourceTable
{
    /// <summary>The phase between two delays at the top of the band, up to which the windowed sinc is exact.</summary>
    private const double RadiansPerDelay = 0.9;

    private readonly List<(int StepsAgo, List<RadiatingPoint> Points)> patches = [];
    private readonly int firstPatch;

    /// <summary>A ring of the signal's latest samples.</summary>
    private readonly float[] history;
    private int newest;

    public PlaneWaveTable(Scene scene, Rotor rotor, Grid grid, int firstPatch)
    {
        this.firstPatch = firstPatch;
        Compartment spec = scene.Compartments[rotor.Compartment];
        var heading = Point.Polar(1, rotor.Free!.PlaneWaveRadians!.Value);
        double speed = scene.Air.SpeedMetresPerSecond;
        int stepsPerDelay = Math.Max(
            1, (int)(RadiansPerDelay / (Math.Tau * spec.MaxFrequencyHz * grid.TimeStepSeconds)));
        double metresPerDelay = speed * stepsPerDelay * grid.TimeStepSeconds;
        double start = Corners(spec, 0).Min(heading.Dot) - (speed * SourceFeeds.PlaneWaveLeadSeconds(spec));

        Point[] corners = Corners(spec, Grid.PlaneWaveLineCells * grid.SpacingMetres);
        double[] weights = new double[WindowedSinc.Width], slopes = new double[WindowedSinc.Width];
        for (int side = 0; side < corners.Length; side++)
        {
            var line = new Segment(corners[side], corners[(side + 1) % corners.Length]);
            Point outward = -1 / line.Along.Length * line.Along.Perpendicular;
            SortedDictionary<int, List<RadiatingPoint>> byDelay = [];
            foreach ((Point at, double length) in GaussPoints(line, grid.SpacingMetres))
            {
                int first = WindowedSinc.Spread((heading.Dot(at) - start) / metresPerDelay, weights, slopes);
                for (int i = 0; i < weights.Length; i++)
                {
                    byDelay.TryAdd(first + i, []);
                    byDelay[first + i].Add(new RadiatingPoint(
                        at,
                        length * slopes[i] * heading.Dot(outward) / metresPerDelay,
                        -length * weights[i] * outward));
                }
            }

            patches.AddRange(byDelay.Select(delay => (delay.Key * stepsPerDelay, delay.Value)));
        }

        history = new float[patches.Max(patch => patch.StepsAgo) + 1];
    }

    public int Patches => patches.Count;

    public int InjectionsPerStep => patches.Count;

    public Patch PatchAt(int index, InterpolationWeights interpolation) =>
        interpolation.Source(new Component(default, [.. patches[index].Points], null), 0);

    public void WriteInjections(double angleRadians, double seconds, float amplitude, Span<SourceInjection> injections)
    {
        newest = (newest + 1) % history.Length;
        history[newest] = amplitude;
        for (int i = 0; i < patches.Count; i++)
        {
            int at = newest - patches[i].StepsAgo;
            injections[i] = new SourceInjection(firstPatch + i, history[at < 0 ? at + history.Length : at]);
        }
    }

    public void Persist(StateArchive archive)
    {
        newest = archive.Count(newest, history.Length - 1);
        archive.Values<float>(history);
    }

    /// <summary>Counter-clockwise, of the domain with a margin.</summary>
    public static Point[] Corners(Compartment spec, double margin)
    {
        (Point low, Point high) = (spec.Origin - new Point(margin, margin), spec.FarCorner + new Point(margin, margin));
        return [low, new(high.X, low.Y), high, new(low.X, high.Y)];
    }

    /// <summary>
    /// Two to a cell, each with the length that it stands for. Even points would make the corners sound.
    /// </summary>
    private static IEnumerable<(Point At, double Length)> GaussPoints(Segment line, double spacing)
    {
        int panels = (int)Math.Ceiling(line.Along.Length / spacing);
        return
            from panel in Enumerable.Range(0, panels)
            from side in (int[])[-1, 1]
            select (line.At((panel + 0.5 + (side / Math.Sqrt(12))) / panels), line.Along.Length / panels / 2);
    }
}
