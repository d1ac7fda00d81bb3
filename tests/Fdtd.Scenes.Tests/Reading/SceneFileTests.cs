using System.Text.Json.Nodes;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Reading.Toml;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Reading;

public class SceneFileTests
{
    private const string FixedKeys = """
        format = 1
        title = "A rotor in a three-sided cabinet"
        duration = 1.5
        [domain]
        size = [4.0, 2.5]
        boundary = "clayton"
        [grid]
        max_frequency = 2000
        points_per_wavelength = 31
        [air]
        speed = 340
        [input]
        tone = 880
        spectrum = "line"
        [materials.wood]
        speed = 3600
        damping = 0.995
        [materials.panel]
        absorption = 0.1
        [[walls]]
        points = [[1.2667, 0.8817], [0.7333, 0.8817], [0.7333, 1.6183], [1.2667, 1.6183]]
        closed = false
        thickness = 0.02
        material = "wood"
        [[rotors]]
        center = [1.0, 1.25]
        radius = 0.18669
        start_angle = 90
        direction = "cw"
        rpm = 440
        [[mics]]
        name = "near"
        position = [1.3667, 1.25]
        [output]
        sample_rate = 44100
        normalize = false
        """;

    [Fact]
    public void The_keys_that_scripts_rely_on_reach_the_scene()
    {
        LoadedScene loaded = SceneFile.Parse(FixedKeys);
        Scene scene = loaded.Scene;

        Assert.Empty(loaded.Warnings);
        Assert.Equal(
            ("A rotor in a three-sided cabinet", "fdtd", 1.5), (scene.Title, scene.Model, scene.DurationSeconds));
        Assert.Equal(
            new Compartment { SizeMetres = new(4, 2.5), MaxFrequencyHz = 2000, PointsPerWavelength = 31 },
            scene.Compartments[0]);
        Assert.Equal(340, scene.Air.SpeedMetresPerSecond);
        Assert.Equal(880, Assert.IsType<ToneSignal>(scene.Input.Signal).FrequencyHz);
        Assert.Equal(InputSpectrum.Line, scene.Input.Spectrum);
        Wall wall = Assert.Single(scene.Walls);
        Assert.Equal((new Medium("wood", 3600, 0.995), 0.02), (wall.Material, wall.ThicknessMetres));
        Assert.Equal(
            [new(1.2667, 0.8817), new(0.7333, 0.8817), new(0.7333, 1.6183), new(1.2667, 1.6183)], wall.Paths[0]);
        Rotor rotor = Assert.Single(scene.Rotors);
        Assert.Equal(
            (new Point(1, 1.25), 0.18669, Math.PI / 2), (rotor.Center, rotor.RadiusMetres, rotor.StartAngleRadians));
        Assert.Equal((true, 440), (rotor.Clockwise, rotor.Motor.ConstantRpm));
        Assert.Equal(new Mic { Name = "near", Position = new(1.3667, 1.25) }, Assert.Single(scene.Mics));
        Assert.Equal(new Output { SampleRateHz = 44100, Normalize = false }, scene.Output);
    }

    [Fact]
    public void The_defaults_of_the_keys_are_those_of_the_records()
    {
        Scene scene = Sample.Read();

        Assert.Equal(new Air(), scene.Air);
        Assert.Equal(new Output { HasDefaultLength = true }, scene.Output);
        Assert.Equal(new SignalChain(), scene.Chain);
        Assert.Equal(new BakeSettings(), scene.Bake);
        Assert.Equal(new Motor(), scene.Rotors[0].Motor);
        Assert.Equal(new Source(), Assert.Single(scene.Rotors[0].Sources));
        Assert.Equal(
            new Compartment { SizeMetres = new(2, 1.5), MaxFrequencyHz = 4000, PointsPerWavelength = 10 },
            scene.Compartments[0]);
    }

    [Fact]
    public void A_compartment_takes_what_it_leaves_out_from_the_first()
    {
        Scene scene = Sample.Read(
            """
            [[rotors]]
            level = "Drum"
            center = [0.5, 0.5]
            [[mics]]
            level = "drum"
            position = [1, 1]
            [levels.drum]
            max_frequency = 1000
            """,
            "domain.name=horn",
            "domain.boundary=pml",
            "domain.layer_cells=14",
            "grid.courant=0.5");

        Assert.Equal(scene.Compartments[0] with { Name = "drum", MaxFrequencyHz = 1000 }, scene.Compartments[1]);
        Assert.Equal(
            (Boundary.Pml, 14, 0.5),
            (scene.Compartments[1].Boundary, scene.Compartments[1].LayerCells, scene.Compartments[1].Courant));
        Assert.Equal((0, 1, 1), (scene.Rotors[0].Compartment, scene.Rotors[1].Compartment, scene.Mics[1].Compartment));
    }

