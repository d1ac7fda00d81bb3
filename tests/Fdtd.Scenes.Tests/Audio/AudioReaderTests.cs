using Fdtd.Core;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;
using static Fdtd.Scenes.Tests.Audio.TestAudio;

namespace Fdtd.Scenes.Tests.Audio;

public sealed class AudioReaderTests
{
    public static TheoryData<string> Variants => [.. PcmVariants.Files.Keys];

    [Theory]
    [MemberData(nameof(Variants))]
    public void Every_uncompressed_variant_gives_the_same_samples(string variant)
    {
        Decoded clip = Decode(PcmVariants.Files[variant], blockFrames: 2);

        Assert.Equal(PcmVariants.Samples, clip.Samples);
        Assert.Equal((8000, 1, 5), (clip.RateHz, clip.Channels, clip.Frames));
        Assert.Empty(clip.Warnings);
    }

    [Theory]
    [InlineData(false, false, 0)]
    [InlineData(true, false, 0)]
    [InlineData(true, true, 40_000)]
    public void Twenty_four_bits_in_the_low_bytes_of_four_are_found(bool extensible, bool signFilled, int silence)
    {
        long[] values = [.. new long[silence], -96, 23_001, 8_388_607, -8_000_000];
        byte[] format = extensible ? ExtensibleFormat(1, 32, 24) : Format(1, 24, bytes: 4);

        Decoded clip = Decode(Wav(format, Integers(values.Select(v => signFilled ? v : v & 0xFFFFFF), 4)));

        Assert.Equal(values.Select(value => value / 8_388_608f), clip.Samples);
    }

    [Fact]
    public void Quiet_samples_in_the_high_bytes_of_four_are_not_taken_for_loud_ones()
    {
        Decoded clip = Decode(Wav(Format(1, 24, bytes: 4), Integers([3 << 8, -5 << 8], 4)));

        Assert.Equal([3 / 8_388_608f, -5 / 8_388_608f], clip.Samples);
    }

    [Theory]
    [InlineData(7, "ulaw", new byte[] { 0xFF, 0x80, 0x00, 0xEF }, new[] { 0, 32124, -32124, 132 })]
    [InlineData(6, "ALAW", new byte[] { 0xD5, 0xAA, 0x2A, 0x55 }, new[] { 8, 32256, -32256, -8 })]
    public void Companded_samples_follow_the_tables_of_G711(int tag, string compression, byte[] codes, int[] values)
    {
        float[] expected = [.. values.Select(value => value / 32768f)];

        Assert.Equal(expected, Decode(Wav(Format(tag, 8), codes)).Samples);
        Assert.Equal(expected, Decode(Aiff(16, 4, codes, compression)).Samples);
    }

    [Fact]
    public void A_data_length_of_zero_reads_to_the_end_and_warns()
    {
        Decoded clip = Decode(Riff(Chunk("fmt ", Format(1, 16)), Chunk("data", PcmVariants.Pcm(2), stated: 0)));

        Assert.Equal(PcmVariants.Samples, clip.Samples);
        Assert.Contains("length of 0", Assert.Single(clip.Warnings));
    }

    [Fact]
    public void Tags_after_empty_data_are_not_read_as_audio() =>
        Assert.Empty(Decode(Riff(Chunk("fmt ", Format(1, 16)), Chunk("data", []), Chunk("LIST", [1, 2]))).Samples);

    [Theory]
    [InlineData("16 bit")]
    [InlineData("RIFX 24 bit")]
    [InlineData("AIFC float")]
    public void A_truncated_file_gives_its_whole_frames_and_warns(string variant)
    {
        Decoded clip = Decode(PcmVariants.Files[variant][..^2]);

        Assert.Equal(PcmVariants.Samples[..4], clip.Samples);
        Assert.StartsWith("clip.wav: the file is truncated", Assert.Single(clip.Warnings));
    }

    [Theory]
    [InlineData("glide.flac", -85, true)]
    [InlineData("no-length.flac", -85, true)]
    [InlineData("glide.ogg", -28, true)]
    [InlineData("glide.mp3", -28, true)]
    [InlineData("no-tag.mp3", -24, false)]
    [InlineData("glide.mp2", -28, false)]
    public void Compressed_files_line_up_with_the_signal_that_was_encoded(string name, double errorDb, bool exactLength)
    {
        Decoded clip = Decode(Encoded(name), blockFrames: 333);

        // One sample of delay alone would leave −14 dB.
        int[] compared = [.. Enumerable.Range(0, 2 * (GlideFrames - (exactLength ? 0 : 500)))];
        double error = compared.Sum(i => Math.Pow(clip.Samples[i] - Glide(i / 2, i % 2), 2));
        Assert.InRange(10 * Math.Log10(error / compared.Sum(i => Math.Pow(Glide(i / 2, i % 2), 2))), -200, errorDb);
        Assert.Equal((GlideRateHz, 2, 2 * clip.Frames), (clip.RateHz, clip.Channels, clip.Samples.Length));
        Assert.InRange(Math.Abs(clip.Frames - GlideFrames), 0, exactLength ? 0 : 1152);
        Assert.Empty(clip.Warnings);
    }

