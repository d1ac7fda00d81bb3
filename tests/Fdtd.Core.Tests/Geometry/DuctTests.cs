using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>Plane waves in ducts, where every answer is known in closed form.</summary>
public sealed class DuctTests(ITestOutputHelper output) : IDisposable
{
    private const double Speed = Bench.SpeedMetresPerSecond;

    private static readonly Surface Anechoic = new("anechoic", [1]);

    private readonly CpuBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(Scheme.Staircase, 0)]
    [InlineData(Scheme.Staircase, 0.01)]
    [InlineData(Scheme.Fitted, 0)]
    [InlineData(Scheme.Fitted, 0.01)]
    public void A_closed_duct_rings_at_its_true_pitch_and_loses_only_what_its_ends_absorb(
        Scheme scheme, double absorption)
    {
        const double Length = 1.003, Width = 0.051;
        var end = new Surface("end", [absorption]);
        Scene scene = Bench.Empty(new Point(1.19, Width), Boundary.Rigid, 2000, 10).With(scheme)
            .WithWall(end, 0, new(0.085, 0), new(0.085, Width))
            .WithWall(end, 0, new(0.085 + Length, 0), new(0.085 + Length, Width))
            .Playing(new PulseSignal(200)).WithStillSource(new Point(0.2, 0.025)).WithMics(new Point(1, 0.025));
        double exactHz = Speed / (2 * Length);

        float[] heard = Bench.Record(scene, backend, seconds: 2)[0];

        double LevelDb(double seconds) => Decibels.FromAmplitude(Bench.Transform(
            [.. heard.Skip((int)(seconds * Bench.RateHz)).Take(12_000).Select((x, n) =>
                x * float.Pow(float.SinPi(n / 12e3f), 2))],
            exactHz).Magnitude);
        double lossDbPerSecond = (LevelDb(0.2) - LevelDb(1.7)) / 1.5;
        double pitchHz = ClosedBox.PeakHz(heard[..24_000], exactHz, 0.02);
        output.WriteLine($"{pitchHz:0.000} Hz for {exactHz:0.000}; {lossDbPerSecond:0.0000} dB/s");
        Assert.InRange(pitchHz / exactHz, 0.9997, 1.0003);
        Assert.Equal(-Decibels.FromPower(1 - absorption) * Speed / Length, lossDbPerSecond, tolerance: 0.04);
    }

    [Theory]
    [InlineData(Scheme.Staircase, 100, 1.5)]
    [InlineData(Scheme.Fitted, 100, 0.5)]
    [InlineData(Scheme.Fitted, 900, 0.5)]
    public void A_layer_of_a_medium_passes_what_its_transfer_function_says(
        Scheme scheme, double speed, double toleranceDb)
    {
        const double Thickness = 0.05, Hz = 3800, Width = 0.01;
        var pulse = new PulseSignal(2500);
        Scene duct = Bench.Empty(new Point(0.6, Width), Boundary.Rigid, 4000, 10).With(scheme)
            .WithWall(Anechoic, 0, new(0.05, 0), new(0.05, Width)).WithWall(Anechoic, 0, new(0.55, 0), new(0.55, Width))
            .WithWall(new Medium("layer", speed, 1), Thickness, new(0.3, 0), new(0.3, Width))
            .Playing(pulse).WithStillSource(new Point(0.1, Width / 2)).WithMics(new Point(0.5, Width / 2));

        // With no layer, the plane wave is 1 / (2 k w).
        double transfer = Bench.Response(Bench.Record(duct, backend, seconds: 0.03)[0], pulse, Hz).Magnitude
            * 2 * Math.Tau * Hz / Speed * Width;

        (double sine, double cosine) = Math.SinCos(Math.Tau * Hz / speed * Thickness);
        double exact = 1 / double.Hypot(cosine, sine * ((Speed / speed) + (speed / Speed)) / 2);
        output.WriteLine($"{Decibels.FromAmplitude(transfer):0.00} dB for {Decibels.FromAmplitude(exact):0.00} dB");
        Assert.Equal(Decibels.FromAmplitude(exact), Decibels.FromAmplitude(transfer), toleranceDb);
    }

    [Theory]
    [InlineData(Scheme.Staircase)]
    [InlineData(Scheme.Fitted)]
    public void The_dispersion_that_is_reported_is_the_slowest_medium_s(Scheme scheme)
    {
        Scene air = Bench.Empty(new Point(1, 1), Boundary.Pml, 2000, 10).With(scheme);
        air = air with { Compartments = [air.Compartments[0] with { SpacingMetres = 0.01 }] };
        Scene slow = air.WithWall(new Medium("slow", 100, 1), 0.1, new(0.5, 0.2), new(0.5, 0.8));

        Assert.True(WaveCost.Of(slow, 0).DispersionPercent > 10 * WaveCost.Of(air, 0).DispersionPercent);
    }

    /// <summary>
    /// A plane wave runs along a duct into an end with no echo. Beside the end, and beside the rigid side, a mic that
    /// faces the wave must hear what an omni hears.
    /// </summary>
    [Theory]
    [InlineData(Scheme.Staircase, 0, 0.7)]
    [InlineData(Scheme.Staircase, 0.35, 0.7)]
    [InlineData(Scheme.Staircase, Math.PI / 4, 0.7)]
    [InlineData(Scheme.Fitted, 0, 0.1)]
    [InlineData(Scheme.Fitted, 0.35, 0.1)]
    [InlineData(Scheme.Fitted, Math.PI / 4, 0.1)]
    public void A_directional_mic_at_a_wall_hears_a_plane_wave_at_its_true_level(
        Scheme scheme, double angle, double toleranceDb)
    {
        var pulse = new PulseSignal(700);
        Point At(double along, double across) =>
            new Point(0.102, 0.017) + new Point(along, across).Turned(Point.Polar(1, angle));
        Point[] positions = [At(0.594, 0.05), At(0.588, 0.04), At(0.4, 0.003), At(0.413, 0.0005), At(0.45, 0.012)];
        Scene scene = Bench.Empty(new Point(0.8, 0.6), Boundary.Rigid, 4000, 10).With(scheme)
            .WithWall(Surface.Rigid, 0, At(0, 0), At(0.595, 0))
            .WithWall(Surface.Rigid, 0, At(0, 0.102), At(0.595, 0.102))
            .WithWall(Anechoic, 0, At(0, 0), At(0, 0.102)).WithWall(Anechoic, 0, At(0.595, 0), At(0.595, 0.102))
            .Playing(pulse).WithStillSource(At(0.05, 0.051)) with
        {
            Mics =
            [
                .. from position in positions
                   from pattern in Enum.GetValues<MicPattern>()
                   select new Mic { Name = "", Position = position, Pattern = pattern, AimRadians = angle + Math.PI },
            ],
        };

        double[] levelsDb =
        [
            .. Bench.Record(scene, backend, seconds: 0.02)
                .Select(heard => Decibels.FromAmplitude(Bench.Response(heard, pulse, 1000).Magnitude)),
        ];

        double[] errorsDb = [.. levelsDb.Select((level, mic) => level - levelsDb[mic - (mic % 3)])];
        output.WriteLine(string.Join(" ", errorsDb.Select(error => $"{error:0.00}")));
        Assert.All(errorsDb, error => Assert.InRange(error, -toleranceDb, toleranceDb));
    }
}
