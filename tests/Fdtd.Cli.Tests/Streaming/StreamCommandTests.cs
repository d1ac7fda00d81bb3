using System.Diagnostics;
using System.Runtime.InteropServices;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Solver;
using Fdtd.Scenes;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Streaming;

public sealed class StreamCommandTests : IDisposable
{
    private static readonly float[] Input = [.. Enumerable.Range(0, 3000).Select(n => (float)Math.Sin(n * n / 9000.0))];
    private static readonly string Command = string.Join(' ', Tool.CommandLine.Select(word => $"'{word}'"));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_gives_the_models_own_samples_in_the_stereo_mix_and_drops_a_broken_last_frame()
    {
        var overrides = new SceneOverrides { Speed = RotorSpeed.Fast, Model = "penniman" };
        Scene scene = SceneFile.Load("leslie-122", overrides).Scene;
        Mix mix = scene.Mixes.Single(candidate => candidate.Name == "stereo");
        using var model = new PennimanModel(scene, 44100);

        ToolResult result = Stream(
            [.. Bytes(Input), 1, 2, 3],
            ["leslie-122", "--model", "penniman", "--rate", "44100", "--block", "77", "--speed", "fast"]);

        IEnumerable<float> expected = Play(model, Input).Chunk(scene.Mics.Length)
            .SelectMany(mics => mix.Channels.Select(factors => (float)factors.Zip(mics, (a, b) => a * b).Sum()));
        Assert.Equal(expected, Floats(result.Expect(0)));
        Assert.Contains("3 byte(s)", result.Error, StringComparison.Ordinal);
        Assert.Single(result.Error.Split('\n'), line => line.StartsWith("penniman ignores", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("fdtd")]
    [InlineData("baked")]
    public void It_plays_the_physics_too(string name)
    {
        string path = folder.Write("small.toml", SmallScene.Text);
        using var backend = new CpuBackend(1);
        using RotaryModel direct = Models.Create(SceneFile.Load(path).Scene, "fdtd", backend, SmallScene.SampleRateHz);
        float[] input = [.. Enumerable.Range(0, 2000).Select(n => (float)(Math.Sin(n / 4.0) * Math.Min(1, n / 200.0)))];

        ToolResult result = Stream(Bytes(input), path, "--model", name, "--backend", "cpu", "--threads", "1").Expect(0);

        int latency = int.Parse(result.Error.Split(" ms: ")[1].Split(' ')[0], provider: null);
        float[] expected = [.. Play(direct, input).Chunk(2).Skip(direct.LatencyFrames).Select(mics => -2 * mics[1])];
        float[] right = [.. Floats(result).Chunk(2).Skip(latency).Select(frame => frame[1])];
        Assert.Equal(2 * input.Length, Floats(result).Length);
        Assert.InRange(expected.Zip(right, (a, b) => Math.Abs(a - b)).Max() / expected.Max(), 0, 0.02);
    }

    [Fact]
    public void Loudspeaker_feeds_take_stereo_input_gain_and_a_tail()
    {
        using var model = FriesenModel.ForLoudspeakers(4, 48000, SceneFile.Load("friesen").Scene);
        float[] stereo = [.. Input.SelectMany(sample => new[] { 0, 2 * sample })];

        float[] output = Floats(Stream(
            Bytes(stereo),
            ["friesen", "--loudspeakers", "4", "--input-channels", "2", "--gain", "-20", "--tail", "0.01"]).Expect(0));

        Assert.Equal(5 * (Input.Length + 480), output.Length);
        Assert.Equal(Play(model, [.. Input, .. new float[480]]).Select(sample => 0.1f * sample), output);
    }

    [Fact]
    public async Task Each_block_comes_out_before_the_next_goes_in_and_the_control_pipe_acts_between_them()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "There are no named pipes in the file system.");
        using var model = new PennimanModel(SceneFile.Load("penniman").Scene, 48000);
        using Process tool =
            Process.Start(Tool.StartInfo(folder.Path, "stream", "penniman", "--control", "knobs", "--block", "500"))!;
        using var patience = new CancellationTokenSource(Tool.Patience);
        using CancellationTokenRegistration end = patience.Token.Register(tool.Kill);
        void Await(string answer)
        {
            string? line;
            do
            {
                line = tool.StandardError.ReadLine();
                Assert.NotNull(line);
            }
            while (!line.Contains(answer, StringComparison.Ordinal));
        }

        (string Line, string Answer, Action Same)[] commands =
        [
            ("toggle", "speed: fast", () => model.SetSpeed(RotorSpeed.Fast)),
            ("faster", "no command 'faster'", () => { }),
            ("SET drive 7.5\r", "drive: 7.5", () => model.Set("drive", 7.5)),
            ("set drive 1,5", "Give a number from 0 to 100", () => { }),
            ("toggle", "speed: slow", () => model.SetSpeed(RotorSpeed.Slow)),
            ("reset drive", "drive: default", () => model.Reset("drive")),
        ];
        Await("Streaming");
        foreach ((float[] block, (string line, string answer, Action same)) in Input.Chunk(500).Zip(commands))
        {
            Shell($"echo '{line}' > knobs").Expect(0);
            Await(answer);
            same();

            byte[] output = new byte[8 * block.Length];
            tool.StandardInput.BaseStream.Write(Bytes(block));
            tool.StandardInput.BaseStream.Flush();
            tool.StandardOutput.BaseStream.ReadExactly(output);
            Assert.Equal(Play(model, block), MemoryMarshal.Cast<byte, float>(output).ToArray());
        }

        tool.StandardInput.Close();
        await tool.WaitForExitAsync(patience.Token);
        Assert.Equal(0, tool.ExitCode);
        Assert.False(Path.Exists(folder["knobs"]));
    }