    [Theory]
    [InlineData("glide.flac")]
    [InlineData("glide.ogg")]
    [InlineData("glide.mp3")]
    public void A_truncated_compressed_file_gives_its_start_and_warns(string name)
    {
        byte[] whole = Encoded(name);

        Decoded clip = Decode(whole[..(whole.Length * 7 / 8)]);

        Assert.InRange(clip.Samples.Length, 2000, (2 * GlideFrames) - 1);
        Assert.Equal(Decode(whole).Samples[..2000], clip.Samples[..2000]);
        Assert.Contains("truncated", Assert.Single(clip.Warnings));
    }

    [Fact]
    public async Task An_ogg_file_is_read_up_to_a_damaged_page_wherever_that_is()
    {
        byte[] whole = Encoded("glide.ogg");
        float[] samples = Decode(whole).Samples;
        int firstSound = whole.Length * 13 / 16;

        void DamageEachPlace()
        {
            for (int at = firstSound; at < whole.Length - 8; at += 37)
            {
                Decoded clip = Decode([.. whole[..at], .. whole[(at + 8)..]]);
                Assert.Equal(samples[..clip.Samples.Length], clip.Samples);
                Assert.Contains("truncated or damaged", Assert.Single(clip.Warnings));
            }
        }

        CancellationToken cancellation = TestContext.Current.CancellationToken;
        await Task.Run(DamageEachPlace, cancellation).WaitAsync(TimeSpan.FromMinutes(10), cancellation);
    }

    [Fact]
    public void Files_joined_end_to_end_lose_nothing_silently()
    {
        Assert.True(Decode([.. Encoded("glide.mp3"), .. Encoded("glide.mp3")]).Frames >= 2 * GlideFrames);
        Assert.Equal(2 * GlideFrames, Decode([.. Encoded("glide.ogg"), .. Encoded("glide.ogg")]).Frames);
    }

    [Theory]
    [InlineData(float.NaN, "NaN")]
    [InlineData(float.NegativeInfinity, "infinite")]
    [InlineData(1e30f, "full scale is 1")]
    public void A_sample_that_is_no_sound_is_refused_with_its_place(float bad, string cause)
    {
        string message = Refusal(FloatWav([.. new float[4001], bad], channels: 2));

        Assert.Contains("sample 2000, at 0.25 s", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void What_cannot_be_read_is_refused_by_name()
    {
        Assert.Contains("empty", Refusal([]));
        Assert.Contains("not a WAV", Refusal(Text("format = 1\nduration = 2\n")));
        Assert.Contains("M4A", Refusal(Text("\0\0\0 ftypM4A ")));
        Assert.Contains("MIDI", Refusal(Text("MThd\0\0\0\u0006")));
        Assert.Contains("git lfs pull", Refusal(Text("version https://git-lfs.github.com/spec/v1\n")));
        Assert.Contains("Opus", Refusal([.. Text("OggS"), .. new byte[24], .. Text("OpusHead")]));
        Assert.Contains("ADPCM", Refusal(Wav(Format(2, 4), [1, 2])));
        Assert.Contains("'ima4'", Refusal(Aiff(16, 1, [1, 2], "ima4")));
        Assert.Contains("0 channels", Refusal(Wav(Format(1, 16, channels: 0), [1, 2])));
        Assert.Contains("rate of 0 Hz", Refusal(Wav(Format(1, 16, rateHz: 0), [1, 2])));
        Assert.Contains("16-bit floating", Refusal(Wav(Format(3, 16), [1, 2])));
        Assert.Contains("no 'data'", Refusal(Riff(Chunk("fmt ", Format(1, 16)))));
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_refused()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("no such", Assert.Throws<InputException>(() => AudioReader.Open(folder["a/b.wav"])).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => AudioReader.Open(folder.Path)).Message);
    }

    private static string Refusal(byte[] file)
    {
        string message = Assert.Throws<InputException>(() => Decode(file)).Message;
        Assert.StartsWith("clip.wav: ", message);
        return message;
    }
}
