using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>
/// Measures a surface as a laboratory does: a pulse runs down a rigid tube, passes a mic, meets the sample at the end
/// and passes the mic again.
/// </summary>
internal static class ImpedanceTube
{
    private static readonly Surface Anechoic = new("anechoic", [1]);

    /// <summary>
    /// The largest error in |R| = √(1 − absorption) at 1 kHz, over three surfaces, in a tube at an angle to the grid.
    /// </summary>
    public static double WorstReflectionError(Backend backend, Scheme scheme, double angleRadians)
    {
        double[] absorptions = [0.1, 0.5, 0.9];
        var tube = new Tube(1.8, 0.12, angleRadians, 2000, scheme == Scheme.Fitted ? 10 : 31, scheme);
        double Reflection(double absorption) =>
            Reflections(backend, new Surface("sample", [absorption]), tube, [1000])[0];
        return absorptions.Select(absorption => Math.Abs(Math.Sqrt(1 - absorption) - Reflection(absorption))).Worst();
    }

    /// <summary>The largest error in a banded surface's absorption, at the centres of its bands.</summary>
    public static double WorstBandError(Backend backend, Scheme scheme, Surface surface)
    {
        double[] bandsHz = [.. surface.Absorption.Select((_, band) => Surface.FirstBandHz * (1 << band))];
        var tube = new Tube(24, 48 / bandsHz[^1], 0, bandsHz[^1], 24, scheme);
        double[] reflections = Reflections(backend, surface, tube, bandsHz);
        return reflections.Zip(surface.Absorption, (r, absorption) => Math.Abs(1 - (r * r) - absorption)).Worst();
    }

    private static double[] Reflections(Backend backend, Surface sample, Tube tube, double[] frequenciesHz)
    {
        var along = Point.Polar(1, tube.AngleRadians);
        Point half = tube.WidthMetres / 2 * along.Perpendicular;
        var start = new Point(tube.WidthMetres, tube.WidthMetres);
        Point end = start + (tube.LengthMetres * along);
        var pulse = new PulseSignal(tube.MaxFrequencyHz / 2);
        Scene scene = Bench.Empty(end + start, Boundary.Dirichlet, tube.MaxFrequencyHz, tube.PointsPerWavelength)
            .WithWall(Surface.Rigid, 0, start + half, end + half)
            .WithWall(Surface.Rigid, 0, start - half, end - half)
            .WithWall(Anechoic, 0, start - half, start + half)
            .WithWall(sample, 0, end - half, end + half)
            .With(tube.Scheme).Playing(pulse)
            .WithStillSource(start + (0.05 * along)).WithMics(start + (tube.LengthMetres / 2 * along));

        // The pulse passes the mic after half a crossing, its echo after three halves, and the echo's echo after five.
        double crossing = tube.LengthMetres / Bench.SpeedMetresPerSecond;
        float[] heard = Bench.Record(scene, backend, Generators.PeakSeconds(pulse) + (2 * crossing))[0];
        int between = heard.Length - (int)(crossing * Bench.RateHz);
        return Array.ConvertAll(frequenciesHz, hz =>
            Bench.Transform(heard.AsSpan(between), hz).Magnitude
            / Bench.Transform(heard.AsSpan(0, between), hz).Magnitude);
    }

    private sealed record Tube(
        double LengthMetres,
        double WidthMetres,
        double AngleRadians,
        double MaxFrequencyHz,
        double PointsPerWavelength,
        Scheme Scheme);
}