    [Fact]
    public void Motors_sources_and_equalisers_are_read_in_radians_and_factors()
    {
        Rotor rotor = Sample.Read("""
            slow_rpm = 30
            fast_rpm = 300
            spin_up = 1
            spin_down = 2
            ramp = "linear"
            stop_angle = 180
            wow_percent = 1.5
            flutter_percent = 0.5
            seed = 7
            band = "high"
            gain_db = -20
            sources = [
              { pattern = "horn", mouth = 0.1, front_to_back_db = 9, aim = 90 },
              { pattern = "dipole", offset = 180, radius = 0.1, gain_db = 20, invert = true },
            ]
            eq = [{ frequency = 2000, gain_db = 6, q = 2 }, { shape = "low-pass", frequency = 3000 }]
            """).Rotors[0];

        var motor =
            new Motor { SlowRpm = 30, FastRpm = 300, SpinUpSeconds = 1, SpinDownSeconds = 2, Ramp = Ramp.Linear };
        Assert.Equal(
            motor with { StopAngleRadians = Math.PI, WowPercent = 1.5, FlutterPercent = 0.5, Seed = 7 }, rotor.Motor);
        Assert.Equal((Band.High, 0.1), (rotor.Band, rotor.Gain));
        Assert.Equal(
            [
                new() { Pattern = SourcePattern.Horn, MouthMetres = 0.1, FrontToBackDb = 9, AimRadians = Math.PI / 2 },
                new() { Pattern = SourcePattern.Dipole, OffsetRadians = Math.PI, RadiusMetres = 0.1, Gain = -10 },
            ],
            rotor.Sources);
        Assert.Equal([new(EqShape.Peak, 2000, 6, 2), new(EqShape.LowPass, 3000, 0, 0.7071)], rotor.Eq);
    }

    [Fact]
    public void Speed_changes_are_sorted_and_may_name_a_speed_or_a_rotor()
    {
        Scene scene = Sample.Read(
            "name = 'horn'", "speed=[{at=2,to='stop'},{at=0,to='FAST'},{at=1,to=120,rotor='horn'}]");

        Assert.Equal(
            [new(0, RotorSpeed.Fast), new(1, RotorSpeed.Fast, 120, 0), new(2, RotorSpeed.Stop)], scene.SpeedChanges);
    }

    [Fact]
    public void A_directional_mic_points_at_the_rotor_and_a_mix_has_a_factor_for_every_mic()
    {
        Scene scene = Sample.Read("""
            [[mics]]
            position = [0.8, 0.2]
            pattern = "cardioid"
            [mixes.wide]
            channels = [{ near = 1, mic1 = -0.5 }, { MIC1 = 2 }]
            """);

        Assert.Equal(Math.PI / 2, scene.Mics[1].AimRadians, 1e-12);
        Assert.Equal([[1, -0.5], [0, 2]], scene.Mixes[0].Channels.Select(channel => channel.ToArray()));
    }

    [Theory]
    [InlineData("temperature = 0", 331.3)]
    [InlineData("temperature = 30", 349.0)]
    [InlineData("temperature = 30\nspeed = 340\nabsorption = true\nhumidity = 20", 340)]
    public void The_speed_of_sound_follows_the_temperature_unless_it_is_given(string air, double speed) =>
        Assert.Equal(speed, Sample.Read("[air]\n" + air).Air.SpeedMetresPerSecond, 0.1);

    [Fact]
    public void Chords_are_named_notes_with_a_length_each()
    {
        var organ = (OrganSignal)Sample.Read("""
            [input]
            organ = ["A4 c4", "rest", "Bb2, A#2 B#3"]
            hold = [1, 0.5, 2]
            drawbars = "88 8600 004"
            """).Input.Signal;

        Assert.Equal(
            [440, 261.63, 116.54, 116.54, 261.63],
            organ.Chords.SelectMany(c => c.NotesHz).Select(hz => Math.Round(hz, 2)));
        Assert.Equal([(2, 1), (0, 0.5), (3, 2)], organ.Chords.Select(c => (c.NotesHz.Length, c.LengthSeconds)));
        Assert.Equal([8, 8, 8, 6, 0, 0, 0, 0, 4], organ.Drawbars);
    }

