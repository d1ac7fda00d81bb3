using System.Buffers.Binary;
using Fdtd.Core;
using static Fdtd.Scenes.Tests.Audio.TestAudio;

namespace Fdtd.Scenes.Tests.Audio;

public sealed class OggVorbisTests
{
    private const int Begins = 2, Ends = 4, HeaderPages = 2;

    private static readonly byte[] Clicks = Encoded("clicks.ogg");
    private static readonly float[] Samples = Decode(Clicks).Samples;

    [Fact]
    public void It_gives_the_reference_decoders_samples_to_their_last_bit() =>
        Assert.Equal(Decode(Encoded("clicks.flac")).Samples, Samples, (a, b) => Math.Abs(a - b) < 0.51 / 32768);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public void Each_channel_holds_what_it_held_in_the_wav_file_even_while_another_is_silent(int channels)
    {
        Decoded clip = Decode(Encoded($"surround-{channels}.ogg"));

        Assert.Equal((channels, clip.RateHz / 2), (clip.Channels, clip.Frames));
        Assert.Empty(clip.Warnings);
        for (int channel = 0; channel < channels; channel++)
        {
            double error = Enumerable.Range(0, (int)clip.Frames).Average(n =>
                Math.Pow(clip.Samples[(n * channels) + channel] - Surround((double)n / clip.RateHz, channel), 2));

            // The encoder spends few bits on the LFE. Another channel in its place would give 3 dB.
            Assert.InRange(10 * Math.Log10(error / (0.3 * 0.3 / 2)), -200, (channels, channel) == (6, 3) ? -12 : -22);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(600 * 22050)]
    [InlineData(1L << 40)]
    public void A_stream_whose_count_starts_late_keeps_its_own_length(long start) =>
        AssertReads(Samples, Shifted(start));

    [Fact]
    public void What_lies_before_a_count_of_zero_is_left_out() => AssertReads(Samples[200..], Shifted(-100));

    [Fact]
    public void A_capture_that_joins_a_broadcast_gives_the_rest_of_it()
    {
        Page[] pages = Pages(Clicks);
        for (int missed = 1; missed < pages.Length - HeaderPages - 1; missed++)
        {
            Decoded clip = Decode(Join([.. pages[..HeaderPages], .. pages[(HeaderPages + missed)..]]));

            Assert.InRange(clip.Frames, 1, (Samples.Length / 2) - pages[HeaderPages + missed - 1].Granule);
            Assert.Equal(Samples[^(2 * (int)clip.Frames)..], clip.Samples);
            Assert.Empty(clip.Warnings);
        }
    }

    [Fact]
    public void A_page_that_is_missing_later_ends_it_with_a_warning()
    {
        Page[] pages = Pages(Clicks);

        Decoded clip = Decode(Join([.. pages[..(HeaderPages + 2)], .. pages[(HeaderPages + 3)..]]));

        Assert.Equal(Samples[..(2 * (int)pages[HeaderPages + 1].Granule)], clip.Samples);
        Assert.Contains("truncated or damaged", Assert.Single(clip.Warnings));
    }

    [Theory]
    [InlineData("fishead\0")]
    [InlineData("\u0080theora")]
    [InlineData("OpusHead")]
    public void Another_track_beside_it_is_passed_over_in_a_chain_too(string codec)
    {
        Page[] pages = Pages(Clicks);
        Page[] muxed =
        [
            Foreign(Begins, codec), pages[0], .. pages[1..].SelectMany(page => new[] { Foreign(0, "data"), page }),
            Foreign(Ends, ""),
        ];

        AssertReads(Samples, muxed);
        AssertReads([.. Samples, .. Samples, .. Samples], [.. muxed, .. Shifted(99_999), .. muxed]);
    }

    [Fact]
    public void What_is_left_out_is_named()
    {
        Page[] pages = Pages(Clicks);
        byte[] twoTracks = Join(pages.SelectMany(page => new[] { page, page with { Serial = page.Serial + 1 } }));
        byte[] opus = Join([Foreign(Begins, "OpusHead"), Foreign(Ends, "")]);
        (byte[] File, string Warning)[] cases =
        [
            (twoTracks, "2 Vorbis tracks"),
            ([.. Clicks, .. Encoded("surround-1.ogg")], "1 channel(s) at 8000 Hz"),
            ([.. Clicks, .. opus], "is not Vorbis"),
        ];

        Assert.All(cases, each =>
        {
            Decoded clip = Decode(each.File);
            Assert.Equal(Samples, clip.Samples);
            Assert.Contains(each.Warning, Assert.Single(clip.Warnings));
        });
        Assert.Contains(
            "Opus audio",
            Assert.Throws<InputException>(() => Decode([.. Join([Foreign(Begins, "fishead\0")]), .. opus])).Message);
    }

    /// <summary>The checksums are made right again, so that the damage reaches the decoder.</summary>
    [Fact]
    public void Damage_within_the_packets_gives_finite_samples_or_a_refusal()
    {
        var random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            Page[] pages = Pages(Clicks);
            byte[] body = pages[random.Next(2) == 0 ? 1 : random.Next(pages.Length)].Body;
            body[random.Next(body.Length)] = (byte)random.Next(256);
            try
            {
                Assert.True(Array.TrueForAll(Decode(Join(pages)).Samples, float.IsFinite));
                read++;
            }
            catch (InputException refusal)
            {
                Assert.StartsWith("clip.wav: ", refusal.Message);
            }
        }

        Assert.InRange(read, 30, 140);
    }

