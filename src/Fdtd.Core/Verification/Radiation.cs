using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>Scattering, directivity and reciprocity.</summary>
internal static class Radiation
{
    /// <summary>The complex field at twelve mics round a rigid cylinder with ka = 2.8, against its series.</summary>
    public static double CylinderErrorDb(Backend backend, Scheme scheme, double pointsPerWavelength)
    {
        const double RadiusMetres = 0.15;
        const double FrequencyHz = 1000;
        var center = new Point(0.6, 0.6);
        var source = Point.Polar(0.5, 0.2);
        Point[] mics = [.. Enumerable.Range(0, 12).Select(i => Point.Polar(0.3, Math.Tau * i / 12))];
        var pulse = new PulseSignal(FrequencyHz);
        Point[] circle = [.. Enumerable.Range(0, 361).Select(i => Point.Polar(RadiusMetres, Math.Tau * i / 360))];
        Scene scene = Bench.Empty(2 * center, Boundary.Pml, pointsPerWavelength: pointsPerWavelength).With(scheme)
            .WithWall(Surface.Rigid, 0, circle.Select(point => center + point))
            .Playing(pulse).WithStillSource(center + source).WithMics(mics.Select(mic => center + mic));

        Complex[] heard = Array.ConvertAll(
            Bench.Record(scene, backend, seconds: 0.02), signal => Bench.Response(signal, pulse, FrequencyHz));
        Complex[] exact = Array.ConvertAll(
            mics, mic => ExactSolutions.BesideCylinder(FrequencyHz, RadiusMetres, source, mic));
        double error = heard.Zip(exact, (actual, p) => Math.Pow((actual - p).Magnitude, 2)).Sum();
        return Decibels.FromPower(error / exact.Sum(p => p.Magnitude * p.Magnitude));
    }

    /// <summary>
    /// The amplitude every 10° round a source at an angle to the grid, against an omnidirectional source's.
    /// </summary>
    public static (double OffAxisRadians, double Gain)[] Pattern(Backend backend, Source source, double frequencyHz)
    {
        const double DistanceMetres = 1.5;
        const double AimRadians = 0.5;
        var center = new Point(DistanceMetres + 0.05, DistanceMetres + 0.05);
        double[] angles = [.. Enumerable.Range(0, 19).Select(i => Math.PI * i / 18)];
        var pulse = new PulseSignal(frequencyHz);
        Scene scene = Bench.Empty(2 * center, Boundary.Pml, 2 * frequencyHz, pointsPerWavelength: 12).Playing(pulse)
            .WithStillSource(center, source with { AimRadians = AimRadians })
            .WithMics(angles.Select(angle => center + Point.Polar(DistanceMetres, AimRadians + angle)));

        double omni = ExactSolutions.StillSource(frequencyHz, DistanceMetres).Magnitude;
        float[][] heard = Bench.Record(scene, backend, seconds: 0.006 + (8 / frequencyHz));
        return [.. angles.Zip(heard.Select(signal => Bench.Response(signal, pulse, frequencyHz).Magnitude / omni))];
    }

    /// <summary>
    /// The largest error in the far-field pattern of a 20 cm piston at 2.5 kHz, as a share of the level on its axis.
    /// </summary>
    public static double WorstPistonError(Backend backend)
    {
        const double FrequencyHz = 2500;
        var piston = new Source { Pattern = SourcePattern.Piston, MouthMetres = 0.2, FrontToBackDb = 0 };
        double Exact(double angle) => Math.Abs(ExactSolutions.PistonPattern(FrequencyHz, piston.MouthMetres, angle));
        return Pattern(backend, piston, FrequencyHz)
            .Select(point => Math.Abs(point.Gain - Exact(point.OffAxisRadians))).Worst();
    }

    /// <summary>
    /// A dipole and an omni mic among surfaces and a medium, against a monopole and a figure of eight in their places.
    /// </summary>
    public static double ReciprocityErrorDb(Backend backend, Scheme scheme)
    {
        const double AimRadians = 1;
        var inside = new Point(0.21, 0.3);
        var outside = new Point(0.7, 0.52);
        var lined = new Surface("lined", [0.1, 0.3, 0.6, 0.4]);
        Scene cabinet = Bench.Empty(new Point(0.8, 0.6), Boundary.Pml).With(scheme).Playing(new PulseSignal(1000))
            .WithWall(lined, 0.01, new(0.45, 0.1), new(0.2, 0.15), new(0.2, 0.45), new(0.5, 0.5))
            .WithWall(new Medium("dense", 600, 0.999), 0.04, new(0.6, 0.2), new(0.6, 0.4));

        var dipole = new Source { Pattern = SourcePattern.Dipole, AimRadians = AimRadians };
        var eight = new Mic
        {
            Name = "eight",
            Position = inside,
            Pattern = MicPattern.FigureOfEight,
            AimRadians = AimRadians,
        };
        Scene outward = cabinet.WithStillSource(inside, dipole).WithMics(outside);
        Scene inward = cabinet.WithStillSource(outside) with { Mics = [eight] };
        return Bench.ErrorDb(Bench.Record(outward, backend, 0.03)[0], Bench.Record(inward, backend, 0.03)[0]);
    }
}