    [Fact]
    public void What_arrived_before_the_start_can_be_dropped()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        using var model = new WyldModel(SceneFile.Load("wyld").Scene, 48000);
        using var tool = new Tool(Tool.StartInfoOf(folder.Path, "sh", "-c", $"""
            mkfifo sent
            (head -c 1920 /dev/zero; echo > sent; cat) | (cat sent > /dev/null; {Command} stream wyld --drop-backlog)
            """));

        tool.WaitUntil(() => tool.Error.Contains("Dropped", StringComparison.Ordinal));
        tool.Input.Write(Bytes(Input));

        Assert.Equal(Play(model, Input), Floats(tool.Finish().Expect(0)));
        Assert.Contains("backlog of 10 ms", tool.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_closed_pipe_ends_it_quietly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");

        ToolResult result = Shell($"({Command} stream wyld < /dev/zero; echo status $? >&2) | head -c 5000").Expect(0);

        Assert.Equal(5000, result.OutputBytes.Length);
        Assert.EndsWith("block of 128.\nstatus 0\n", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_full_disk_is_an_error()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "There is no device that is always full.");

        ToolResult result = Shell($"{Command} stream wyld < /dev/zero > /dev/full").Expect(1);

        Assert.Contains("error: ", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_signal_ends_it_while_it_waits_for_audio_and_its_pipe_is_removed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "There are no POSIX signals.");
        using var tool = Tool.Start(folder.Path, "stream", "friesen", "--control", "knobs");
        tool.WaitUntil(() => tool.Error.Contains("Streaming", StringComparison.Ordinal));
        Assert.True(Path.Exists(folder["knobs"]));

        tool.Signal("TERM");
        tool.WaitUntil(() => tool.HasExited);

        tool.Finish().Expect(130);
        Assert.False(Path.Exists(folder["knobs"]));
    }

    [Fact]
    public void Keys_on_the_terminal_move_the_switch_and_the_terminal_is_left_as_it_was()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"), "It needs util-linux's script.");
        folder.Write("play.sh", $"""
            mkfifo audio
            stty -g > before
            {Command} stream wyld < audio > played
            stty -g > after
            """);
        const string OnATerminal = "SHELL=/bin/sh exec script -qec 'sh play.sh' /dev/null >&2";
        using var terminal = new Tool(Tool.StartInfoOf(folder.Path, "sh", "-c", OnATerminal));
        terminal.WaitUntil(() => Path.Exists(folder["before"]));
        using var feeder = new Tool(Tool.StartInfoOf(folder.Path, "sh", "-c", "exec cat > audio"));