    /// <summary>The signal of the surround files in Encoded/.</summary>
    private static double Surround(double seconds, int channel) =>
        channel == 2 && seconds < 0.25 ? 0 : 0.3 * double.SinPi(2 * (50 + (15 * channel)) * seconds);

    private static void AssertReads(float[] expected, Page[] pages)
    {
        Decoded clip = Decode(Join(pages), blockFrames: 333);
        Assert.Equal(expected.Length / 2, clip.Frames);
        Assert.Equal(expected, clip.Samples);
        Assert.Empty(clip.Warnings);
    }

    private static Page[] Shifted(long frames) =>
        [.. Pages(Clicks).Select((page, i) => i < HeaderPages ? page : page with { Granule = page.Granule + frames })];

    private static Page Foreign(byte flags, string body) => new(flags, 0, -7, 0, [(byte)body.Length], Text(body));

    private static Page[] Pages(ReadOnlySpan<byte> file)
    {
        List<Page> pages = [];
        while (!file.IsEmpty)
        {
            byte[] segments = [.. file.Slice(27, file[26])];
            byte[] body = [.. file.Slice(27 + segments.Length, segments.Sum(length => length))];
            pages.Add(new Page(
                file[5],
                BinaryPrimitives.ReadInt64LittleEndian(file[6..]),
                BinaryPrimitives.ReadInt32LittleEndian(file[14..]),
                BinaryPrimitives.ReadInt32LittleEndian(file[18..]),
                segments,
                body));
            file = file[(27 + segments.Length + body.Length)..];
        }

        return [.. pages];
    }

    private static byte[] Join(IEnumerable<Page> pages) => [.. pages.SelectMany(page => page.Bytes())];

    private sealed record Page(byte Flags, long Granule, int Serial, int Sequence, byte[] Segments, byte[] Body)
    {
        public byte[] Bytes()
        {
            byte[] bytes =
            [
                .. "OggS\0"u8, Flags, .. Number(Granule, 8), .. Integers([Serial, Sequence, 0], 4),
                (byte)Segments.Length, .. Segments, .. Body,
            ];
            uint sum = 0;
            foreach (byte next in bytes)
            {
                sum ^= (uint)next << 24;
                for (int bit = 0; bit < 8; bit++)
                {
                    sum = (sum << 1) ^ (sum >> 31 == 1 ? 0x04C11DB7u : 0);
                }
            }

            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(22), sum);
            return bytes;
        }
    }
}
