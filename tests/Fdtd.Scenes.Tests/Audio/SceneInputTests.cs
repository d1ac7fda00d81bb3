using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Audio;

public sealed class SceneInputTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(8000)]
    [InlineData(44100)]
    [InlineData(192000)]
    public void A_file_at_any_rate_arrives_on_time(int fileRateHz)
    {
        float[] samples = ReadAll(SceneOf(Sine(1000, fileRateHz), rateHz: fileRateHz));

        Assert.Equal(24000, samples.Length);
        Assert.InRange(samples.Zip(Sine(1000, 48000), (a, b) => Math.Abs(a - b)).Take(2000..^2000).Max(), 0, 3e-5);
    }

    [Fact]
    public void What_lies_above_the_new_rate_does_not_fold_back()
    {
        float[] samples = ReadAll(SceneOf(Sine(24_500, 96000), rateHz: 96000));

        Assert.InRange(Spectrum.Of(samples.AsSpan(2000..^2000), 48000).PowerBetween(0, 24001), 0, 0.5e-10);
    }

    [Theory]
    [InlineData(null, 1, new[] { 0.25f })]
    [InlineData(1, 1, new[] { 0.5f })]
    [InlineData(null, 2, new[] { 0.75f, 0.5f })]
    [InlineData(2, 2, new[] { -0.5f, -0.5f })]
    public void Channels_are_mixed_down_or_chosen(int? chosen, int channels, float[] expected) =>
        Assert.Equal(expected, ReadAll(SceneOf([0.75f, 0.5f, -0.5f], channels: 3, chosen: chosen), channels));

    [Fact]
    public void A_mono_file_or_a_generator_feeds_both_sides_of_a_stereo_model()
    {
        var generated = new Scene();

        Assert.Equal([0.5f, 0.5f, 1, 1], ReadAll(SceneOf([0.5f, 1]), channels: 2));
        Assert.Equal(ReadAll(generated).SelectMany(sample => new[] { sample, sample }), ReadAll(generated, 2));
    }

    [Fact]
    public void Skipping_leads_to_the_same_samples()
    {
        Scene scene = SceneOf(Sine(777, 44100), rateHz: 44100);
        using var input = SceneInput.Open(scene, 48000);
        var rest = new float[24000 - 17_001];

        input.Skip(17_001);

        Assert.Equal(rest.Length, input.Read(rest));
        Assert.Equal(ReadAll(scene)[17_001..], rest);
    }

    [Fact]
    public void Opening_leaves_the_samples_to_the_scan()
    {
        Scene scene = SceneOf([.. new float[50_000], float.NaN]);

        using var input = SceneInput.Open(scene, 48000);

        Assert.Equal(50_001, input.Frames);
        Assert.Contains("NaN", Assert.Throws<InputException>(() => Scan(scene)).Message);
    }

    [Fact]
    public void A_file_without_samples_or_without_the_channel_is_refused_by_both()
    {
        foreach (Action<Scene> use in new Action<Scene>[] { scene => ReadAll(scene), scene => Scan(scene) })
        {
            Assert.Contains("no samples", Assert.Throws<InputException>(() => use(SceneOf([]))).Message);
            Assert.Contains("no channel 2", Assert.Throws<InputException>(() => use(SceneOf([1], chosen: 1))).Message);
        }
    }

    [Fact]
    public void The_scan_tells_how_much_lies_above_the_band()
    {
        Scene scene = SceneOf([.. Sine(500, 48000).Zip(Sine(3000, 48000), (low, high) => low + (high / 2))]);

        Assert.Contains("20 % of its energy lies above the grid's 2000 Hz", Assert.Single(Scan(scene)));
        Assert.Empty(Scan(scene, bandLimited: false));
        Assert.Empty(Scan(SceneOf(Sine(500, 48000))));
    }

    [Fact]
    public void The_scan_warns_of_input_that_would_give_silence_or_overload()
    {
        Assert.Contains("is silent", Assert.Single(Scan(SceneOf(new float[100]))));
        Assert.Contains("cancel", Assert.Single(Scan(SceneOf([0.5f, -0.5f], channels: 2))));
        Assert.Contains("channel 2 is nearly", Assert.Single(Scan(SceneOf([0.5f, 0], channels: 2, chosen: 1))));
        Assert.Contains("times full scale", Assert.Single(Scan(SceneOf([32000]), bandLimited: false)));
    }

    [Theory]
    [InlineData("by 39 dB", 0, new[] { 1, -0.978 })]
    [InlineData("by 13 dB", 0, new[] { 1, -0.63 })]
    [InlineData("cancel", 0.4, new[] { 1, -0.978 })]
    [InlineData("cancel", 0, new[] { 1, 0, -0.5, -0.5 })]
    [InlineData(null, 0, new[] { 1, -0.3 })]
    [InlineData(null, 0.4, new[] { 0.0, 0 })]
    [InlineData(null, 0, new[] { 0, 0, 1.0, 0, 0, 0, 0, 0 })]
    public void Channels_that_cancel_are_told_from_channels_that_are_silent(
        string? warning, double offset, double[] gains)
    {
        float[] samples = [.. Sine(500, 48000).SelectMany(x => gains.Select(gain => (float)(offset + (gain * x / 2))))];

        IReadOnlyList<string> warnings = Scan(SceneOf(samples, gains.Length), bandLimited: false);

        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, line => Assert.Contains(warning!, line));
    }

    [Fact]
    public void A_clip_holds_the_part_that_was_asked_for()
    {
        float[] ramp = [.. Enumerable.Range(0, 96_000).Select(i => (float)i)];
        string path = ((FileSignal)SceneOf(ramp, channels: 2).Input.Signal).Path;

        AudioClip clip = AudioClip.Load(path, fromSeconds: 0.5, maxSeconds: 0.25);

        Assert.Equal(Enumerable.Range(24000, 12000).Select(i => (2f * i) + 1), clip.Channels[1]);
        Assert.Contains("ends before 2 s", Assert.Throws<InputException>(() => AudioClip.Load(path, 2)).Message);
    }

    private static float[] Sine(double hz, int rateHz) =>
        [.. Enumerable.Range(0, rateHz / 2).Select(i => (float)double.SinPi(2 * hz * i / rateHz))];

    private static IReadOnlyList<string> Scan(Scene scene, bool bandLimited = true) =>
        InputScan.Check(scene, bandLimited, TestContext.Current.CancellationToken);

    private static float[] ReadAll(Scene scene, int channels = 1)
    {
        using var input = SceneInput.Open(scene, 48000, channels);
        var samples = new float[(input.Frames + 1) * channels];
        return samples[..(input.Read(samples) * channels)];
    }

    private Scene SceneOf(float[] samples, int channels = 1, int rateHz = 48000, int? chosen = null)
    {
        File.WriteAllBytes(folder["dry é.mp3"], TestAudio.FloatWav(samples, channels, rateHz));
        return new Scene
        {
            Input = new Input { Signal = new FileSignal(folder["dry é.mp3"], chosen) },
            Compartments =
                [new Compartment { SizeMetres = new Point(1, 1), MaxFrequencyHz = 2000, PointsPerWavelength = 8 }],
        };
    }
}
