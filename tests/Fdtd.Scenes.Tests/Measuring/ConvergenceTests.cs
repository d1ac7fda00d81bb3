using System.Numerics;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading;
using MathNet.Numerics;

namespace Fdtd.Scenes.Tests.Measuring;

public sealed class ConvergenceTests : IDisposable
{
    private const string Open = """
        format = 2
        [domain]
        size = [1.5, 1.0]
        [grid]
        max_frequency = 1000
        points_per_wavelength = 8
        [air]
        speed = 340
        [input]
        tone = 440
        [[rotors]]
        center = [0.3, 0.4]
        radius = 0
        rpm = 0
        [[mics]]
        name = "far"
        position = [1.3, 0.55]

        """;

    private readonly CpuBackend backend = new(1);

    public void Dispose() => backend.Dispose();

    [Fact]
    public void The_estimate_is_within_6_dB_of_the_true_error_of_the_louvred_cabinet() =>
        AssertNearTruth(ReferenceCabinet.Louvred, Scheme.Staircase, 0.009);

    [Theory]
    [Trait("Suite", "Slow")]
    [InlineData(Scheme.Staircase, ReferenceCabinet.UsualSpacingMetres)]
    [InlineData(Scheme.Fitted, ReferenceCabinet.UsualSpacingMetres)]
    [InlineData(Scheme.Staircase, 0.005)]
    [InlineData(Scheme.Fitted, 0.005)]
    [InlineData(Scheme.Fitted, 0.009)]
    public void So_it_is_on_other_grids(Scheme scheme, double spacingMetres) =>
        AssertNearTruth(ReferenceCabinet.Louvred, scheme, spacingMetres);

    /// <summary>This box rings, so its one known frequency cannot stand for an octave. A far finer grid does.</summary>
    [Theory]
    [Trait("Suite", "Slow")]
    [InlineData(Scheme.Staircase)]
    [InlineData(Scheme.Fitted)]
    public void At_each_mic_of_the_thin_box_it_is_at_most_3_dB_too_low_and_8_dB_too_high(Scheme scheme)
    {
        Scene scene = ReferenceCabinet.Thin.On(scheme, 0.01) with { Input = new() };
        Compartment fine = scene.Compartments[0] with { Scheme = Scheme.Fitted, SpacingMetres = 0.0027 };
        PulseSpectrum[] SpectraOf(Scene of)
        {
            using var recording = new ImpulseRecording(of, backend);
            recording.ExtendTo(0.25, _ => { });
            return [.. of.Mics.Select((_, mic) => PulseSpectrum.Of(recording[mic], recording.SampleRateHz, 0, 4250))];
        }

        (PulseSpectrum[] own, PulseSpectrum[] truth) =
            (SpectraOf(scene), SpectraOf(scene with { Compartments = [fine] }));
        ConvergenceReport report =
            Convergence.Estimate(scene, "", new() { Backend = backend }, TestContext.Current.CancellationToken);
        double[] misses =
        [
            .. from mic in Enumerable.Range(0, own.Length)
               from band in FrequencyBand.All(3).Where(band => band.NominalHz is >= 250 and <= 4000)
               let error = PulseSpectrum.Power(band, (1, own[mic]), (-1, truth[mic])) / truth[mic].Power(band)
               let estimate = report.Mics[mic].Bands.Single(found => found.Hz == band.NominalHz)
               select estimate.ErrorDb!.Value - Decibels.FromPower(error),
        ];
        TestContext.Current.TestOutputHelper!.WriteLine($"From {misses.Min():0.0} to {misses.Max():0.0} dB");
        Assert.All(misses, miss => Assert.InRange(miss, -3, 8));
    }

    [Theory]
    [InlineData("grid.scheme=staircase")]
    [InlineData("grid.scheme=fitted")]
    [InlineData("grid.points_per_wavelength=5")]
    [InlineData("grid.points_per_wavelength=14")]
    [InlineData("domain.boundary=clayton")]
    public void In_open_air_it_is_the_distance_from_the_Hankel_function(string setting)
    {
        LoadedScene loaded = SceneFile.Parse(Open, settings: [setting]);
        ConvergenceReport report = Estimate(loaded);
        Assert.All(
            report.Mics[0].Bands.TakeLast(2),
            band => Assert.Equal(TrueErrorDb(loaded.Scene, band.Hz), band.ErrorDb!.Value, 4.0));
        Assert.Equal(setting.EndsWith("clayton", StringComparison.Ordinal), report.Warnings.Count > 0);
    }

