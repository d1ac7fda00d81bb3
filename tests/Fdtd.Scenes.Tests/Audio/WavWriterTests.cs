using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Storage;
using Fdtd.Tests;
using NAudio.Wave;

namespace Fdtd.Scenes.Tests.Audio;

public sealed class WavWriterTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Float32", 1, 0)]
    [InlineData("Float32", 5, 0)]
    [InlineData("Pcm24", 1, 1.5 / (1 << 23))]
    [InlineData("Pcm24", 3, 1.5 / (1 << 23))]
    [InlineData("Pcm16", 2, 1.5 / (1 << 15))]
    public void Another_reader_gets_the_samples_back(string format, int channels, double tolerance)
    {
        float[] samples = Sine(20_001 * channels, 0.9);
        Write("a.wav", new WavFormat(44100, channels, Enum.Parse<SampleFormat>(format)), samples);

        using var reader = new WaveFileReader(folder["a.wav"]);
        var read = new float[samples.Length + channels];
        Assert.Equal(samples.Length, reader.ToSampleProvider().Read(read));
        Assert.Equal((44100, channels), (reader.WaveFormat.SampleRate, reader.WaveFormat.Channels));
        Assert.InRange(samples.Zip(read).Max(pair => Math.Abs(pair.First - pair.Second)), 0, tolerance);
        byte[] bytes = File.ReadAllBytes(folder["a.wav"]);
        Assert.Equal(bytes.Length - 8, BitConverter.ToInt32(bytes, 4));
    }

    [Theory]
    [InlineData("Pcm16")]
    [InlineData("Pcm24")]
    public void Too_loud_a_signal_is_clipped_with_a_warning_and_never_wrapped(string format)
    {
        using var writer = WavWriter.Create(folder["a.wav"], new WavFormat(8000, 1, Enum.Parse<SampleFormat>(format)));
        writer.Write([.. Enumerable.Repeat<float[]>([1, -1], 500).SelectMany(pair => pair)]);
        Assert.Null(writer.ClippingWarning);
        writer.Write([1.001f, -3, 1e20f, -1e20f]);
        writer.Flush();

        float[] read = AudioClip.Load(folder["a.wav"]).Channels[0];
        Assert.All(read.Index(), sample => Assert.Equal(sample.Index % 2 == 0 ? 1 : -1, sample.Item, 1e-4));
        Assert.Contains("4 samples", writer.ClippingWarning);
    }

    [Fact]
    public void Dither_carries_a_tone_below_the_last_bit_without_harmonics()
    {
        const double Step = 1.0 / 32768, Amplitude = 0.4 * Step;
        Write("a.wav", new WavFormat(48000, 1, SampleFormat.Pcm16), Sine(200_000, Amplitude));

        var spectrum = Spectrum.Of(AudioClip.Load(folder["a.wav"]).Channels[0], 48000);
        Assert.Equal(1, Math.Sqrt(2 * spectrum.PowerBetween(995, 1005)) / Amplitude, 0.03);
        Assert.InRange(spectrum.PowerBetween(2995, 3005) / spectrum.PowerBetween(995, 1005), 0, 0.003);

        // Rounding adds a twelfth of a step squared, and triangular dither twice that.
        Assert.Equal(0.25, 2 * spectrum.PowerBetween(12000, 24000) / (Step * Step), 0.01);
    }

    [Fact]
    public void Files_with_different_seeds_get_unrelated_dither()
    {
        float[][] noise = [.. Enumerable.Range(0, 2).Select(seed =>
        {
            new AudioClip(8000, [new float[20_000]]).Save(folder["a.wav"], SampleFormat.Pcm16, seed);
            return AudioClip.Load(folder["a.wav"]).Channels[0];
        })];

        Assert.Equal(0, noise[0].Zip(noise[1], (a, b) => a * b).Sum() / noise[0].Sum(a => a * a), 0.03);
    }

    [Theory]
    [InlineData("Float32")]
    [InlineData("Pcm24")]
    [InlineData("Pcm16")]
    public void A_resumed_file_is_the_same_to_the_byte(string name)
    {
        var format = new WavFormat(48000, 3, Enum.Parse<SampleFormat>(name));
        float[] samples = Sine(3 * 9001, 0.5);
        Write("whole.wav", format, samples);
        Write("resumed.wav", format, [.. samples[..(3 * 777)], .. new float[3 * 20_000]]);

        using (WavWriter writer = Reopen("resumed.wav", format, 777))
        {
            foreach (float[] block in samples[(3 * 777)..].Chunk(3 * 101))
            {
                writer.Write(block);
                writer.Flush();
                Assert.Equal(writer.Frames, AudioClip.Load(folder["resumed.wav"]).Frames);
            }
        }

        Assert.Equal(File.ReadAllBytes(folder["whole.wav"]), File.ReadAllBytes(folder["resumed.wav"]));
    }

    [Fact]
    public void Past_four_gigabytes_the_file_becomes_RF64()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test needs files that are sparse by default.");
        var format = new WavFormat(48000, 2);
        const long Before = (1L << 29) - 100;
        using (FileStream sparse = File.Create(folder["a.wav"]))
        {
            sparse.SetLength(format.FileBytes(Before));
        }

        using (WavWriter writer = Reopen("a.wav", format, Before))
        {
            Assert.Equal("RIFF"u8, format.Header(writer.Frames).AsSpan(0, 4));
            writer.Write([.. Enumerable.Repeat(0.25f, 2 * 300)]);
        }

        using var other = new WaveFileReader(folder["a.wav"]);
        other.Position = other.Length - 8;
        Assert.Equal(Before + 300, other.SampleCount);
        Assert.Equal(TestAudio.Floats([0.25f, 0.25f]), new BinaryReader(other).ReadBytes(16));
        using AudioReader ours = AudioReader.Open(folder["a.wav"]);
        Assert.Equal(Before + 300, ours.Frames);
    }

    [Fact]
    public void A_full_disk_leaves_a_playable_file()
    {
        var disk = new SmallDisk(1000);
        using (var writer = new WavWriter(disk, "a.wav", new WavFormat(8000, 1)))
        {
            writer.Write(Sine(200, 1));
            Assert.Throws<IOException>(() => writer.Write(Sine(200, 1)));
        }

        Assert.Equal(Sine(200, 1), TestAudio.Decode(disk.ToArray()).Samples);
    }

    /// <summary>1 kHz at 48 kHz.</summary>
    private static float[] Sine(int count, double amplitude) =>
        [.. Enumerable.Range(0, count).Select(i => (float)(amplitude * double.SinPi(i / 24.0)))];

    /// <summary>As a resumed run does.</summary>
    private WavWriter Reopen(string name, WavFormat format, long frames) =>
        new(Disk.Real.Open(folder[name], FileMode.Open), name, format, frames);

    private void Write(string name, WavFormat format, float[] samples)
    {
        using var writer = WavWriter.Create(folder[name], format);
        writer.Write(samples);
    }

    private sealed class SmallDisk(int bytes) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) =>
            base.Write(Position + buffer.Length <= bytes ? buffer : throw new IOException("No space left on device"));
    }
}
