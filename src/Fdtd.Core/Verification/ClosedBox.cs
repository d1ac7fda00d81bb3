using Fdtd.Core.Description;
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
        (int M, int N)[] modes = [(1, 0), (0, 1), (1, 1), (2, 0), (2, 1), (3, 0)];
        return modes.Select(mode => ExactSolutions.BoxModeHz(Size, mode.M, mode.N))
            .Max(exactHz => 100 * Math.Abs((PeakHz(ringing, exactHz, 0.02) / exactHz) - 1));
    }

    /// <summary>
    /// The largest error in the pitch of a closed tube with walls of no thickness, 0.5 m long and a little over two
    /// cells wide, at angles from 0 to 45° to the grid.
    /// </summary>
    public static double WorstTubeErrorPercent(Backend backend, Scheme scheme) => Enumerable.Range(0, 5).Select(i =>
    {
        var along = Point.Polar(0.25, i * Math.PI / 16);
        Point center = new(0.281, 0.213), across = 0.04 * along.Perpendicular;
        Point[] tube =
            [center - along - across, center + along - across, center + along + across, center - along + across];
        Scene scene = Bench.Empty(2 * center, Boundary.Rigid, 4000, 10).With(scheme).Playing(new PulseSignal(400))
            .WithWall(Surface.Rigid, 0, [.. tube, tube[0]])
            .WithStillSource(center - (0.88 * along)).WithMics(center + (0.88 * along));
        double exactHz = Bench.SpeedMetresPerSecond / (4 * along.Length);
        return 100 * Math.Abs((PeakHz(Bench.Record(scene, backend, seconds: 0.1)[0], exactHz, 0.25) / exactHz) - 1);
    }).Worst();

    /// <summary>
    /// The spectrum's peak within some share of a frequency, under a Hann window; NaN if it has none there.
    /// </summary>
    public static double PeakHz(float[] ringing, double nearHz, double share)
    {
        float[] windowed =
            [.. ringing.Select((x, n) => x * (float)Math.Pow(double.SinPi((double)n / ringing.Length), 2))];
        const int Steps = 40;
        double centerHz = nearHz;
        for (double stepHz = share * nearHz / Steps; stepHz > 1e-6 * nearHz; stepHz /= Steps)
        {
            nearHz += stepHz * Enumerable.Range(-Steps, (2 * Steps) + 1)
                .MaxBy(step => Bench.Transform(windowed, nearHz + (step * stepHz)).Magnitude);
        }

        return Math.Abs((nearHz / centerHz) - 1) < share ? nearHz : double.NaN;
    }

    /// <summary>
    /// The largest relative drift of the reference solver's energy in 2,000 steps, in a box with a slanted baffle.
    /// </summary>
    public static double EnergyDrift(Scheme scheme)
    {
        Scene scene = Bench.Empty(Size, Boundary.Rigid, pointsPerWavelength: 12)
            .WithWall(Surface.Rigid, 0.03, new Point(0.3, 0.1), new Point(0.6, 0.5));
        double[] energies = DiscreteEnergy.FromNoise(scene.With(scheme), steps: 2000, seed: 1);
        return energies.Select(energy => Math.Abs((energy / energies[0]) - 1)).Worst();
    }

    /// <summary>
    /// The sound outside a slanted box with walls a tenth of a cell thick, against that inside. The rotor and the mic
    /// outside each come within half a cell of the same wall.
    /// </summary>
    public static double LeakDb(Backend backend, Scheme scheme)
    {
        var center = new Point(0.4, 0.4);
        Point Corner(int i) => center + Point.Polar(0.2 * Math.Sqrt(2), 0.4 + (Math.Tau * (i + 0.5) / 4));
        Point[] corners = [.. Enumerable.Range(0, 5).Select(Corner)];
        Scene scene = Bench.Empty(new Point(0.8, 0.8), Boundary.Pml).Playing(new ToneSignal(880, 1, []))
            .WithWall(new Surface("panel", [0.1]), 0.0005, corners)
            .WithMics(center, center + Point.Polar(0.202, 0.4));
        var rotor = new Rotor { Center = center, RadiusMetres = 0.198, Motor = new Motor { ConstantRpm = 440 } };
        scene = scene.With(scheme) with { Rotors = [rotor] };
        float[][] heard = Bench.Record(scene, backend, seconds: 0.15);
        return Decibels.FromPower(Bench.Energy(heard[1]) / Bench.Energy(heard[0]));
    }
}
