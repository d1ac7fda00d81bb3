using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Description.Shapes;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>A plane pulse on a rigid cylinder, heard on a circle round it.</summary>
internal static class PlaneWave
{
    private const double RadiusMetres = 0.15;
    private const double HeadingRadians = 0.6;

    private static readonly Point Center = new(0.613, 0.587);
    private static readonly PulseSignal Pulse = new(700);

    /// <summary>The worst of four frequencies up to 1.6 kHz, where ka = 4.4. The band ends at 2 kHz.</summary>
    public static double CylinderErrorDb(Backend backend, Scheme scheme, double pointsPerWavelength, SoundField field)
    {
        Point[] around = [.. Enumerable.Range(0, 12).Select(i => Point.Polar(0.45, Math.Tau * i / 12))];
        var cylinder = new Wall { Paths = [Outline.Arc(Center, RadiusMetres, 0, Math.Tau).Points], Filled = true };
        Scene scene = Bench.Empty(new Point(1.2, 1.2), Boundary.Pml, pointsPerWavelength: pointsPerWavelength)
            .With(scheme)
            .Playing(Pulse)
            .WithSource(new FreeSource(0) { PlaneWaveRadians = HeadingRadians })
            .WithMics(around.Select(offset => Center + offset));
        float[][] heard = Bench.Record(
            scene with { Walls = [cylinder], Output = new() { Field = field } }, backend, 0.04);

        var heading = Point.Polar(1, HeadingRadians);
        return ((double[])[400, 800, 1200, 1600]).Select(hz =>
        {
            (double error, double truth) = (0, 0);
            foreach ((float[] signal, Point offset) in heard.Zip(around))
            {
                Point along = offset.Turned(heading with { Y = -heading.Y });
                Complex exact = Incident(hz, heading.Dot(Center)) * (
                    ExactSolutions.ScatteredByCylinder(hz, RadiusMetres, along)
                    + (field == SoundField.Total ? Incident(hz, along.X) : 0));
                error += Math.Pow((Bench.Response(signal, Pulse, hz) - exact).Magnitude, 2);
                truth += Math.Pow(exact.Magnitude, 2);
            }

            return Decibels.FromPower(error / truth);
        }).Worst();
    }

    private static Complex Incident(double hz, double metres) =>
        Complex.FromPolarCoordinates(1, ExactSolutions.Wavenumber(hz) * metres);
}
