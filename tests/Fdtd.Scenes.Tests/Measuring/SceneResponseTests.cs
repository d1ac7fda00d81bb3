using System.Globalization;
using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;
using MathNet.Numerics.Integration;

namespace Fdtd.Scenes.Tests.Measuring;

public sealed class SceneResponseTests : IDisposable
{
    private const string Open = """
        format = 2
        [domain]
        size = [2.6, 1.6]
        [grid]
        max_frequency = 1420
        points_per_wavelength = 8
        [air]
        speed = 340
        [input]
        tone = 440
        [output]
        sample_rate = 8000
        [[rotors]]
        center = [0.3, 0.4]
        radius = 0
        rpm = 0
        [[mics]]
        name = "far"
        position = [2.3, 0.4]

        """;

    /// <summary>3.4 m between its ends, so that sound meets one a hundred times a second.</summary>
    private const string Duct = """
        format = 2
        [domain]
        size = [3.6, 0.09]
        boundary = "rigid"
        [grid]
        max_frequency = 1420
        points_per_wavelength = 10
        [air]
        speed = 340
        [input]
        tone = 440
        [output]
        sample_rate = 8000
        [materials.end]
        absorption = 0.2
        [[walls]]
        points = [[0.1, 0], [0.1, 0.09]]
        material = "end"
        [[walls]]
        points = [[3.5, 0], [3.5, 0.09]]
        material = "end"
        [[rotors]]
        center = [0.52, 0.045]
        radius = 0
        rpm = 0
        [[mics]]
        name = "mic"
        position = [2.77, 0.045]

        """;

    private readonly CpuBackend backend = new(1);
    private readonly ScratchFolder folder = new();

    public void Dispose()
    {
        backend.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(0.2, "flat")]
    [InlineData(0.1, "line")]
    [InlineData(0.35, "flat")]
    public void T30_of_a_duct_is_within_3_percent_of_what_its_ends_absorb(double absorption, string spectrum)
    {
        MicFigures mic = Measure(
            Duct, new(), $"materials.end.absorption={absorption}", $"input.spectrum={spectrum}").Report.Mics[0];
        Assert.True(mic.Decayed);
        Assert.InRange(mic.Seconds / DuctSeconds(absorption), 0.75, 2);
        Assert.Equal([63, 125, 250, 500, 1000], mic.Octaves.Select(band => band.Hz));
        BandFigures[] bands = [.. mic.Octaves.Skip(1), .. mic.Thirds.Where(band => band.Hz >= 250)];
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{bands.Max(band => Math.Abs(100 * ((band.T30 / DuctSeconds(absorption)) - 1) ?? 100)):0.00} %");
        Assert.All(bands, band => Assert.Equal(1, band.T30!.Value / DuctSeconds(absorption), 0.03));
    }

    [Fact]
    public void A_lossless_duct_has_no_figures_and_a_response_that_is_cut_short_lacks_T30()
    {
        ResponseReport lossless = Measure(Duct, new() { MaxSeconds = 0.5 }, "materials.end.absorption=0").Report;
        Assert.Contains(lossless.Warnings, warning => warning.Contains("had not decayed after 0.5 s"));
        Assert.All(lossless.Mics[0].Octaves, band => Assert.All(FigureKind.All, kind => Assert.Null(kind.Of(band))));

        BandFigures cut = Measure(Duct, new() { MaxSeconds = 0.44 }).Report.Mics[0].Octaves[^1];
        Assert.Null(cut.T30);
        Assert.Equal(1, cut.T20!.Value / DuctSeconds(0.2), 0.03);
    }

    /// <summary>The barrier goes on down through the absorbing layer, so it is a half plane.</summary>
    [Theory]
    [InlineData(1.2, 0.9)]
    [InlineData(1.013, 0.737)]
    public void The_insertion_loss_of_a_thin_barrier_is_that_of_the_half_plane(double x, double top)
    {
        Point[] mics = [new(2.3, 0.4), new(1.6, 0.2), new(2.3, 1.45), new(0.7, 1.2)];
        string list = string.Join(',', mics.Select((mic, i) => $"{{name=\"m{i}\",position=[{mic.X},{mic.Y}]}}"));
        ResponseReport report = Measure(
            Open, new() { FreeField = true }, $"walls=[{{points=[[{x},0],[{x},{top}]]}}]", $"mics=[{list}]").Report;
        double[] misses =
        [
            .. from mic in mics.Index()
               from thirds in (int[])[3, 1]
               from band in thirds == 3 ? report.Mics[mic.Index].Octaves : report.Mics[mic.Index].Thirds
               let edge = new Point(x, top)
               select band.InsertionLossDb!.Value - HalfPlaneLossDb(
                   FrequencyBand.Named(band.Hz, thirds)!.Value, new Point(0.3, 0.4) - edge, mic.Item - edge),
        ];
        TestContext.Current.TestOutputHelper!.WriteLine($"{misses.Max(Math.Abs):0.000} dB");
        Assert.All(misses, miss => Assert.InRange(miss, -0.3, 0.3));
        Assert.All(report.Mics[0].Octaves, band => Assert.Equal(-band.InsertionLossDb, band.LevelDb));
    }

