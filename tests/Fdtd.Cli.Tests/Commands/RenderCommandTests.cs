using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands;

public sealed class RenderCommandTests : IDisposable
{
    private const int RateHz = 22_050;

    private static readonly float[] Sweep =
        [.. Enumerable.Range(0, RateHz).Select(n => (float)Math.Sin((0.06 * n) + (n * n / 2e5)))];

    private readonly ScratchFolder folder = new();

    public RenderCommandTests() => folder.Write("small.toml", SmallScene.Text);

    [Theory]
    [InlineData(SampleFormat.Pcm16, "baked", "1")]
    [InlineData(SampleFormat.Pcm24, "friesen", "0.5")]
    public void The_file_has_the_rate_depth_and_loudness_of_the_input(SampleFormat depth, string model, string mix)
    {
        float[] stereo = [.. Sweep.SelectMany(sample => new[] { 0.1f * sample, 0.05f * sample })];
        Save(stereo, channels: 2, depth);

        ToolResult result = Render("--model", model, "--mix", mix).Expect(0);

        using var reader = AudioReader.Open(folder["wet.wav"]);
        Assert.Equal((RateHz, 2, depth), (reader.SampleRateHz, reader.Channels, reader.Depth));
        Assert.InRange(reader.Frames, RateHz + 1, 2 * RateHz);
        Assert.Equal(LoudnessMeter.Of(stereo, RateHz, 2), LoudnessMeter.Of(Wet(), RateHz, 2), 0.05);
        Assert.Contains("stereo input is mixed down", result.Error);
        Assert.Equal("wet.wav", result.Output.Trim());
        Assert.Equal(
            ["dry.wav", "small.toml", "wet.wav"],
            Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_loud_input_gives_the_stereo_mix_of_a_run_turned_down_so_as_not_to_clip()
    {
        Save(Sweep, channels: 1);

        Assert.Contains("so as not to clip", Render("--model", "penniman", "--speed", "fast").Expect(0).Error);

        Tool.Run(folder.Path, [
            "run", "small.toml", "--model", "penniman", "--speed", "fast", "--input", "dry.wav", "--duration", "1",
            "--set", $"output.sample_rate={RateHz}", "-o", "run"]).Expect(0);
        float[] wet = Wet(), run = Wet("run/stereo.wav");
        double scale = wet[..run.Length].Max() / run.Max();
        Assert.Equal(Math.Pow(10, -0.1 / 20), wet.Max(Math.Abs), 1e-5);
        Assert.InRange(run.Zip(wet).Max(pair => Math.Abs((scale * pair.First) - pair.Second)), 0, 1e-5);
    }

    [Fact]
    public void Channels_that_cancel_are_not_mixed_down_and_the_dry_signal_keeps_both()
    {
        float[] opposed = [.. Sweep.SelectMany(sample => new[] { 0.1f * sample, -0.1f * sample })];
        Save(opposed, channels: 2);

        Assert.Contains("first channel alone", Render("--model", "wyld").Expect(0).Error);
        Assert.Equal(LoudnessMeter.Of(opposed, RateHz, 2), LoudnessMeter.Of(Wet(), RateHz, 2), 0.05);

        Render("--model", "wyld", "--mix", "0", "--force").Expect(0);
        Assert.InRange(opposed.Zip(Wet()).Max(pair => Math.Abs(pair.First - pair.Second)), 0, 1e-7);
    }

    [Theory]
    [InlineData("is the input itself", "dry.wav", "./dry.wav", "--force")]
    [InlineData("Add --force", "dry.wav", "mine.wav")]
    [InlineData("does not end in .wav", "dry.wav", "wet.mp3")]
    [InlineData("no such audio file", "none.wav", "wet.wav")]
    public void A_mistake_is_refused_and_nothing_is_written(string message, params string[] arguments)
    {
        Save(Sweep, channels: 1);
        folder.Write("mine.wav", "mine");

        ToolResult result = Tool.Run(folder.Path, ["render", .. arguments, "--scene", "small.toml"]).Expect(2);

        Assert.Contains(message, result.Error);
        Assert.Equal(["dry.wav", "mine.wav", "small.toml"], SmallScene.Names(folder.Path));
        Assert.Equal("mine", File.ReadAllText(folder["mine.wav"]));
    }

    [Fact]
    public void A_run_into_a_folder_that_is_named_like_a_file_points_here() => Assert.Contains(
        "fdtd render IN wet.wav",
        Tool.Run(folder.Path, "run", "small.toml", "--model", "wyld", "-o", "wet.wav").Expect(0).Error);

    public void Dispose() => folder.Dispose();

    private void Save(float[] samples, int channels, SampleFormat depth = SampleFormat.Float32)
    {
        using var writer = WavWriter.Create(folder["dry.wav"], new WavFormat(RateHz, channels, depth));
        writer.Write(samples);
    }

    private float[] Wet(string name = "wet.wav")
    {
        using var reader = AudioReader.Open(folder[name]);
        float[] samples = new float[reader.Frames * reader.Channels];
        reader.Read(samples);
        return samples;
    }

    private ToolResult Render(params string[] options) => Tool.Run(
        folder.Path, ["render", "dry.wav", "wet.wav", "--scene", "small.toml", "--backend", "cpu", .. options]);
}
