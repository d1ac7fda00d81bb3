using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Verification;

/// <summary>A rigid box: its modes, its energy and its seal.</summary>
internal static class ClosedBox
{
    private static readonly Point Size = new(1, 0.62);

    /// <summary>
    /// The largest frequency error among the six lowest modes, each found as the spectrum's peak within 2 % of its
    /// place.
    /// </summary>
    public static double WorstModeErrorPercent(Backend backend)
    {
        Scene scene = Bench.Empty(Size, Boundary.Rigid).Playing(new PulseSignal(400))
            .WithStillSource(new Point(0.07, 0.05)).WithMics(new Point(0.95, 0.58));
        float[] ringing = Bench.Record(scene, backend, seconds: 1)[0];
        for (int n = 0; n < ringing.Length; n++)
        {
            ringing[n] *= (float)Math.Pow(double.SinPi((double)n / ringing.Length), 2);
        }

        (int M, int N)[] modes = [(1, 0), (0, 1), (1, 1), (2, 0), (2, 1), (3, 0)];
        return modes.Max(mode =>
        {
            double exactHz = ExactSolutions.BoxModeHz(Size, mode.M, mode.N);
            return Math.Abs(Enumerable.Range(-200, 401).Select(step => step / 100.0)
                .MaxBy(percent => Bench.Transform(ringing, exactHz * (1 + (percent / 100))).Magnitude));
        });
    }

    /// <summary>
    /// The largest relative drift of the reference solver's energy in 2,000 steps, in a box with a slanted baffle.
    /// </summary>
    public static double EnergyDrift()
    {
        Scene scene = Bench.Empty(Size, Boundary.Rigid, pointsPerWavelength: 12)
            .WithWall(Surface.Rigid, 0.03, new Point(0.3, 0.1), new Point(0.6, 0.5));
        double[] energies = DiscreteEnergy.FromNoise(Discretiser.Discretise(scene, 0), steps: 2000, seed: 1);
        return energies.Select(energy => Math.Abs((energy / energies[0]) - 1)).Worst();
    }

    /// <summary>
    /// The sound outside a slanted box with walls a tenth of a cell thick, against that inside. The rotor and the mic
    /// outside each come within half a cell of the same wall.
    /// </summary>
    public static double LeakDb(Backend backend)
    {
        var center = new Point(0.4, 0.4);
        Point Corner(int i) => center + Point.Polar(0.2 * Math.Sqrt(2), 0.4 + (Math.Tau * (i + 0.5) / 4));
        Point[] corners = [.. Enumerable.Range(0, 5).Select(Corner)];
        Scene scene = Bench.Empty(new Point(0.8, 0.8), Boundary.Pml).Playing(new ToneSignal(880, 1, []))
            .WithWall(new Surface("panel", [0.1]), 0.0005, corners)
            .WithMics(center, center + Point.Polar(0.202, 0.4));
        var rotor = new Rotor { Center = center, RadiusMetres = 0.198, Motor = new Motor { ConstantRpm = 440 } };
        scene = scene with { Rotors = [rotor] };
        float[][] heard = Bench.Record(scene, backend, seconds: 0.15);
        return Decibels.FromPower(Bench.Energy(heard[1]) / Bench.Energy(heard[0]));
    }
}