    [Theory]
    [InlineData("flat")]
    [InlineData("line")]
    public void In_the_open_a_stated_source_falls_3_dB_by_2_m_and_nothing_reverberates(string spectrum)
    {
        MicFigures mic = Measure(Open, new() { SourceLevelDb = 94 }, $"input.spectrum={spectrum}").Report.Mics[0];
        Assert.All(mic.Octaves.Skip(2), band => Assert.Equal(94 - 3.01, band.LevelDb!.Value, 0.05));
        Assert.All(mic.Thirds.Skip(6), band => Assert.Equal(94 - 3.01 - 4.77, band.LevelDb!.Value, 0.05));
        Assert.All(mic.Octaves.Concat(mic.Thirds), band => Assert.All([band.Edt, band.T20, band.T30], Assert.Null));
    }

    [Fact]
    public void A_delayed_plane_wave_is_waited_for_and_has_its_stated_level()
    {
        SceneResponse response =
            Measure(Open, new() { SourceLevelDb = 80 }, "rotors=[]", "sources=[{plane_wave=0, delay=0.2}]");
        float[] heard = response.Audio("far").Channels[0];
        Assert.All(response.Report.Mics[0].Octaves, band => Assert.Equal(80, band.LevelDb!.Value, 0.1));
        Assert.Equal(0.2 + (2.3 / 340), Array.IndexOf(heard, heard.Max()) / 8000.0, 1.0 / 8000);
    }