    [Theory]
    [InlineData("staircase", -35)]
    [InlineData("fitted", -55)]
    public void The_advised_spacing_gives_the_wanted_error(string scheme, double targetDb)
    {
        ConvergenceReport report = Estimate(SceneFile.Parse(Open, settings: [$"grid.scheme={scheme}"]), targetDb);
        GridNeed need = report.Levels[0].Needs.First(need => need.Hz == 1000);
        Scene scene = SceneFile.Parse(Open, settings: [$"grid.scheme={scheme}"]).Scene;
        scene = scene with { Compartments = [scene.Compartments[0] with { SpacingMetres = need.Spacing }] };
        Assert.Equal(scheme, need.Scheme.Word());
        Assert.InRange(TrueErrorDb(scene, 1000), targetDb - 6, targetDb + 2);
    }

    [Fact]
    public void A_source_with_a_path_is_judged_along_it_and_not_where_it_starts()
    {
        double ErrorDb(string source) => Estimate(
            SceneFile.Parse(Open, ["grid.scheme=staircase", "rotors=[]", $"sources=[{{{source}}}]"])).Mics[0].Bands[^1]
            .ErrorDb!.Value;
        double leaving = ErrorDb("path=[[0, 1.1, 0.55], [1, 0.1, 0.55]]");
        Assert.InRange(leaving, ErrorDb("position=[1.1, 0.55]") + 5, ErrorDb("position=[0.1, 0.55]"));
    }

    [Fact]
    public void Coarser_grids_alone_serve_a_fine_one()
    {
        LevelConvergence level = Estimate(SceneFile.Parse(Open, settings: ["grid.points_per_wavelength=14"])).Levels[0];
        Assert.All(level.ComparedSpacings, spacing => Assert.True(spacing > level.Spacing));
    }

    [Fact]
    public void A_lossless_box_is_said_not_to_decay_and_its_error_grows_with_the_length()
    {
        LoadedScene box = SceneFile.Parse(Open, settings: ["domain.boundary=rigid"]);
        ConvergenceReport brief = Estimate(box, maxSeconds: 0.1);
        ConvergenceReport longer = Estimate(box, maxSeconds: 0.4);
        Assert.False(brief.Levels[0].Decayed);
        Assert.Contains(brief.Warnings, warning => warning.Contains("not decayed after 0.1 s"));
        Assert.All(brief.Mics[0].Bands, band => Assert.True(band.Rough));
        Assert.Equal(12, longer.Mics[0].Bands[^2].ErrorDb!.Value - brief.Mics[0].Bands[^2].ErrorDb!.Value, 3.0);
    }

    [Fact]
    public void Levels_have_their_own_octaves_and_a_mic_that_hears_nothing_has_no_error()
    {
        ConvergenceReport report = Estimate(SceneFile.Parse(Open + """
            [levels.bass]
            max_frequency = 500
            [levels.empty]
            max_frequency = 500
            [[walls]]
            points = [[0.7, 0.1], [1.1, 0.1], [1.1, 0.4], [0.7, 0.4]]
            closed = true
            [[rotors]]
            level = "bass"
            center = [0.5, 0.5]
            radius = 0.2
            rpm = 400
            [[mics]]
            name = "low"
            level = "bass"
            position = [1.3, 0.5]
            [[mics]]
            name = "boxed"
            position = [0.9, 0.25]
            [[mics]]
            name = "alone"
            level = "empty"
            position = [1.3, 0.5]
            """));
        Assert.Equal(["far", "low", "boxed", "alone"], report.Mics.Select(mic => mic.Name));
        Assert.Equal([5, 4, 0, 0], report.Mics.Select(mic => mic.Bands.Count(band => band.ErrorDb is not null)));
        Assert.Equal([1, 3], report.Levels.Select(level => level.Angles));
        Assert.Equal(2, report.Warnings.Count(warning => warning.Contains("No sound reaches")));
    }

    [Fact]
    public void An_opening_that_no_grid_resolves_makes_every_figure_rough()
    {
        ConvergenceReport report = Estimate(SceneFile.Parse(Open + """
            [[walls]]
            points = [[0.6, 0.41], [0.6, 0.7], [0.1, 0.7], [0.1, 0.1], [0.6, 0.1], [0.6, 0.4]]
            thickness = 0.05
            """), maxSeconds: 0.05);
        Assert.Contains(report.Warnings, warning => warning.Contains("does not resolve"));
    }

