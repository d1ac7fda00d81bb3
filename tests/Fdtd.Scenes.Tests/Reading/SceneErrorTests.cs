using Fdtd.Core;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Tests.Reading;

public class SceneErrorTests
{
    [Theory]
    [InlineData("rmp = 400", 10, "unknown key \"rmp\" in rotors.0", "Did you mean \"rpm\"")]
    [InlineData("duration = 2", 10, "\"duration\"", "top of the file")]
    [InlineData("thickness = 2", 10, "\"thickness\"", "belongs in [[walls]]")]
    [InlineData("[[mics]]\nposition = [1, 1]\nfrom = 2", 12, "\"from\" in mics.1. The keys here are", "and aim.")]
    [InlineData("[[wall]]\npoints = []", 10, "\"wall\"", "Did you mean \"walls\"")]
    [InlineData("[walls]\npoints = []", 10, "walls must be a list", "double brackets")]
    [InlineData("[[grid]]\ncourant = 0.5", 10, "grid must be a table", "single brackets")]
    [InlineData("[[mics]]\npositon = [1, 1]", 11, "\"positon\"", "Did you mean \"position\"")]
    [InlineData("[[mics]]\nname = 'far'", 10, "mics.1.position is missing", "[x, y]")]
    [InlineData("rpm = \"400\"", 10, "rotors.0.rpm must be a number", "Take the quotes away")]
    [InlineData("rpm = nan", 10, "rotors.0.rpm must be a number", "not nan")]
    [InlineData("rpm = -inf", 10, "rotors.0.rpm must be a number", "not -inf")]
    [InlineData("rpm = -400", 10, "from 0 to", "not -400")]
    [InlineData("rpm = 1979-05-27", 10, "must be a number", "1979-05-27")]
    [InlineData("seed = 1.5", 10, "whole number", "not 1.5")]
    [InlineData("direction = 'left'", 10, "\"ccw\" or \"cw\"", "\"left\"")]
    [InlineData("RADIUS = 0.1", 10, "already set on line 8", "Keep one")]
    [InlineData("[domain]", 10, "already given on line 1", "Keep one")]
    [InlineData("rpm = 20000", 10, "faster than sound", "under 16387 rpm")]
    [InlineData("[[speed]]\nat = 1\nto = 20000", 10, "faster than sound", "rotors.0")]
    [InlineData("[[speed]]\nat = 1\nto = 'fast'\nrotor = 'drum'", 13, "speed.0.rotor", "\"drum\"")]
    [InlineData("[[speed]]\nat = 1\nto = 'fast'\n[[speed]]\nat = 1\nto = 'stop'", 14, "second move", "Keep one")]
    [InlineData("pattern = 'horn'", 6, "rotors.0.mouth is missing", "width")]
    [InlineData("level = 'mian'", 10, "no level \"mian\"", "Did you mean \"main\"")]
    [InlineData("[levels.main]", 10, "first level", "[domain]")]
    [InlineData("[levels]\nsize = [1, 1]", 11, "must be a table", "[levels.NAME]")]
    [InlineData("[[rotors]]\ncenter = [1, 1]\nrpm = 40", 10, "rotors.1.radius is missing", "turns")]
    [InlineData("[input]\ntone = 5000", 11, "above grid.max_frequency (4000 Hz)", "5000 or more")]
    [InlineData("[input]\ntone = 3000\n[output]\nsample_rate = 4000", 11, "cannot hold", "output.sample_rate")]
    [InlineData("[input]\ntone = 500\npulse = 500", 12, "tone and pulse", "Keep one")]
    [InlineData("[input]\nfile = 'nowhere.wav'", 11, "there is no file", "starts at the scene file")]
    [InlineData("[input]\norgan = ['C4 H4']", 11, "\"H4\" is no note", "F#3")]
    [InlineData("[input]\norgan = ['C4']\nhold = [1, 2]", 12, "2 times for 1 chords", "one each")]
    [InlineData("[input]\norgan = ['C4']\ndrawbars = '999'", 12, "nine digits", "888000000")]
    [InlineData("[input]\ngaps = [[0.5, 0.2]]", 11, "input.gaps.0", "rise")]
    [InlineData("[chain]\ncrossover_order = 3", 11, "2 or 4", "not 3")]
    [InlineData("[materials.foam]", 10, "materials.foam needs", "absorption")]
    [InlineData("[materials.foam]\nabsorption = 10", 11, "from 0 to 1", "not 10")]
    [InlineData("[materials.foam]\nabsorbtion = 0.1", 11, "absorbtion", "Did you mean \"absorption\"")]
    [InlineData("[[walls]]\npoints = [[0, 0], [0, 1]]\nmaterial = 'plywod'", 12, "no material", "\"plywood\"")]
    [InlineData("[[walls]]\npoints = [\n[0, 0],\n[0, 'x'],\n]", 13, "walls.0.points.1.1", "must be a number")]
    [InlineData("[[walls]]\nthickness = 0.1", 10, "has no shape", "points")]
    [InlineData("[[walls]]\npoints = [[0, 0], [0, 0]]", 11, "no length", "two different points")]
    [InlineData("[[walls]]\npoints = [[0, 0], [0, 1]]\nfilled = true", 10, "encloses nothing", "three corners")]
    [InlineData(
        "[[walls]]\npoints = [[0, 0], [0, 1]]\nslots = { count = 10, width = 0.1 }", 12, "side of 1 m", "Lower")]
    [InlineData("[[walls]]\npoints = [[0, 0], [0, 1]]\nlouvres = { count = 2, width = 0.1 }", 12, "thickness", "depth")]
    [InlineData("[mixes.all]\nchannels = [{ naer = 1 }]", 11, "no mic \"naer\"", "Did you mean \"near\"")]
    [InlineData("[models.wyld]\nmic_angel = 90", 11, "in models.wyld", "Did you mean \"mic_angle\"")]
    [InlineData("[models.friesen]\nimage_order = 9", 11, "models.friesen.image_order", "from 1 to 4")]
    [InlineData("[mixes.mics]\nchannels = [{}]\n[output]\nmultichannel = true", 10, "\"mics\"", "same file")]
    [InlineData("[models.peniman]", 10, "in models", "Did you mean \"penniman\"")]
    [InlineData("[[mics]]\nname = 'far'\nposition = [2.5, 1]", 12, "'far'", "inside the domain")]
    [InlineData("[[walls]]\ncenter = [1.7, 0.75]\nradius = 0.1\nfilled = true", 5, "'near'", "wall")]
    [InlineData("[[walls]]\npoints = [[0.9, 0.1], [0.9, 1.4]]", 8, "rotor 0", "wall")]
    [InlineData("[grid]\nmax_frequency = 200000\npoints_per_wavelength = 9000", 11, "the grid", "Lower max_frequency")]
    [InlineData("[snapshots]\ntimes = [0.2, 0.1]", 11, "must rise", "Sort")]
    public void A_mistake_gives_one_message_with_its_line_cause_and_cure(
        string more, int line, string cause, string cure) =>
        Sample.Says(Sample.Error(more), $"scene:{line}: ", cause, cure);