    [Fact]
    public void A_tone_with_no_length_of_its_own_outlasts_the_duration()
    {
        static double Length(params string[] settings) =>
            ((ToneSignal)Sample.Read("", settings).Input.Signal).LengthSeconds;

        Assert.Equal(1.5, Length());
        Assert.InRange(Length("duration=7"), 7.05, 7.2);
        Assert.Equal(0.2, Length("duration=7", "input.length=0.2"));
    }

    [Fact]
    public void A_series_of_snapshots_includes_both_ends()
    {
        Assert.Equal(
            [0.1, 0.2, 0.3], Sample.Read("[snapshots]\nevery = 0.1\nfrom = 0.1\nto = 0.3").Snapshots.TimesSeconds);
        Assert.Equal([0, 0.5, 1, 1.5], Sample.Read("[snapshots]\nevery = 0.5").Snapshots.TimesSeconds);
    }

    [Fact]
    public void A_material_of_the_scene_hides_the_built_in_one_of_its_name()
    {
        const string Wall = "[[walls]]\npoints = [[0.1, 0.1], [0.1, 1]]\nmaterial = 'Felt'\n";

        Assert.Equal(7, ((Surface)Sample.Read(Wall).Walls[0].Material).Absorption.Length);
        Assert.Equal(
            [0.1, 0.2],
            ((Surface)Sample.Read(Wall, "materials.felt.absorption=[0.1,0.2]").Walls[0].Material).Absorption);
    }

    [Fact]
    public void A_model_gets_only_the_controls_that_are_set_and_the_resolved_scene_gets_its_defaults_too()
    {
        LoadedScene loaded = Sample.Load("[models.Pecquais]\npreset = 'Japan_Whirl'\nwidth = 1", "model=friesen");

        Assert.Equal(
            [new("preset", "japan-whirl"), new("width", 1.0)],
            Assert.Single(loaded.Scene.ModelControls, model => model.Key == "pecquais").Value.OrderBy(c => c.Key));
        Assert.False(loaded.Scene.ModelControls.ContainsKey("friesen"));
        Assert.True((bool)loaded.Resolved()["models"]!["friesen"]!["images"]!);
    }

    [Fact]
    public void The_resolved_scene_has_the_defaults_and_nothing_that_had_no_effect()
    {
        JsonObject json = Sample.Load("rpm = 100\nslow_rpm = 30", "DOMAIN.Boundary=PML").Resolved();

        Assert.Equal("pml", (string?)json["domain"]!["boundary"]);
        Assert.Equal(48000, (double)json["output"]!["sample_rate"]!);
        Assert.Equal(100, (double)json["rotors"]![0]!["rpm"]!);
        Assert.Null(json["rotors"]![0]!["slow_rpm"]);
    }

    [Fact]
    public void A_finding_is_told_at_the_line_of_its_key_or_else_of_its_table()
    {
        var diagnostics = new Diagnostics("scene");
        var locator = new KeyLocator(TomlTree.Parse(Sample.Text + "[grid]\nmax_frequency = 900", diagnostics), "main");
        string Told(string key) => diagnostics.Format(locator.OriginOf(key), "m");

        Assert.Equal("scene:5: m", Told("mics.0.position"));
        Assert.Equal("scene:6: m", Told("rotors.0.rpm"));
        Assert.Equal("scene:11: m", Told("levels.main.max_frequency"));
        Assert.Equal("scene:2: m", Told("levels.main.size"));
    }

    [Fact]
    public void A_missing_scene_is_told_apart_from_a_folder_and_a_slip()
    {
        using var folder = new ScratchFolder();

        Assert.Contains(
            "Did you mean \"leslie-122\"", Assert.Throws<InputException>(() => SceneFile.Load("lesli-122")).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => SceneFile.Load(folder.Path)).Message);
        folder.Write("mine.toml", Sample.Text);
        Assert.Equal(folder["mine.toml"], SceneFile.Load(folder["mine"]).FilePath);
    }
}
