using System.Globalization;
using System.Text;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Reading;

/// <summary>Scene files as people, Windows and word processors save them.</summary>
public sealed class SavedFileTests : IDisposable
{
    private const string Text = "title = \"Caf\u00E9 \u20AC\"\n" + Sample.Text + "direction = \"cw\"\nrpm = 400.0\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\r\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("utf-32BE", true, "\n")]
    public void Every_unicode_encoding_and_line_end_gives_the_same_scene(string name, bool marked, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] mark = marked ? encoding.GetPreamble() : [];

        LoadedScene loaded = Load([.. mark, .. encoding.GetBytes(Text.ReplaceLineEndings(lineEnd))]);

        Assert.Empty(loaded.Warnings);
        AssertSameAsClean(loaded);
    }

    [Fact]
    public void Windows_1252_is_read_with_a_warning_that_names_it()
    {
        LoadedScene loaded = Load(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Text));

        Sample.Says(Assert.Single(loaded.Warnings), folder["a.toml"] + ":1: ", "Windows-1252");
        AssertSameAsClean(loaded);
    }

    [Fact]
    public void A_stray_byte_in_a_comment_leaves_the_accents_of_other_lines_alone()
    {
        LoadedScene loaded = Load([.. Encoding.UTF8.GetBytes(Text), .. "# 90"u8, 0xB0]);

        Sample.Says(Assert.Single(loaded.Warnings), folder["a.toml"] + ":13: ", "not UTF-8");
        AssertSameAsClean(loaded);
    }

    [Fact]
    public void Upper_case_and_integers_for_reals_give_the_same_scene() => AssertSameAsClean(SceneFile.Parse(
        Text.ToUpperInvariant().Replace("CAF\u00C9", "Caf\u00E9").Replace("NEAR", "near").Replace(".0", "")));

    [Fact]
    public void A_locale_with_decimal_commas_changes_neither_scenes_nor_messages()
    {
        string message = Sample.Error("wow_percent = 20.5\n[input]\ntone = 4000.5");
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        culture.NumberFormat.NegativeSign = "\u2212";

        // The culture belongs to this flow of control alone, and is put back.
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            Scene scene = Sample.Read("start_angle = -22.5", "rotors.0.radius=0.125");
            Assert.Equal((0.125, -Math.PI / 8), (scene.Rotors[0].RadiusMetres, scene.Rotors[0].StartAngleRadians));
            Assert.Equal(message, Sample.Error("wow_percent = 20.5\n[input]\ntone = 4000.5"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("spin_up = 0,5", 10)]
    [InlineData("spin_up = \"0,5\"", 10)]
    [InlineData("[[mics]]\nposition = [0,8, 0,5]", 11)]
    [InlineData("[[mics]]\nposition = [0,8,0,5]", 11)]
    [InlineData("[[mics]]\nposition = [1, 0,5]", 11)]
    [InlineData("[[mics]]\nposition = [0,05, 1]", 11)]
    [InlineData("[[mics]]\nposition = [0,8; 0,5]", 11)]
    [InlineData("[materials.a]\nabsorption = [0,1]", 11)]
    [InlineData("[materials.a]\nabsorption = [0,1, 0,1]", 11)]
    [InlineData("[materials.a]\nabsorption = [0,1,0,1]", 11)]
    [InlineData("[snapshots]\ntimes = [0,5]", 11)]
    [InlineData("[snapshots]\ntimes = [0.1, 1,5]", 11)]
    [InlineData("[mixes.a]\nchannels = [{ near = 0,7 }]", 11)]
    [InlineData("eq = [{ frequency = 100, q = 0,7, gain_db = 1 }]", 10)]
    public void A_decimal_comma_is_named_and_never_misread(string more, int line) =>
        Sample.Says(Sample.Error(more), $"scene:{line}: ", "point, not a comma");

    [Fact]
    public void Lists_typed_without_spaces_are_not_taken_for_decimal_commas()
    {
        Scene scene = Sample.Read("[[mics]]\nposition = [1,1]\n[snapshots]\ntimes = [0,1,2]");

        Assert.Equal(new Point(1, 1), scene.Mics[1].Position);
        Assert.Equal([0, 1, 2], scene.Snapshots.TimesSeconds);
    }

    [Theory]
    [InlineData("direction = \u201Ccw\u201D", "curly quotes")]
    [InlineData("direction = \u2018cw\u2019", "curly quotes")]
    [InlineData("direction = \"cw\u201D", "curly quotes")]
    [InlineData("direction = \"cw", "not closed")]
    [InlineData("direction = cw", "needs quotes")]
    [InlineData("start_angle = \u221290", "minus sign")]
    [InlineData("rpm\u00A0= 40", "no-break")]
    [InlineData("rpm: 40", "Put =")]
    [InlineData("rpm =", "missing")]
    [InlineData("spin_up = .5", "digit on each side")]
    [InlineData("spin_up = 2 s", "number alone")]
    [InlineData("invert = TRUE", "lower case")]
    [InlineData("```", "code fence")]
    [InlineData("// a comment", "Comments start with #")]
    [InlineData("file = \"C:\\Users\\me\\a.wav\"", "backslash")]
    public void A_line_that_is_not_toml_is_shown_with_its_cause(string line, string cause) =>
        Sample.Says(Sample.Error(line + "\nseed = 1\n"), "scene:10: ", cause);

    [Theory]
    [InlineData("\"my takes/r\u00E9p\u00E9t.wav\"")]
    [InlineData("'my takes\\r\u00E9p\u00E9t.wav'")]
    [InlineData("\".\\\\my takes\\\\r\u00E9p\u00E9t.wav\"")]
    public void A_path_starts_at_the_scene_file_and_may_have_spaces_accents_and_backslashes(string path)
    {
        Directory.CreateDirectory(folder["my takes"]);
        string take = folder.Write(Path.Combine("my takes", "r\u00E9p\u00E9t.wav"), "");

        LoadedScene loaded = Load(Encoding.UTF8.GetBytes($"{Sample.Text}[input]\nfile = {path}\nchannel = 2"));

        Assert.Equal(new FileSignal(take, 1), loaded.Scene.Input.Signal);
    }

    [Fact]
    public void A_backslash_that_toml_took_for_an_escape_is_named() =>
        Sample.Says(Sample.Error("[input]\nfile = \"audio\\take.wav\""), "scene:11: ", "backslash", "single quotes");

    [Theory]
    [InlineData("RIFF\u0024\0\0\0WAVEfmt ", "given as its input")]
    [InlineData("{\\rtf1\\ansi format = 1}", "plain text")]
    public void A_file_of_another_kind_is_named_as_such(string content, string cure) => Sample.Says(
        Assert.Throws<InputException>(() => Load(Encoding.UTF8.GetBytes(content))).Message, folder["a.toml"], cure);

    private static void AssertSameAsClean(LoadedScene loaded) =>
        Assert.Equal(SceneFile.Parse(Text).Resolved().ToJsonString(), loaded.Resolved().ToJsonString());

    private LoadedScene Load(byte[] bytes)
    {
        File.WriteAllBytes(folder["a.toml"], bytes);
        return SceneFile.Load(folder["a.toml"]);
    }
}