    [Theory]
    [InlineData("rpm = 400\nslow_rpm = 40", 11, "rotors.0.slow_rpm has no effect", "without `rpm`")]
    [InlineData("mouth = 0.1", 10, "rotors.0.mouth has no effect", "`horn` or `piston`")]
    [InlineData("pattern = 'dipole'\nsources = [{}]", 10, "rotors.0.pattern has no effect", "rotors.sources")]
    [InlineData("rpm = 400\n[[speed]]\nat = 1\nto = 'fast'", 11, "speed has no effect", "constant `rpm`")]
    [InlineData("[air]\nhumidity = 30", 11, "air.humidity has no effect", "absorption = true")]
    [InlineData("[air]\nspeed = 340\ntemperature = 30", 12, "air.temperature has no effect", "without `speed`")]
    [InlineData("[input]\npulse = 500\ngaps = []", 12, "input.gaps has no effect", "with `tone`")]
    [InlineData("[input]\nsweep = [100, 8000]", 11, "above grid.max_frequency", "8000 or more")]
    [InlineData("[chain]\ncrossover = 500", 11, "chain.crossover has no effect", "band")]
    [InlineData("[materials.a]\nabsorption = 0.1\ndamping = 0.9", 12, "damping has no effect", "with `speed`")]
    [InlineData("[materials.a]\nabsorption = [0, 1, 0, 1, 0, 1]", 11, "can only be met", "gently")]
    [InlineData(
        "[[walls]]\npoints = [[1.4, 0.2], [1.4, 1.2]]\nthickness = 0.05\nslots = { count = 9, width = 0.001 }",
        10,
        "grid closes",
        "Widen")]
    [InlineData("[input]\ngaps = [[2, 3]]", 11, "after the tone's end", "input.length")]
    [InlineData("[snapshots]\nfrom = 0.1", 11, "snapshots.from has no effect", "with `every`")]
    [InlineData("[[mics]]\nposition = [1.5, 1]\naim = 10", 12, "mics.1.aim has no effect", "directional")]
    public void What_has_no_effect_gives_a_warning(string more, int line, string cause, string cure) =>
        Sample.Says(Assert.Single(Sample.Load(more).Warnings), $"scene:{line}: ", cause, cure);

