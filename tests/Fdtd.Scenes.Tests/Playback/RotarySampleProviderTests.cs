using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Scenes.Playback;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;
using NAudio.Wave;

namespace Fdtd.Scenes.Tests.Playback;

public class RotarySampleProviderTests
{
    private static readonly float[] Input = [.. Enumerable.Range(0, 3000).Select(n => (float)Math.Sin(n * n / 5000.0))];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 333)]
    [InlineData(5000, 20000)]
    public void Reads_of_any_size_give_the_mixed_down_source_through_the_model_and_then_a_tail(int given, int taken)
    {
        float[] stereo = [.. Input.SelectMany(sample => new[] { 2 * sample, 0 })];
        using var model = new PennimanModel();
        var source = new Source(stereo, 2, given);
        var provider = new RotarySampleProvider(source, model) { Tail = TimeSpan.FromSeconds(0.01) };

        float[] output = ReadAll(provider, taken);

        Assert.Equal((48000, 2), (provider.WaveFormat.SampleRate, provider.WaveFormat.Channels));
        Assert.Equal(Play(new PennimanModel(), [.. Input, .. new float[480 + model.LatencyFrames]]), output);
    }

    [Fact]
    public void Width_mix_and_gain_act_on_the_wet_sides_and_on_a_dry_signal_that_is_in_time_with_them()
    {
        using var model = new PennimanModel();
        float[] stereo = [.. Input.SelectMany(sample => new[] { 2 * sample, 0 })];
        var provider = new RotarySampleProvider(new Source(stereo, 2, 100), model);
        provider.Set("stereo_width", 0);
        provider.Set("mix", 0.25);
        provider.Set("gain", -20);

        float[] output = ReadAll(provider, 333), wet = Play(new PennimanModel(), Input);

        Assert.All(Enumerable.Range(model.LatencyFrames, Input.Length - model.LatencyFrames), n =>
        {
            double middle = 0.025 * (wet[2 * n] + wet[(2 * n) + 1]) / 2;
            Assert.Equal(middle + (0.075 * 2 * Input[n - model.LatencyFrames]), output[2 * n], 1e-6);
            Assert.Equal(middle, output[(2 * n) + 1], 1e-6);
        });
        Assert.Contains("horn_rpm, ", Assert.Throws<InputException>(() => provider.Set("wet", 1)).Message);
    }

    [Fact]
    public void The_switch_moves_at_the_next_read_and_reading_allocates_nothing()
    {
        using var direct = new FriesenModel();
        using var model = new FriesenModel();
        var provider = new RotarySampleProvider(new Source(Input, 1, 1000), model);
        float[] buffer = new float[2000];

        provider.Read(buffer);
        provider.SetSpeed(RotorSpeed.Fast);
        provider.Read(buffer);

        Play(direct, Input[..1000]);
        direct.SetSpeed(RotorSpeed.Fast);
        Assert.Equal(Play(direct, Input[1000..2000]), buffer);
        Assert.Equal(0, Enumerable.Range(0, 4).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            provider.Read(buffer);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }));
    }

    [Fact]
    public void With_a_scene_the_output_is_its_stereo_mix_or_else_its_first_mics()
    {
        Scene scene = SceneFile.Parse(SmallScene.Text).Scene;
        float[][] mics = [.. Play(new WyldModel(scene, 48000), Input).Chunk(2)];
        float[] Stereo(Scene which)
        {
            using var model = new WyldModel(which, 48000);
            return ReadAll(new RotarySampleProvider(new Source(Input, 1, 100), model, which), 512)[..6000];
        }

        Assert.Equal(mics.SelectMany(mic => new[] { (float)(mic[0] + (0.5 * mic[1])), -2 * mic[1] }), Stereo(scene));
        scene = scene with { Mixes = [], Mics = [.. scene.Mics, scene.Mics[0] with { Name = "stereo" }] };
        Assert.Equal(mics.SelectMany(mic => mic), Stereo(scene));
        Assert.Equal(mics.SelectMany(mic => new[] { mic[0], mic[0] }), Stereo(scene with { Mics = [scene.Mics[0]] }));
    }

    [Fact]
    public void A_stereo_model_gets_both_channels()
    {
        var controls = new Dictionary<string, object> { ["input_mode"] = "split" };
        using var model = new WyldModel(controls: controls);

        float[] output = ReadAll(new RotarySampleProvider(new Source(Input, 2, 101), model), 512);

        Assert.Equal(Play(new WyldModel(controls: controls), Input), output[..Input.Length]);
    }

    [Fact]
    public void Another_rate_or_another_scene_is_refused()
    {
        using var slower = new WyldModel(44100);
        using var model = new WyldModel();

        Assert.Throws<InputException>(() => new RotarySampleProvider(new Source(Input, 1, 1), slower));
        Assert.Throws<ArgumentException>(() =>
            new RotarySampleProvider(new Source(Input, 1, 1), model, SceneFile.Load("leslie-122").Scene));
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(-32768)]
    public void A_sample_that_is_no_sound_ends_playback_before_it_is_played(float bad)
    {
        using var model = new PennimanModel();
        var provider = new RotarySampleProvider(new Source([.. Input, bad, .. Input], 1, 1000), model);
        float[] buffer = new float[4 * Input.Length];

        Assert.Contains("stopped at 0.063 s", Assert.Throws<InputException>(() => provider.Read(buffer)).Message);
        Assert.InRange(buffer.Max(Math.Abs), 0.1, 4);
    }

    private static float[] Play(RotaryModel model, float[] input)
    {
        float[] output = new float[input.Length / model.InputChannels * model.Outputs.Count];
        model.Process(input, output);
        return output;
    }

    private static float[] ReadAll(RotarySampleProvider provider, int size)
    {
        List<float> all = [];
        float[] buffer = new float[size];
        while (provider.Read(buffer) is > 0 and var count)
        {
            all.AddRange(buffer.AsSpan(0, count));
        }

        return [.. all];
    }

    private sealed class Source(float[] samples, int channels, int maxAtOnce) : ISampleProvider
    {
        private int position;

        public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(48000, channels);

        public int Read(Span<float> buffer)
        {
            int count = Math.Min(Math.Min(buffer.Length, maxAtOnce), samples.Length - position);
            samples.AsSpan(position, count).CopyTo(buffer);
            position += count;
            return count;
        }
    }
}