        terminal.WaitUntil(() => terminal.Error.Contains("Keys:", StringComparison.Ordinal));
        terminal.Input.Write("x "u8);
        terminal.Input.Flush();
        terminal.WaitUntil(() => terminal.Error.Contains("speed: fast", StringComparison.Ordinal));
        feeder.Input.Write(Bytes(Input));
        feeder.Finish().Expect(0);
        terminal.WaitUntil(() => terminal.HasExited);

        using var model = new WyldModel(SceneFile.Load("wyld").Scene, 48000);
        model.SetSpeed(RotorSpeed.Fast);
        Assert.Equal(Bytes(Play(model, Input)), File.ReadAllBytes(folder["played"]));
        Assert.Equal(File.ReadAllText(folder["before"]), File.ReadAllText(folder["after"]));
    }

    [Theory]
    [InlineData("raw 32-bit floats", "wyld")]
    [InlineData("needs --model friesen", "wyld", "--loudspeakers", "2")]
    [InlineData("--block takes a whole number", "wyld", "--block", "0")]
    [InlineData("--control", "wyld", "--control", "notes.txt")]
    public void Mistakes_are_refused_before_any_sound(string message, params string[] arguments)
    {
        folder.Write("notes.txt", "mine");

        ToolResult result = Stream([.. "RIFF\0\0\0\0WAVEfmt "u8], arguments).Expect(2);

        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        Assert.Empty(result.OutputBytes);
        Assert.Equal("mine", File.ReadAllText(folder["notes.txt"]));
    }

    [Fact]
    public void Integers_stop_it_at_the_block_that_holds_the_first()
    {
        short[] integers = [.. Input[..1000].Select(sample => (short)(9000 * sample))];

        ToolResult result = Stream(
            [.. new byte[4 * 200], .. MemoryMarshal.AsBytes(integers.AsSpan())], "wyld", "--block", "200").Expect(2);

        Assert.Equal(new float[2 * 200], Floats(result));
        Assert.Matches("Integers of 16.*-t f32", result.Error);
    }

    [Fact]
    public void Overs_cancelling_channels_and_the_scenes_schedule_are_each_told_once()
    {
        float[] opposed = [.. Input.SelectMany(sample => new[] { sample, -0.8f * sample })];

        ToolResult result = Stream(
            Bytes(opposed), "leslie-122", "--model", "penniman", "--input-channels", "2", "--gain", "30").Expect(0);

        Assert.InRange(Floats(result).Count(sample => sample > 1), 200, int.MaxValue);
        Assert.All(
            ["over full scale", "cancel by 19 dB", "switches to fast at 2.5 s"],
            words => Assert.Single(result.Error.Split('\n'), line => line.Contains(words, StringComparison.Ordinal)));
    }

    private static byte[] Bytes(float[] samples) => MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();

    private static float[] Floats(ToolResult result) => MemoryMarshal.Cast<byte, float>(result.OutputBytes).ToArray();

    private static float[] Play(RotaryModel model, float[] input)
    {
        float[] output = new float[input.Length * model.Outputs.Count];
        model.Process(input, output);
        return output;
    }

    private ToolResult Shell(string script) => Tool.Run(Tool.StartInfoOf(folder.Path, "sh", "-c", script));

    private ToolResult Stream(byte[] input, params string[] arguments)
    {
        using var tool = Tool.Start(folder.Path, ["stream", .. arguments]);

        // Writing to a tool that has refused its arguments would break the pipe, so wait until it reads.
        tool.WaitUntil(() => tool.HasExited || tool.Error.Contains("Streaming", StringComparison.Ordinal));
        if (!tool.HasExited)
        {
            tool.Input.Write(input);
        }

        return tool.Finish();
    }
}