    [Fact]
    public void A_medium_that_is_damped_in_each_step_stays_the_same_material_on_the_other_grids()
    {
        LoadedScene loaded = SceneFile.Parse(Open + """
            [materials.felt]
            speed = 340
            damping = 0.995
            [[walls]]
            points = [[0.8, 0.2], [0.8, 0.8]]
            thickness = 0.2
            material = "felt"
            """, settings: ["grid.points_per_wavelength=14"]);

        // With the damping left as it is, the wall would change with the grid, and the grids would differ by −25 dB.
        ConvergenceReport report = Estimate(loaded);
        Assert.All(report.Mics[0].Bands, band => Assert.InRange(band.ErrorDb!.Value, -80, -40));
        Assert.Contains(report.Warnings, warning => warning.Contains("damping acts once"));
    }

    [Fact]
    public void It_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => Convergence.Estimate(SceneFile.Parse(Open), null, new CancellationToken(canceled: true)));

    private ConvergenceReport Estimate(LoadedScene scene, double targetDb = -40, double? maxSeconds = null) =>
        Convergence.Estimate(
            scene, new() { Backend = backend, TargetDb = targetDb, MaxSeconds = maxSeconds },
            TestContext.Current.CancellationToken);

    /// <summary>
    /// The truth is known at one or two frequencies of each octave, and to −60 dB. One at the very top of the band
    /// cannot stand for its octave.
    /// </summary>
    private void AssertNearTruth(ReferenceCabinet cabinet, Scheme scheme, double spacingMetres)
    {
        ConvergenceReport report = Convergence.Estimate(
            cabinet.On(scheme, spacingMetres), "", new() { Backend = backend }, TestContext.Current.CancellationToken);
        double maxHz = 0.9 * cabinet.On(scheme, spacingMetres).Compartments[0].MaxFrequencyHz;
        var octaves = cabinet.ErrorsDb(backend, scheme, spacingMetres, 0.25, maxHz)
            .GroupBy(entry => 1000 * Math.Pow(2, Math.Round(Math.Log2(entry.Key / 1000.0))), entry => entry.Value);
        static double Mean(IEnumerable<double> levels) => Decibels.FromPower(levels.Average(Decibels.ToPower));
        (double Hz, double True, double Estimate)[] pairs =
        [
            .. octaves.Select(octave => (
                octave.Key,
                Mean(octave),
                Mean(report.Mics.Select(mic => mic.Bands.Single(band => band.Hz == octave.Key).ErrorDb!.Value)))),
        ];
        TestContext.Current.TestOutputHelper!.WriteLine(
            string.Join("; ", pairs.Select(pair => $"{pair.Hz} Hz: {pair.Estimate:0.0} for {pair.True:0.0}")));
        Assert.All(pairs, pair => Assert.Equal(Math.Max(pair.True, -60), Math.Max(pair.Estimate, -60), 6.0));
    }

    /// <summary>Against P / S = −(i/4) H₀⁽²⁾(kr), with the half-derivative that makes it flat.</summary>
    private double TrueErrorDb(Scene scene, double octaveHz)
    {
        using var recording = new ImpulseRecording(scene, backend);
        recording.ExtendTo(0.2, _ => { });
        var spectrum = PulseSpectrum.Of(recording[0], recording.SampleRateHz, 0, 1000);
        FrequencyBand band = FrequencyBand.All(3).Single(band => band.NominalHz == octaveHz);
        double metres = (scene.Mics[0].Position - scene.Rotors[0].Center).Length;
        double error = 0, energy = 0;
        double end = Math.Min(spectrum.Bins.Length, band.UpperHz / spectrum.BinHz);
        for (int bin = (int)(band.LowerHz / spectrum.BinHz) + 1; bin < end; bin++)
        {
            double omega = Math.Tau * bin * spectrum.BinHz;
            Complex exact = new Complex(0, -0.25) * SpecialFunctions.HankelH2(0, new Complex(omega / 340 * metres, 0))
                * Complex.Sqrt(new Complex(0, 8 * Math.PI * omega / 340))
                * Complex.FromPolarCoordinates(1, -omega * recording.LeadFrames / recording.SampleRateHz);
            error += Math.Pow((spectrum.Bins[bin] - exact).Magnitude, 2);
            energy += Math.Pow(exact.Magnitude, 2);
        }

        return Decibels.FromPower(error / energy);
    }
}
