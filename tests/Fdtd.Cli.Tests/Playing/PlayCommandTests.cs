using System.Diagnostics;
using System.Runtime.InteropServices;
using Fdtd.Core.Analysis;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Playing;

/// <summary>Every sound system is pointed into a scratch folder, so that no test reaches the machine's own.</summary>
public sealed class PlayCommandTests : IDisposable
{
    private const int RateHz = SmallScene.SampleRateHz;

    /// <summary>Half a second, so that a busy machine causes no dropout.</summary>
    private const string Block = "8192";

    private readonly ScratchFolder folder = new();
    private readonly List<Tool> helpers = [];

    public PlayCommandTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux's sound systems can be replaced by the test's own.");
        folder.Write("small.toml", SmallScene.Text);
        folder.Write("alsa.conf", "");
    }

    [Fact]
    public void With_no_device_it_says_so_before_it_bakes()
    {
        ToolResult result = Tool.Run(Play()).Expect(1);

        Assert.Contains("There is no sound output", result.Error);
        Assert.False(Directory.Exists(folder[".cache"]));
    }

    [Theory]
    [Trait("Suite", "Plugin")]
    [InlineData("baked")]
    [InlineData("penniman")]
    public void A_file_reaches_the_sound_server_as_stream_gives_it(string model)
    {
        float[] noise = [.. Bench.Noise(2 * RateHz).Select(sample => sample / 8)];
        new AudioClip(RateHz, noise).Save(folder["in.wav"]);
        string[] options = ["--model", model, "--speed", "fast", "--knob", "mix=0.8"];
        Tool recorder = StartServerAndRecorder();

        ToolResult result = Tool.Run(Play(["--input", "in.wav", "--device", "speak", .. options])).Expect(0);

        float[] heard = Stop(recorder);
        using Tool stream = Tool.Start(folder.Path, ["stream", "small.toml", .. options]);
        stream.Input.Write(MemoryMarshal.AsBytes(noise.AsSpan()));
        float[] streamed = Floats(stream.Finish().Expect(0));
        int shift = Array.IndexOf(heard, heard.Max()) - Array.IndexOf(streamed, streamed.Max());
        double errorDb = Bench.ErrorDb(heard.AsSpan(shift, streamed.Length), streamed);
        Console.WriteLine($"{model} through PulseAudio: {errorDb:0} dB from stream");
        Assert.InRange(errorDb, double.NegativeInfinity, -80);
        Assert.Matches(@"rotors 400.* rpm +peak +-\d+ dB +dropouts 0", result.Error);
    }

    [Fact]
    [Trait("Suite", "Plugin")]
    public void A_live_input_plays_and_a_pedal_moves_the_switch()
    {
        Tool recorder = StartServerAndRecorder();
        Tool.Run(StartInfo("mkfifo", "pedal")).Expect(0);
        float[] tone = [.. Enumerable.Range(0, 120 * RateHz).Select(n => 0.1f * MathF.Sin(n % 16 * MathF.Tau / 16))];
        File.WriteAllBytes(folder["tone"], MemoryMarshal.AsBytes(tone.AsSpan()));
        Start("pacat", "-d", "line", "--raw", "--format=float32le", "--channels=1", $"--rate={RateHz}", "tone");
        using var play = new Tool(Play(
            "--model", "friesen", "--speed", "stop", "--input-device", "Monitor of line", "--device", "speakers",
            "--midi-port", "pedal"));
        play.WaitUntil(() => play.Error.Contains("rotors   0", StringComparison.Ordinal));

        // A note, and then the pedal by running status with a clock byte in its middle.
        using var pedal = new FileStream(folder["pedal"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        pedal.Write([0x90, 64, 100, 0xB0, 7, 100, 64, 0xF8, 127]);
        play.WaitUntil(() => play.Error.Split("rotors 400").Length > 4);
        play.Signal("TERM");

        Assert.Single(play.Finish().Expect(130).Error.Split('\n'), "speed: fast");
        float[] left = [.. Stop(recorder).Where((_, i) => i % 2 == 0)];
        int end = Array.FindLastIndex(left, sample => Math.Abs(sample) > 1e-3);
        ModulationSummary heard = Measure.Modulation(left.AsSpan((end - (2 * RateHz))..end), RateHz, RateHz / 16);
        Assert.Equal(400 / 60.0, heard.RotationHz!.Value, 0.1);
    }

    [Fact]
    [Trait("Suite", "Plugin")]
    public void A_wrong_device_is_refused_with_the_list_and_a_wild_file_is_not_played()
    {
        Tool recorder = StartServerAndRecorder();
        new AudioClip(RateHz, [.. Bench.Noise(RateHz).Select(sample => sample * 30_000)]).Save(folder["wild.wav"]);

        Assert.Contains("'speakers'", Tool.Run(Play("--device", "phones")).Expect(2).Error);
        Assert.Contains(
            "was stopped at 0 s",
            Tool.Run(Play("--model", "wyld", "--input", "wild.wav", "--device", "speakers")).Expect(2).Error);
        Assert.DoesNotContain(Stop(recorder), sample => sample != 0);
    }

    public void Dispose()
    {
        helpers.ForEach(helper => helper.Dispose());
        folder.Dispose();
    }

    private static float[] Floats(ToolResult result) => MemoryMarshal.Cast<byte, float>(result.OutputBytes).ToArray();

    private static float[] Stop(Tool recorder)
    {
        recorder.Signal("TERM");
        return Floats(recorder.Finish());
    }

    private Tool StartServerAndRecorder()
    {
        string Sink(string name) => $"--load=module-null-sink sink_name={name} format=float32le rate={RateHz} "
            + $"norewinds=1 sink_properties=device.description={name}";
        Tool server = Start(
            "pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--realtime=no", "--high-priority=no",
            "--use-pid-file=no", "--disable-shm=yes", Sink("line"), Sink("speakers"),
            $"--load=module-native-protocol-unix auth-anonymous=1 socket={folder["socket"]}");
        server.WaitUntil(() => File.Exists(folder["socket"]));
        Tool recorder = Start(
            "parec", "-v", "-d", "speakers.monitor", "--format=float32le", $"--rate={RateHz}", "--latency-msec=100");
        recorder.WaitUntil(() => recorder.Error.Contains("Connected to device", StringComparison.Ordinal));
        return recorder;
    }

    private Tool Start(params string[] commandLine)
    {
        helpers.Add(new Tool(StartInfo(commandLine)));
        return helpers[^1];
    }

    private ProcessStartInfo Play(params string[] options) =>
        StartInfo([.. Tool.CommandLine, "play", "small.toml", "--block", Block, "--backend", "cpu", .. options]);

    private ProcessStartInfo StartInfo(params string[] commandLine)
    {
        ProcessStartInfo start = Tool.StartInfoOf(folder.Path, commandLine);
        start.Environment["HOME"] = start.Environment["XDG_RUNTIME_DIR"] = folder.Path;
        start.Environment["PULSE_SERVER"] = $"unix:{folder["socket"]}";
        start.Environment["DBUS_SESSION_BUS_ADDRESS"] = $"unix:path={folder["no-bus"]}";
        start.Environment["ALSA_CONFIG_PATH"] = folder["alsa.conf"];
        start.Environment["JACK_DEFAULT_SERVER"] = Path.GetFileName(folder.Path);
        start.Environment["JACK_NO_START_SERVER"] = "1";
        start.Environment["LC_ALL"] = "C";
        return start;
    }
}