    [Fact]
    public void The_transfer_function_is_the_Hankel_function_in_code_and_in_its_file()
    {
        SceneResponse response = Measure(Open, new(), "input.spectrum=line", "input.gain_db=-20", "chain.drive=3");
        response.Save(folder["out"]);
        string[] rows = File.ReadAllLines(folder["out/transfer.csv"]);
        Assert.Equal("hz,far.db,far.degrees,format", rows[0]);
        double[] row =
            [.. rows[rows.Length / 2].Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Complex exact = Complex.Conjugate(ExactSolutions.StillSource(row[0], 2));
        Complex written = Complex.FromPolarCoordinates(Decibels.ToAmplitude(row[1]), double.DegreesToRadians(row[2]));
        Assert.All([written, response.Transfer("far", row[0])], found =>
            Assert.InRange(((found / exact) - 1).Magnitude, 0, 0.005));
    }

    [Fact]
    public void An_input_convolved_with_the_saved_response_is_what_a_run_hears()
    {
        Measure(Duct, new()).Save(folder["out"]);
        float[] response = AudioClip.Load(folder["out/mic.wav"]).Channels[0];
        LoadedScene scene = SceneFile.Parse(Duct);
        float[] input = InMemoryRunner.Input(scene.Scene, 1600);
        float[] convolved =
            [.. input.Select((_, n) => Enumerable.Range(0, n + 1).Sum(k => response[k] * input[n - k]))];
        Assert.InRange(Bench.ErrorDb(convolved, new InMemoryRunner(backend).Record(scene.Scene, 0.2)[0]), -200, -60);
    }

    [Fact]
    public void Saving_replaces_only_on_request_and_then_only_its_own_files()
    {
        Measure(Open, new()).Save(folder["out"]);
        folder.Write("out/mine.wav", "mine");
        SceneResponse renamed = Measure(Open, new(), "mics.0.name=other");
        Assert.Contains("overwriting", Assert.Throws<InputException>(() => renamed.Save(folder["out"])).Message);
        renamed.Save(folder["out"], overwrite: true);
        Assert.Equal(
            ["mine.wav", "other.wav"], Directory.GetFiles(folder["out"], "*.wav").Select(Path.GetFileName).Order());

        folder.Write("out/run.json", "{}");
        Assert.Contains("holds a run", Assert.Throws<InputException>(() => renamed.Save(folder["out"], true)).Message);
    }

    [Fact]
    public void Levels_have_their_own_bands_and_what_is_doubtful_is_named()
    {
        ResponseReport report = Measure(Open + """
            [levels.empty]
            max_frequency = 400
            [[mics]]
            name = "alone"
            level = "empty"
            position = [1, 1]
            [[mics]]
            name = "close"
            position = [0.45, 0.4]
            """, new() { FreeField = true }, "rotors.0.radius=0.1", "rotors.0.rpm=40").Report;
        Assert.Equal([1000, 250, 1000], report.Mics.Select(mic => mic.Octaves[^1].Hz));
        Assert.All(report.Mics[1].Octaves, band => Assert.Null(band.LevelDb));
        Assert.All(
            ["held where it starts", "No sound reaches 'alone'", "before time 0 at 'close'"],
            text => Assert.Contains(report.Warnings, warning => warning.Contains(text)));
    }

    [Fact]
    public void A_batch_tabulates_the_chosen_figures_and_measures_only_what_is_new()
    {
        string scene = folder.Write("duct.toml", Duct);
        ResponseBatch Run(string values, string figure, ResponseOptions? options = null) => ResponseBatch.Run(
            scene, [$"materials.end.absorption={values}"], folder["batch"], [figure], options,
            cancellation: TestContext.Current.CancellationToken);
        Run("0.3", "level", new() { Backend = backend });
        string first = Directory.GetFiles(folder["batch"], "response.json", SearchOption.AllDirectories).Single();
        DateTime written = File.GetLastWriteTimeUtc(first);

        ResponseBatch batch = Run("0.3,0.4", "T30@1k");

        Assert.Equal(written, File.GetLastWriteTimeUtc(first));
        string[][] rows = [.. File.ReadAllLines(folder["batch/summary.csv"]).Select(row => row.Split(','))];
        Assert.Equal(["sweep.materials.end.absorption", "mic.t30@1000", "duration"], rows[0][4..7]);
        Assert.Equal(1, double.Parse(rows[2][5], CultureInfo.InvariantCulture) / DuctSeconds(0.4), 0.03);
        Assert.Equal(1, batch.Jobs[0].Report!.Mics[0].Octaves[^1].T30!.Value / DuctSeconds(0.3), 0.03);
        Assert.Contains(
            "exists", Assert.Throws<InputException>(() => Run("0.3", "t30", new() { SourceLevelDb = 80 })).Message);
        Assert.All(
            [("t60", "no such"), ("t30@900", "standard"), ("t30@4000", "No mic has"), ("insertion_loss", "free field")],
            mistake =>
                Assert.Contains(mistake.Item2, Assert.Throws<InputException>(() => Run("0.3", mistake.Item1)).Message));
    }

    [Fact]
    public void A_record_of_format_1_is_read_and_one_that_names_a_file_outside_its_folder_is_not()
    {
        const string Stored = """
            {"format": 1, "name": "duct", "reference": "dB", "warnings": [], "files": ["mic.wav"], "checksum": "c",
             "mics": [{"name": "mic", "seconds": 1, "decayed": true, "thirds": [],
             "octaves": [{"hz": 500, "level_db": 3,
             "insertion_loss_db": null, "edt": null, "t20": 0.6, "t30": 0.5, "c80_db": 7, "notes": []}]}]}
            """;
        folder.Write("response.json", Stored);
        Assert.Equal(0.5, new ResponseFolder(folder.Path).Read()!.Value.Report.Mics[0].Octaves[0].T30);
        folder.Write("response.json", Stored.Replace("mic.wav", "../mic.wav", StringComparison.Ordinal));
        Assert.Throws<InputException>(() => new ResponseFolder(folder.Path).Read());
    }

    private static double DuctSeconds(double absorption) => -60 / (100 * Decibels.FromPower(1 - absorption));

    /// <summary>
    /// Macdonald's solution for a line source and a rigid half plane that hangs from the origin: the sum, over the
    /// source and its image, of (1/4π) ∫ exp(ikR cosh u) du from −∞ to asinh(2 √(r r₀) cos(Δφ/2) / R).
    /// </summary>
    private static double HalfPlaneLossDb(FrequencyBand band, Point source, Point mic)
    {
        static double FromScreen(Point at) => (at.AngleRadians + (2.5 * Math.PI)) % Math.Tau;
        Complex Term(double hz, double angle)
        {
            double product = source.Length * mic.Length;
            double distance = Math.Sqrt(source.Dot(source) + mic.Dot(mic) - (2 * product * Math.Cos(angle)));
            double end = Math.Asinh(2 * Math.Sqrt(product) * Math.Cos(angle / 2) / distance);
            double phase = ExactSolutions.Wavenumber(hz) * distance;
            Complex rest = GaussLegendreRule.ContourIntegrate(u =>
                Complex.FromPolarCoordinates(1, phase * Math.Cosh(u)), 0, end, 128);
            return (ExactSolutions.StillSource(hz, distance) / 2) + (rest / (4 * Math.PI));
        }

        // The input's flat spectrum weights a line source's power by the frequency.
        double[] frequencies =
            [.. Enumerable.Range(0, 40).Select(i => double.Lerp(band.LowerHz, band.UpperHz, (i + 0.5) / 40))];
        double Power(Func<double, Complex> field) => frequencies.Sum(hz => hz * Math.Pow(field(hz).Magnitude, 2));
        return Decibels.FromPower(
            Power(hz => ExactSolutions.StillSource(hz, (mic - source).Length))
            / Power(hz =>
                Term(hz, FromScreen(mic) - FromScreen(source)) + Term(hz, FromScreen(mic) + FromScreen(source))));
    }

    private SceneResponse Measure(string text, ResponseOptions options, params string[] settings) =>
        SceneResponse.Measure(
        SceneFile.Parse(text, settings), options with { Backend = backend }, TestContext.Current.CancellationToken);
}
