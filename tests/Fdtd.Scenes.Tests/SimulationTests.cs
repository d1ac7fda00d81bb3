using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Building;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Tests.Running;
using Fdtd.Tests;
using MathNet.Numerics;

namespace Fdtd.Scenes.Tests;

public sealed class SimulationTests : IDisposable
{
    private const double SoundSpeed = 340;

    private readonly CpuBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.0007)]
    [InlineData(0.125)]
    public void The_mics_give_the_samples_of_a_run_whatever_the_step(double stepSeconds)
    {
        using var bench = new Workbench();
        string[] settings = ["output.normalize=false", "duration=0.1"];
        bench.Run("out", bench.Real, settings);
        using var simulation = new Simulation(SceneFile.Parse(SmallScene.Text, settings), stepSeconds, backend);

        simulation.RunTo(0.1);

        Assert.InRange(simulation.TimeSeconds, 0.1, 0.1 + simulation.StepSeconds);
        Assert.Equal(bench.Audio("out/left.wav")[0], simulation.Mic("left")[..1600].ToArray());
        Assert.Equal(bench.Audio("out/right.wav")[0], simulation.Audio().Channels[1][..1600]);
    }

    /// <summary>A line source sin(ωt) gives p = Im(−(i/4) H₀⁽²⁾(kr) exp(iωt)).</summary>
    [Theory]
    [InlineData(null)]
    [InlineData("finer")]
    public void The_field_is_that_of_a_line_source_at_the_present_time(string? level)
    {
        const double Hz = 500;
        SceneBuilder scene = StillSource(Boundary.Pml);
        scene.Input = new() { Tone = Hz, Spectrum = InputSpectrum.Line };
        scene.Levels["finer"] = new() { PointsPerWavelength = 25 };
        scene.Rotors.Add(new() { Level = "finer", Center = scene.Rotors[0].Center });
        using var simulation = new Simulation(scene.Build(), stepSeconds: 0.0003, backend);
        simulation.RunTo(0.06);

        PressureField field = simulation.Pressure(level);

        Assert.Equal(simulation.TimeSeconds, field.TimeSeconds, tolerance: 0.35 * field.SpacingMetres / SoundSpeed);
        Assert.Equal(1.2, field.Columns * field.SpacingMetres, tolerance: field.SpacingMetres);
        Assert.Equal(0.9, field.Rows * field.SpacingMetres, tolerance: field.SpacingMetres);
        foreach ((int column, int row) in new[] { (0, 0), (field.Columns - 1, 3), (7, field.Rows - 1) })
        {
            (double x, double y) = field.CenterOf(column, row);
            Complex wave = -Complex.ImaginaryOne / 4
                * SpecialFunctions.HankelH2(0, Math.Tau * Hz / SoundSpeed * double.Hypot(x - 0.413, y - 0.377))
                * Complex.FromPolarCoordinates(1, Math.Tau * Hz * field.TimeSeconds);
            Assert.Equal(wave.Imaginary, field[column, row], tolerance: 0.01 * wave.Magnitude);
            Assert.Equal(field[column, row], field.At(x - (0.4 * field.SpacingMetres), y));
        }
    }

    [Fact]
    public void A_run_stops_when_its_condition_holds_and_says_when_it_never_did()
    {
        bool DiesAway(Boundary boundary, out double seconds)
        {
            using var simulation = new Simulation(StillSource(boundary).Build(), backend: backend);
            double loudest = 0;
            bool met = simulation.RunUntil(
                () => simulation.Pressure().Rms() is var rms && rms < 0.01 * (loudest = Math.Max(loudest, rms)), 0.05);
            seconds = simulation.TimeSeconds;
            return met;
        }

        Assert.True(DiesAway(Boundary.Pml, out double open));
        Assert.False(DiesAway(Boundary.Rigid, out double closed));
        Assert.InRange(open, 0.003, 0.02);
        Assert.Equal(0.05, closed);
    }

    [Fact]
    public void A_field_that_was_read_stays_as_it_was()
    {
        using var simulation = new Simulation(StillSource(Boundary.Pml).Build(), backend: backend);
        simulation.RunTo(0.004);
        PressureField field = simulation.Pressure();
        double rms = field.Rms();

        simulation.RunTo(0.02);

        Assert.Equal(rms, field.Rms());
        Assert.True(simulation.Pressure().Rms() < rms / 10);
    }

    [Fact]
    public void The_inside_of_a_solid_is_silent()
    {
        SceneBuilder scene = StillSource(Boundary.Pml);
        scene.Walls.Add(new() { Center = (0.8, 0.3), Radius = 0.12, Filled = true });
        using var simulation = new Simulation(scene.Build(), backend: backend);

        Assert.True(simulation.RunUntil(() => Math.Abs(simulation.Pressure().At(0.65, 0.3)) > 0.01, 0.02));
        Assert.False(simulation.RunUntil(() => simulation.Pressure().At(0.8, 0.3) != 0, 0.02));
    }

    [Fact]
    public void Mistakes_are_refused_by_name()
    {
        SceneBuilder scene = StillSource(Boundary.Pml);
        var simulation = new Simulation(scene.Build(), backend: backend);
        Assert.Contains("mean \"near\"", Assert.Throws<InputException>(() => _ = simulation.Mic("naer")).Message);
        Assert.Throws<InputException>(() => simulation.Pressure("upper"));
        Assert.Throws<ArgumentOutOfRangeException>(() => simulation.Pressure().At(1.3, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => simulation.Pressure()[0, -1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => simulation.RunTo(double.NaN));
        simulation.Dispose();
        Assert.Throws<ObjectDisposedException>(simulation.Step);

        // An empirical model has no domain to stay inside.
        (scene.Model, scene.Mics[0].Position) = ("wyld", (5, 5));
        LoadedScene outside = scene.Build();
        Assert.Contains("near", Assert.Throws<InputException>(() => new Simulation(outside)).Message);
    }

    [Fact]
    public void Audio_comes_back_from_its_file_and_is_never_clipped_silently()
    {
        using var folder = new ScratchFolder();
        var clip = new AudioClip(8000, [0.25f, -2], [0.5f, 0]);
        clip.Save(folder["new/a.wav"]);

        Assert.Throws<InputException>(() => clip.Save(folder["new/a.wav"], SampleFormat.Pcm16));
        Assert.Equal(clip.Channels, AudioClip.Load(folder["new/a.wav"]).Channels);
        Assert.Equal(["a.wav"], SmallScene.Names(folder["new"]));
        Assert.Throws<ArgumentException>(() => new AudioClip(8000, [1], [1, 2]));
    }

    [Fact]
    public void Measures_give_the_figures_that_a_signal_was_made_with()
    {
        const int Rate = 8000;
        float[] Signal(Func<double, double> at) =>
            [.. Enumerable.Range(0, 2 * Rate).Select(n => (float)at(1.0 * n / Rate))];

        PowerSpectrum spectrum = Measure.Spectrum(Signal(t => 0.1 * Math.Sin(Math.Tau * 1000 * t)), Rate);
        Assert.Equal(-20, spectrum.BandLevelDb(900, 1100), tolerance: 0.001);
        Assert.Equal(-20, spectrum.LevelsDb[(int)Math.Round(1000 / spectrum.BinHz)], tolerance: 0.001);

        // exp(−a t) has the transform 1 / (a + iω). Its first sample counts half, as at any step.
        Complex transform = Measure.FourierTransform(Signal(t => t == 0 ? 0.5 : Math.Exp(-50 * t)), Rate, 20);
        Assert.Equal(0, ((transform * new Complex(50, Math.Tau * 20)) - 1).Magnitude, tolerance: 1e-4);

        // The 5th and 95th percentiles of a sine lie at 98.8 % of its swing.
        ModulationSummary modulation = Measure.Modulation(
            Signal(t => Math.Pow(10, 0.1 * Math.Sin(Math.Tau * 6 * t))
                * Math.Sin((Math.Tau * 1000 * t) + (10.0 / 6 * Math.Cos(Math.Tau * 6 * t)))),
            Rate,
            toneHz: 1000);
        Assert.Equal(6, modulation.RotationHz!.Value, tolerance: 0.01);
        Assert.Equal(4 * 0.988, modulation.AmDepthDb, tolerance: 0.05);
        Assert.Equal(0.988, modulation.FmPercent, tolerance: 0.01);
        Assert.Throws<InputException>(() => Measure.Spectrum([1, float.NaN], Rate));
    }

    private static SceneBuilder StillSource(Boundary boundary) => new()
    {
        Domain = { Size = (1.2, 0.9), Boundary = boundary },
        Grid = { MaxFrequency = 1000, PointsPerWavelength = 20 },
        Air = { Speed = SoundSpeed },
        Input = { Pulse = 400 },
        Rotors = [new() { Center = (0.413, 0.377) }],
        Mics = [new() { Name = "near", Position = (0.9, 0.6) }],
    };
}