    [Fact]
    public void All_the_errors_of_a_file_come_at_once_in_the_order_of_their_lines()
    {
        string message = Sample.Error("rpm = 99999\ndirektion = 'cw'\n[input]\ntone = 9000\n[output]\nnormalize = 2");

        Assert.Equal(["10", "11", "13", "15"], message.Split('\n').Select(line => line.Split(':')[1]));
    }

    [Fact]
    public void A_flood_of_errors_is_cut_short_and_counted()
    {
        string[] lines = Sample.Error(string.Concat(Enumerable.Range(0, 100).Select(i => $"key{i} = 1\n"))).Split('\n');

        Assert.Equal((26, "scene: 75 more errors."), (lines.Length, lines[^1]));
    }

    [Fact]
    public void An_empty_file_is_told_what_a_scene_needs()
    {
        string message = Assert.Throws<InputException>(() => SceneFile.Parse("")).Message;

        Assert.Equal(["domain", "mics", "sources"], message.Split('\n').Select(line => line.Split(' ')[1]));
    }

    [Fact]
    public void A_newer_format_is_refused_without_a_word_about_its_keys() => Sample.Says(
        Assert.Throws<InputException>(() => SceneFile.Parse("format = 3\n[holograms]\n")).Message,
        "scene:1: ",
        "format 3",
        "Update fdtd");

    [Fact]
    public void A_scene_that_cannot_be_baked_is_refused_at_the_key_to_blame() => Sample.Says(
        Sample.Error("[grid]\ninjection = 'nearest'", "model=baked", "domain.boundary=pml"), "scene:11: ", "be baked");

    [Fact]
    public void A_wall_in_centimetres_is_warned_of() => Sample.Says(
        Assert.Single(Sample.Load("[[walls]]\nrectangle = [[28, 39], [102, 90]]", "domain.boundary=pml").Warnings),
        "scene:10: ",
        "outside the domain",
        "in metres");

    [Fact]
    public void An_empirical_model_is_not_bound_by_the_grid() =>
        Assert.Equal("wyld", Sample.Read("[input]\ntone = 9000", "model=wyld").Model);

    [Theory]
    [InlineData("../up", "cannot hold /")]
    [InlineData("a\\\\b", "cannot hold \\")]
    [InlineData("what?", "cannot hold ?")]
    [InlineData("", "empty")]
    [InlineData("..", "dot")]
    [InlineData("end ", "space")]
    [InlineData("a\\nb", "control character")]
    [InlineData("Con", "device")]
    [InlineData("lpt1.x", "device")]
    [InlineData("near.partial", "unfinished files")]
    [InlineData("NEAR", "same file")]
    public void A_name_that_is_no_safe_and_distinct_file_name_is_refused(string name, string cause)
    {
        Sample.Says(Sample.Error($"[[mics]]\nname = \"{name}\"\nposition = [1.5, 1]"), "scene:11: ", cause);
        Sample.Says(Sample.Error($"[mixes.\"{name}\"]\nchannels = [{{ near = 1 }}]"), "scene:10: ", cause);
    }

    [Fact]
    public void Names_may_have_accents_and_spaces_but_not_differ_only_in_how_an_accent_is_encoded()
    {
        const string Mic = "[[mics]]\nname = \"caf\u00E9 & co\"\nposition = [1.5, 1]\n";

        Assert.Equal("caf\u00E9 & co", Sample.Read(Mic).Mics[1].Name);
        Sample.Says(
            Sample.Error(Mic + Mic.Replace("\u00E9", "e\u0301", StringComparison.Ordinal)), "scene:14: ", "accent");
    }
}
