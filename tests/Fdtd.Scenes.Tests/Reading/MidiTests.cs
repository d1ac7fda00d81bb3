using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Reading;

public sealed class MidiTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    /// <summary>96 ticks a beat. The tempo halves after two beats; the pedal moves at beats 1, 3, 4 and 5.</summary>
    public static byte[] Song { get; } = MidiBytes(
        96,
        [0x81, 0x40, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40],
        [
            0, 0x90, 60, 100, // a note that never ends
            0, 0xB1, 1, 127, // the mod wheel, on channel 2
            96, 0xB0, 64, 127,
            0x81, 0x40, 64, 0, // running status
            96, 64, 100,
            96, 64, 50,
        ]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "0.5 Fast, 2 Slow, 3 Fast, 4 Slow")]
    [InlineData("mode = 'toggle'", "0.5 Fast, 3 Slow")]
    [InlineData("mode = 'toggle'\n[[speed]]\nat = 0\nto = 'fast'", "0 Fast, 0.5 Slow, 3 Fast")]
    [InlineData("mode = 'three_way'", "0.5 Fast, 2 Slow, 3 Fast, 4 Stop")]
    [InlineData("control = 'mod_wheel'", "0 Fast")]
    [InlineData("control = 1\nchannel = 2", "0 Fast")]
    public void A_controller_moves_the_switch_at_the_times_of_the_tempo_map(string keys, string expected) =>
        Assert.Equal(expected, Moves(Load(Song, keys)));

    [Fact]
    public void A_continuous_controller_spans_the_speeds_of_the_motor() => Assert.Equal(
        [400, 40, 40 + (360 * 100 / 127.0), 40 + (360 * 50 / 127.0)],
        Load(Song, "mode = 'continuous'").Scene.SpeedChanges.Select(change => change.Rpm!.Value),
        (a, b) => Math.Abs(a - b) < 1e-9);

    [Fact]
    public void A_file_timed_in_frames_ignores_the_tempo()
    {
        // 25 frames of 40 ticks make a tick a millisecond.
        byte[] song = MidiBytes(0xE728, [0, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40, 125, 0xB0, 64, 127]);

        Assert.Equal("0.125 Fast", Moves(Load(song, "")));
    }

    [Fact]
    public void The_resolved_scene_lists_the_moves() =>
        Assert.Equal("""{"at":0.5,"to":"fast"}""", Load(Song, "").Resolved()["speed"]![0]!.ToJsonString());

    [Fact]
    public void A_controller_that_never_moves_is_warned_of_with_those_that_do() => Sample.Says(
        Assert.Single(Load(Song, "channel = 2").Warnings),
        "scene:11: ",
        "never moves controller 64",
        "64 on channel 1");

    [Fact]
    public void A_file_that_is_cut_anywhere_or_is_no_midi_file_is_refused()
    {
        for (int length = 0; length < Song.Length; length++)
        {
            string message = Assert.Throws<InputException>(() => Load(Song[..length], "")).Message;
            Sample.Says(message, "scene:11: ", folder["song.mid"], "MIDI file", "Export it");
        }
    }

    /// <summary>The pedal goes down on channel 1 at 1 s, and the event comes at 2 s.</summary>
    [Theory]
    [InlineData(true, "B0 79 00")]
    [InlineData(true, "79 00")]
    [InlineData(true, "F0 05 7E 7F 09 01 F7")]
    [InlineData(true, "F0 05 7E 10 09 03 F7")]
    [InlineData(true, "F0 0A 41 10 42 12 40 00 7F 00 41 F7")]
    [InlineData(true, "F0 08 43 10 4C 00 00 7E 00 F7")]
    [InlineData(true, "F7 01 FF")]
    [InlineData(false, "B1 79 00")]
    [InlineData(false, "B0 7B 00")]
    [InlineData(false, "F0 07 7F 7F 04 01 00 40 F7")]
    public void A_reset_lets_go_of_the_pedal(bool isReset, string bytes)
    {
        byte[] song = MidiBytes(48, Hex($"00 B0 79 00 60 B0 40 7F 60 {bytes}"));

        Assert.Equal(isReset ? "1 Fast, 2 Slow" : "1 Fast", Moves(Load(song, "")));
        Assert.Equal("1 Fast", Moves(Load(song, "mode = 'toggle'")));
    }

    [Theory]
    [InlineData(1, "1 Fast, 2 Slow")]
    [InlineData(67, "1 Fast, 2 Slow")]
    [InlineData(80, "1 Fast")]
    public void A_reset_leaves_alone_the_controllers_that_the_standard_exempts(int controller, string expected) =>
        Assert.Equal(
            expected, Moves(Load(MidiBytes(48, Hex($"60 B0 {controller:X2} 7F 60 79 00")), $"control = {controller}")));

    [Theory]
    [InlineData("B1 07 FF")]
    [InlineData("B0 C0 00")]
    [InlineData("90 FD 4B")]
    [InlineData("90 3C 80")]
    [InlineData("C0 FF")]
    [InlineData("D0 80")]
    [InlineData("E0 FF FF")]
    [InlineData("F8")]
    [InlineData("F2 01 02")]
    [InlineData("FF 59 02 63 FF")]
    [InlineData("FF 51 04 07 A1 20 00")]
    public void An_odd_event_that_is_not_the_pedals_changes_nothing(string bytes) =>
        Assert.Equal("1 Fast, 2 Slow", Moves(Load(MidiBytes(48, Hex($"30 {bytes} 30 B0 40 7F 60 40 00")), "")));

    [Fact]
    public void Padding_a_low_count_of_tracks_and_a_riff_wrapper_change_nothing()
    {
        byte[] padded = MidiBytes(48, Hex("00 FF 2F 00 00"), Hex("60 B0 40 7F"));
        byte[] song = MidiBytes(48, [], Hex("60 B0 40 7F"));

        Assert.All(
            [padded, [.. song[..26], 0, .. song[26..], 0, 0x1A], [.. song[..11], 1, .. song[12..]],
                [.. "RIFF\0\0\0\0RMIDdata\0\0\0\0"u8, .. song]],
            bytes => Assert.Equal("1 Fast", Moves(Load(bytes, ""))));
    }

    [Theory]
    [InlineData("60 B0 40 FF", "at 1 s controller 64 has a value above 127")]
    [InlineData("00 90 3C 60 B0 40 7F", "MIDI file")]
    [InlineData("00 FF 51 03 00 00 00 60 B0 40 7F", "no length")]
    [InlineData("00 FF 51 02 07 A1", "tempo lacks")]
    public void Damage_that_leaves_the_pedal_in_doubt_is_refused(string bytes, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load(MidiBytes(48, Hex(bytes)), "")).Message);

    [Fact]
    public void A_file_given_as_an_override_displaces_the_scenes_schedule_and_yields_to_a_held_switch()
    {
        string path = folder["song.mid"];
        File.WriteAllBytes(path, MidiBytes(48, Hex("83 60 B0 40 7F")));
        var given = new SceneOverrides { MidiFile = path };

        LoadedScene held = SceneFile.Load("leslie-122", given with { Speed = RotorSpeed.Stop });

        Assert.Equal("5 Fast", Moves(SceneFile.Load("leslie-122", given)));
        Assert.Equal("5 Fast", Moves(SceneFile.Load("leslie-122", [$"midi.file={path}"])));
        Assert.Equal("0 Stop, 5 Fast", Moves(SceneFile.Load("leslie-122", [$"midi.file={path}", "speed.0.to=stop"])));
        Assert.Equal("0 Stop", Moves(held));
        Assert.Contains("is not used", Assert.Single(held.Warnings));
    }

    private static byte[] Hex(string bytes) => Convert.FromHexString(bytes.Replace(" ", ""));

    private static byte[] MidiBytes(int division, params byte[][] tracks) =>
    [
        .. "MThd"u8, 0, 0, 0, 6, 0, 1, 0, (byte)tracks.Length, (byte)(division >> 8), (byte)division,
        .. tracks.SelectMany(events =>
            (byte[])[.. "MTrk"u8, 0, 0, 0, (byte)(events.Length + 4), .. events, 0, 0xFF, 0x2F, 0]),
    ];

    private static string Moves(LoadedScene loaded) =>
        string.Join(", ", loaded.Scene.SpeedChanges.Select(c => $"{c.AtSeconds.Show()} {c.To}"));

    private LoadedScene Load(byte[] song, string keys)
    {
        File.WriteAllBytes(folder["song.mid"], song);
        return SceneFile.Parse($"{Sample.Text}[midi]\nfile = 'song.mid'\n{keys}", folder: folder.Path);
    }
}
