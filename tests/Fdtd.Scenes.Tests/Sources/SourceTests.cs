using System.Numerics;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Tests.Reading;
using Fdtd.Scenes.Tests.Running;
using static System.FormattableString;

namespace Fdtd.Scenes.Tests.Sources;

public class SourceTests
{
    private const string Still = "[[sources]]\nposition = [-0.2, 0.1]\n";

    [Theory]
    [InlineData("")]
    [InlineData("pattern = 'horn'\nmouth = 0.1\naim = 40")]
    public void A_still_source_is_a_rotor_that_does_not_turn(string radiation) => Assert.Equal(
        Lab.Hear($"[[rotors]]\ncenter = [-0.2, 0.1]\nrpm = 0\n{radiation}"), Lab.Hear(Still + radiation));

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.0031234)]
    [InlineData(0.00001)]
    public void Gain_and_delay_give_the_exact_field_at_any_fraction_of_a_sample(double delay)
    {
        Scene scene = Lab.Load(Invariant($"{Still}gain_db = -6\ninvert = true\ndelay = {delay:0.#######}")).Scene;

        Complex heard = Bench.Response(Lab.Record(scene, 0.06)[0], new PulseSignal(700), 900);

        Complex exact = ExactSolutions.StillSource(900, double.Hypot(0.65, 0.2))
            * Complex.FromPolarCoordinates(-Math.Pow(10, -0.3), Math.Tau * 900 * delay);
        Assert.InRange((heard / exact - 1).Magnitude, 0, 1e-3);
    }

    [Theory]
    [InlineData("line")]
    [InlineData("flat")]
    public void Sources_with_their_own_signals_add_up_on_one_clock(string spectrum)
    {
        const string Other = "[[sources]]\npath = [[0, 0.1, -0.3], [0.02, 0.3, -0.2]]\n";
        const string Wave = "[[sources]]\nplane_wave = 200\ngain_db = -20\n";
        string[] loud = [$"input.spectrum={spectrum}", "input.gain_db=6", "chain.drive=3"];

        float[] all = Lab.Hear($"{Still}{Other}tone = 500\n{Wave}pulse = 400", loud);

        float[][] each =
        [
            Lab.Hear(Still, loud),
            Lab.Hear(Other, loud[0], "input.tone=500"),
            Lab.Hear(Wave, loud[0], "input.pulse=400"),
        ];
        Lab.AssertAlike([.. all.Take(700).Select((_, n) => each.Sum(part => part[n]))], all, -90);
    }

    [Theory]
    [Trait("Suite", "Slow")]
    [InlineData(720, false, -85)]
    [InlineData(72, true, -85)]
    public void A_circle_given_as_a_path_equals_the_rotor(int pointsPerTurn, bool smooth, double limitDb)
    {
        const double TurnsPerSecond = 12;
        IEnumerable<string> points =
            from i in Enumerable.Range(0, 3 * pointsPerTurn / 2)
            let at = Point.Polar(0.18, Math.Tau * i / pointsPerTurn)
            select Invariant($"[{i / TurnsPerSecond / pointsPerTurn}, {at.X}, {at.Y}]");
        float[] Hear(string source) => Lab.Record(Lab.Load(source, "input.tone=880").Scene, 0.1)[0];

        Lab.AssertAlike(
            Hear("[[rotors]]\ncenter = [0, 0]\nradius = 0.18\nrpm = 720"),
            Hear($"[[sources]]\nsmooth = {(smooth ? "true" : "false")}\npath = [{string.Join(", ", points)}]"),
            limitDb);
    }

    [Theory]
    [InlineData("[[0.1, -0.2, 0.1], [0.2, -0.4, -0.3]]")]
    [InlineData("[[0, -0.23, 0.1], [0.001, -0.2, 0.1]]")]
    [InlineData("[[0, -0.23, 0.1], [0.001, -0.2, 0.1], [9, -0.2, 0.1], [9.01, -0.2, 0.4]]")]
    public void At_rest_before_after_or_within_its_path_a_source_is_a_still_one_even_beside_a_wall(string path)
    {
        const string Rest = "delay = 0.01\npattern = 'dipole'\n[[walls]]\npoints = [[-0.195, 0.05], [-0.195, 0.2]]";

        Lab.AssertAlike(Lab.Hear(Still + Rest), Lab.Hear($"[[sources]]\npath = {path}\n{Rest}"), -85);
    }

    [Theory]
    [Trait("Suite", "Slow")]
    [InlineData(Scheme.Fitted, 10, 0, -73)]
    [InlineData(Scheme.Fitted, 6, 0.1, -56)]
    [InlineData(Scheme.Fitted, 8, Math.PI / 4, -68)]
    [InlineData(Scheme.Staircase, 16, 0.1, -41)]
    public void A_pass_at_any_slant_is_the_moving_line_source_and_does_not_whistle(
        Scheme scheme, double pointsPerWavelength, double slant, double limitDb)
    {
        using var backend = new CpuBackend(threads: 1);

        float[] heard = PassingSource.Record(backend, scheme, pointsPerWavelength, slant);

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{PassingSource.ErrorDb(heard):0.0} {PassingSource.AwayFromToneDb(heard):0.0}");
        Assert.InRange(PassingSource.ErrorDb(heard), -200, limitDb);
        Assert.InRange(PassingSource.AwayFromToneDb(heard), -200, -90);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(135)]
    [InlineData(200)]
    [InlineData(270)]
    public void A_plane_wave_is_the_input_delayed_from_the_first_corner_at_every_place(double degrees)
    {
        const string Mics = "[[mics]]\ngrid = [[-0.6, -0.5], [0.6, 0.5]]\ncount = [3, 3]";
        Scene scene = Lab.Load(
            Invariant($"[[sources]]\nplane_wave = {degrees}\n{Mics}"), "input.spectrum=flat", "input.pulse=500").Scene;
        var heading = Point.Polar(1, double.DegreesToRadians(degrees));

        float[][] heard = Lab.Record(scene);

        double first = scene.Mics.Min(mic => heading.Dot(mic.Position));
        float Pulse(Mic mic, int frame)
        {
            double seconds = ((double)frame / Bench.RateHz) - ((heading.Dot(mic.Position) - first) / 340);
            double x = Math.PI * ((500 * seconds) - 1.5);
            return (float)((1 - (2 * x * x)) * Math.Exp(-x * x));
        }

        Lab.AssertAlike(
            [.. scene.Mics.SelectMany(mic => heard[0].Select((_, frame) => Pulse(mic, frame)))],
            [.. heard.SelectMany(signal => signal)],
            -58);
    }

    [Theory]
    [Trait("Suite", "Slow")]
    [InlineData(Scheme.Fitted, 10, SoundField.Total, -49)]
    [InlineData(Scheme.Fitted, 12, SoundField.Scattered, -45)]
    [InlineData(Scheme.Staircase, 30, SoundField.Scattered, -20)]
    public void A_plane_wave_on_a_cylinder_follows_its_series(
        Scheme scheme, double points, SoundField field, double limitDb)
    {
        using var backend = new CpuBackend(threads: 1);

        double errorDb = PlaneWave.CylinderErrorDb(backend, scheme, points, field);

        TestContext.Current.TestOutputHelper!.WriteLine($"{errorDb:0.0}");
        Assert.InRange(errorDb, -200, limitDb);
    }

    [Theory]
    [InlineData("plane_wave = 33")]
    [InlineData("position = [0, 0]")]
    public void With_no_obstacle_nothing_is_scattered(string source)
    {
        Assert.True(Bench.Energy(Lab.Hear($"[[sources]]\n{source}")) > 0.01);
        Assert.Equal(0, Bench.Energy(Lab.Hear($"[[sources]]\n{source}", "output.field=scattered")));
    }

    [Fact]
    public void The_scattered_field_of_a_turning_wall_follows_a_rotor_that_speeds_up()
    {
        const string Rotor = "[[speed]]\nat = 0.002\nto = 'fast'\n[[rotors]]\nname = 'r'\ncenter = [0, 0]\n"
            + "radius = 0.05\nspin_up = 0.01\nflutter_percent = 5\n";
        const string Wall = "[[walls]]\nrotor = 'r'\npoints = [[-0.15, -0.1], [-0.15, 0.1]]\nthickness = 0.07";

        float[] scattered = Lab.Hear(Rotor + Wall, "input.tone=700", "output.field=scattered");

        float[] total = Lab.Hear(Rotor + Wall, "input.tone=700");
        Lab.AssertAlike([.. total.Zip(Lab.Hear(Rotor, "input.tone=700"), (a, b) => a - b)], scattered, -80);
    }

    [Fact]
    public void The_scattered_field_of_a_medium_is_on_the_grid_of_the_medium_in_mics_and_snapshots()
    {
        const string Lens = "[materials.gas]\nspeed = 300\n[[walls]]\ncenter = [0, 0]\nradius = 0.1\nfilled = true\n"
            + "material = 'gas'\n[[sources]]\nplane_wave = 0";
        using var simulation = new Simulation(Lab.Load(Lens, "output.field=scattered"));
        float[] total = Lab.Hear(Lens);
        float[] incident = Lab.Hear("[[sources]]\nplane_wave = 0");

        // The pulse's peak is then halfway to the lens.
        simulation.RunTo(0.003);
        Assert.InRange(Math.Abs(simulation.Pressure().At(-0.3, 0.4)), 0, 1e-3);
        simulation.RunTo(0.02);
        Lab.AssertAlike([.. total.Zip(incident, (a, b) => a - b)], simulation.Mic("near").ToArray(), -40);
    }

    [Fact]
    public void A_run_with_every_kind_of_source_resumes_to_the_same_bytes_and_notices_a_changed_recording()
    {
        using var bench = new Workbench();
        bench.Input("own.wav", Bench.Noise(2000));
        const string More = """
            [[sources]]
            path = [[0, -0.3, -0.3], [0.05, 0.3, -0.3]]
            file = "own.wav"
            delay = 0.00123
            [[sources]]
            name = "wave"
            plane_wave = 100
            tone = 600
            length = 0.04
            [[sources]]
            position = [-0.4, 0.3]
            [[walls]]
            rectangle = [[-0.1, 0], [0.1, 0.1]]
            [snapshots]
            times = [0.01, 0.04]
            [output]
            field = "scattered"
            """;
        RunResult Run(string name, RunOptions options) => Runner.Run(
            SceneFile.Parse(Lab.Text + More, ["duration=0.06"], bench[""]), bench[name], options,
            CancellationToken.None);
        RunOptions resuming = bench.Real with { Resume = true };

        Run("whole", bench.Real);
        Assert.Throws<OperationCanceledException>(() => Run("parts", resuming with { PauseAtSeconds = 0.02 }));
        Assert.Throws<OperationCanceledException>(() => Run("changed", resuming with { PauseAtSeconds = 0.02 }));
        Run("parts", resuming);
        bench.Input("own.wav", Bench.Noise(1999));

        Assert.Equal(File.ReadAllBytes(bench["whole/near.wav"]), File.ReadAllBytes(bench["parts/near.wav"]));
        Assert.Contains(
            "sources.0.file is not",
            Assert.Throws<InputException>(() => Run("changed", resuming)).Message,
            StringComparison.Ordinal);
        using FieldFile fields = FieldFile.Open(bench["parts/fields.h5"]);
        CompartmentMap map = fields.Compartments[0].Map;
        Assert.Equal((new Point(-0.6, -0.5), SoundField.Scattered), (map.Origin, map.Field));
        Assert.Empty(map.Rotors);
        Assert.Equal(new TimedPoint(0.05, new Point(0.3, -0.3)), map.Sources[0].Free!.Path!.Points[1]);
        Assert.Equal(double.DegreesToRadians(100), map.Sources[1].Free!.PlaneWaveRadians!.Value, 12);
    }

    [Fact]
    public void Still_sources_are_baked_with_their_delays_and_signals()
    {
        using var bench = new Workbench();
        const string More = $"{Still}delay = 0.0021\n[[sources]]\nposition = [0, -0.3]\ntone = 600\n";
        foreach (string model in (string[])["fdtd", "baked"])
        {
            LoadedScene scene = Lab.Load(More, $"model={model}", "duration=0.05", "output.normalize=false");
            Runner.Run(scene, bench[model], bench.Real, CancellationToken.None);
        }

        Lab.AssertAlike(bench.Audio("fdtd/near.wav")[0], bench.Audio("baked/near.wav")[0], -60);
    }

    [Fact]
    public void A_run_lasts_until_the_last_source_has_played()
    {
        Scene scene = Lab.Load($"{Still}tone = 440\nlength = 0.5\ndelay = 2\n{Still}", "output.ring_out=0.1").Scene;

        Assert.Equal((long)(2.6 * 48_000), RunLength.Of(scene).MinFrames);
    }

    [Theory]
    [InlineData("", "", "scene:", "sources are missing")]
    [InlineData("[[sources]]\ngain_db = 3", "", "scene:11:", "has no place")]
    [InlineData(
        "[[sources]]\nname = 'car'\nposition = [0.7, 0]", "", "scene:13:",
        "source 'car' is outside the domain, which spans [-0.6, -0.5] to [0.6, 0.5]")]
    [InlineData("[[sources]]\npath = [[0, 0, 0], [0, 0.1, 0]]", "", "scene:12:", "times that rise")]
    [InlineData("[[sources]]\npath = [[0, 0], [1, 0.1]]", "", "scene:12:", "[t, x, y]")]
    [InlineData("[[sources]]\npath = [[0, 0, 0], [0.001, 0.5, 0]]", "", "scene:12:", "500 m/s")]
    [InlineData(
        "[[sources]]\npath = [[0, 0, 0], [1, 0.9, 0]]", "", "scene:12:", "by 1 s, at [0.9, 0], source 0 is outside")]
    [InlineData(
        "[[sources]]\npath = [[0, 0, 0], [1, 0.4, 0]]\n[[walls]]\npoints = [[0.2, -0.1], [0.2, 0.1]]",
        "", "scene:12:", "crosses a wall (walls.0)")]
    [InlineData("[[sources]]\nplane_wave = 0", "domain.boundary=rigid", "scene:12:", "pml")]
    [InlineData("[[sources]]\nplane_wave = 0", "model=baked", "scene:12:", "source 0 cannot be baked")]
    [InlineData("[[sources]]\npath = [[0, 0, 0], [1, 0.4, 0]]", "model=baked", "scene:12:", "it follows a path")]
    [InlineData(Still, "model=wyld", "scene:11:", "the wyld model plays only rotors")]
    [InlineData(Still + "tone = 3000", "", "scene:13:", "sources.0.tone reaches 3000 Hz")]
    public void A_mistake_is_named_at_its_line(string more, string setting, string place, string words) =>
        Sample.Says(Lab.Error(more, setting is "" ? [] : [setting]).Split('\n')[0], place, words);

    [Theory]
    [InlineData("[[sources]]\nplane_wave = 0\n[[walls]]\npoints = [[-0.6, 0], [0.6, 0]]", "a wall reaches the edge")]
    [InlineData(Still + "tone = 500", "input.pulse has no effect")]
    public void What_is_doubtful_is_said(string more, string words) =>
        Assert.Contains(words, Assert.Single(Lab.Load(more).Warnings), StringComparison.Ordinal);
}
