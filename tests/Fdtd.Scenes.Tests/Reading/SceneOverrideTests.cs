using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Reading;

public class SceneOverrideTests
{
    [Fact]
    public void A_setting_reaches_into_tables_lists_and_points_and_the_last_one_wins()
    {
        Scene scene = Sample.Read(
            "",
            "domain.boundary=pml",
            "rotors.0.rpm=1",
            "rotors[0].rpm = 400",
            "mics.near.position.1=0.5",
            "mics.1.position=[1.5,1]",
            "output.normalize=False",
            "title=1984");

        Assert.Equal((Boundary.Pml, 400), (scene.Compartments[0].Boundary, scene.Rotors[0].Motor.ConstantRpm));
        Assert.Equal([new(1.7, 0.5), new(1.5, 1)], scene.Mics.Select(mic => mic.Position));
        Assert.Equal((false, "1984"), (scene.Output.Normalize, scene.Title));
    }

    [Theory]
    [InlineData("a # b")]
    [InlineData("x=y, z")]
    [InlineData("1 # b")]
    [InlineData("true")]
    [InlineData("[draft]")]
    [InlineData("{a=1}")]
    [InlineData("Tom & <b>Jerry</b>")]
    public void Text_in_a_setting_needs_no_quotes(string title) =>
        Assert.Equal(title, Sample.Read("", "title=" + title).Title);

    [Fact]
    public void The_word_default_takes_a_key_or_an_entry_out()
    {
        Scene scene = Sample.Read(
            "rpm = 100\n[[mics]]\nposition = [1.5, 1]", "rotors.0.rpm=default", "mics.0=default", "air.speed=default");

        Assert.Null(scene.Rotors[0].Motor.ConstantRpm);
        Assert.Equal(new Point(1.5, 1), Assert.Single(scene.Mics).Position);
    }

    [Theory]
    [InlineData("rotors.0.rmp=400", "Did you mean \"rpm\"")]
    [InlineData("rotors.0.rmp=default", "Did you mean \"rpm\"")]
    [InlineData("rotors.5.rpm=400", "no entry \"5\"")]
    [InlineData("rotors.rpm=400", "rotors.0")]
    [InlineData("rotors.0.radius=0,2", "point, not a comma")]
    [InlineData("rotors.0.radius.x=1", "no part")]
    [InlineData("rotors.0.rpm", "KEY=VALUE")]
    [InlineData("rotors.0.rpm=", "KEY=VALUE")]
    [InlineData("domain.boundary=plm", "Did you mean \"pml\"")]
    public void A_bad_setting_is_blamed_and_not_the_file(string setting, string cause) =>
        Sample.Says(Sample.Error("", setting), $"scene (given setting {setting}): ", cause);

    [Fact]
    public void A_setting_displaces_the_keys_that_it_excludes_without_a_warning()
    {
        const string Organ = "[input]\norgan = ['C4', 'D4']\nhold = [1, 2]\ndrawbars = '800000000'";

        Assert.Equal(400, Sample.Read("slow_rpm = 30\nspin_up = 2", "rotors.0.rpm=400").Rotors[0].Motor.ConstantRpm);
        Assert.Equal(
            new Motor { SlowRpm = 20, FastRpm = 300 },
            Sample.Read("rpm = 300", "rotors.0.slow_rpm=20").Rotors[0].Motor);
        Assert.IsType<ToneSignal>(Sample.Read(Organ, "input.tone=500").Input.Signal);
        Assert.Single(((OrganSignal)Sample.Read(Organ, "input.organ=['E4']").Input.Signal).Chords);
        Assert.Equal(331.3, Sample.Read("[air]\nspeed = 340", "air.temperature=0").Air.SpeedMetresPerSecond);
    }

    [Fact]
    public void A_setting_that_has_no_effect_is_warned_of() => Sample.Says(
        Assert.Single(Sample.Load("", "input.pulse=500", "input.length=2").Warnings),
        "scene (given setting input.length=2): ",
        "no effect");

    [Theory]
    [InlineData("rpm = 440", 40, 440)]
    [InlineData("rpm = 25", 25, 25)]
    [InlineData("rpm = 0", 0, 0)]
    [InlineData("slow_rpm = 48\n[[speed]]\nat = 1\nto = 'fast'\n[midi]\nfile = 'gone.mid'", 48, 400)]
    public void A_forced_speed_replaces_the_changes_and_moves_constant_rotors_too(
        string motor, double slow, double fast)
    {
        LoadedScene loaded = Sample.Override(motor, new SceneOverrides { Speed = RotorSpeed.Slow });

        Assert.Equal(motor.Contains("[midi]") ? 1 : 0, loaded.Warnings.Count);
        Assert.All(loaded.Warnings, warning => Assert.Matches("MIDI file .* is not used", warning));
        Assert.Equal([new SpeedChange(0, RotorSpeed.Slow)], loaded.Scene.SpeedChanges);
        Assert.Equal(new Motor { SlowRpm = slow, FastRpm = fast }, loaded.Scene.Rotors[0].Motor);
    }

    [Fact]
    public void An_input_file_replaces_the_signal_and_keeps_the_rest_of_the_table()
    {
        using var folder = new ScratchFolder();
        var overrides = new SceneOverrides { InputFile = folder.Write("take.wav", ""), Model = "wyld" };

        LoadedScene loaded = Sample.Override("[input]\ntone = 880\ngaps = [[0.1, 0.2]]\nspectrum = 'line'", overrides);

        Assert.Empty(loaded.Warnings);
        Assert.Equal(
            new Input { Signal = new FileSignal(folder["take.wav"]), Spectrum = InputSpectrum.Line },
            loaded.Scene.Input);
        Assert.Equal("wyld", loaded.Scene.Model);
    }

    [Fact]
    public void The_duration_of_a_file_never_cuts_the_users_input_silently()
    {
        using var folder = new ScratchFolder();
        var source = new SceneSource("scene", "scene", "duration = 1.5\n" + Sample.Text, folder.Path);
        var overrides = new SceneOverrides { InputFile = folder.Write("take.wav", "") };

        Sample.Says(
            Assert.Single(SceneFile.Load(source, overrides).Warnings), "scene:1: ", "cuts or pads", "its default");
        Assert.Empty(SceneFile.Load(source, overrides with { DurationSeconds = 1 }).Warnings);
        Assert.Null(SceneFile.Load(source, overrides with { Settings = ["duration=default"] }).Scene.DurationSeconds);
    }
}
