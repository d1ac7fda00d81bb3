using Fdtd.Scenes.Audio.Containers;

namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>
/// One Vorbis stream of an Ogg file, which may chain several. Ogg states no length, and a capture of a broadcast starts
/// its count of samples anywhere, so the length is the sum over the packets. The count only trims the two ends.
/// </summary>
/// <param name="Start">Where its first page lies in the file.</param>
/// <param name="SkippedFrames">The decoded frames that lie before its time zero.</param>
/// <param name="Frames">The frames after those.</param>
/// <param name="LastPage">The last page that could be used.</param>
internal sealed record VorbisLink(
    long Start, int SampleRateHz, int Channels, long SkippedFrames, long Frames, OggPage LastPage)
{
    /// <summary>Null if it breaks off within its headers.</summary>
    public static VorbisLink? Measure(HeaderBytes file, long start)
    {
        using IEnumerator<OggPacket> packets = OggPacket.ReadAll(file, start).GetEnumerator();
        if (ReadHeaders(packets) is not { } setup)
        {
            return null;
        }

        OggPage last = packets.Current.Page;
        long decoded = 0, counted = 0, granule = 0, skipped = 0, padding = 0;
        for (int previousSize = 0; packets.MoveNext();)
        {
            if (setup.ReadBlock(new BitReader(packets.Current.Bytes)) is { } block)
            {
                (decoded, previousSize) = (decoded + block.FramesAfter(previousSize), block.Size);
            }

            last = packets.Current.Page;
            if (packets.Current.IsLastOnPage && last.Granule >= 0)
            {
                long excess = Math.Clamp(granule + (decoded - counted) - last.Granule, 0, decoded - counted);
                padding = last.EndsStream ? excess : 0;
                skipped = counted == 0 && !last.EndsStream ? excess : skipped;
                (counted, granule) = (decoded, last.Granule);
            }
        }

        return new VorbisLink(start, setup.SampleRateHz, setup.Channels, skipped, decoded - skipped - padding, last);
    }

    /// <summary>Its interleaved frames, in pieces that are valid until the next.</summary>
    public IEnumerable<ReadOnlyMemory<float>> Decode(HeaderBytes file)
    {
        using IEnumerator<OggPacket> packets = OggPacket.ReadAll(file, Start).GetEnumerator();
        var synthesis = new VorbisSynthesis(ReadHeaders(packets) ?? throw new EndOfStreamException());
        for (long at = -SkippedFrames * Channels; at < Frames * Channels && packets.MoveNext();)
        {
            ReadOnlyMemory<float> samples = synthesis.Decode(packets.Current.Bytes);
            int from = (int)Math.Clamp(-at, 0, samples.Length);
            yield return samples[from..(int)Math.Min((Frames * Channels) - at, samples.Length)];
            at += samples.Length;
        }
    }

    private static VorbisSetup? ReadHeaders(IEnumerator<OggPacket> packets)
    {
        List<byte[]> headers = [];
        while (headers.Count < VorbisSetup.HeaderPackets && packets.MoveNext())
        {
            headers.Add(packets.Current.Bytes);
        }

        return headers is [var identification, _, var setup] ? new VorbisSetup(identification, setup) : null;
    }
}
