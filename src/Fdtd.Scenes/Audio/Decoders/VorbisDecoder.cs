using Fdtd.Scenes.Audio.Containers;
using NVorbis;

namespace Fdtd.Scenes.Audio.Decoders;

/// <summary>Ogg Vorbis through NVorbis.</summary>
internal sealed class VorbisDecoder : IDecoder
{
    private const string Codec = "Ogg Vorbis";

    private readonly VorbisReader reader;
    private readonly float[] block;

    public VorbisDecoder(Stream stream, Action<string> warn)
    {
        var pages = OggPages.Follow(stream);
        if (pages.Frames == 0)
        {
            throw AudioFormatException.Damaged("it ends before its first sound");
        }

        // NVorbis can loop for ever on a damaged page, so it is shown only the intact ones.
        var intact = new StreamStart(stream, pages.Bytes);
        reader = CodecErrors.Call(Codec, () => new VorbisReader(intact, closeOnDispose: false) { ClipSamples = false });
        (SampleRateHz, Channels) = (reader.SampleRate, reader.Channels);
        AudioFormatException.ThrowIfBeyondLimits(SampleRateHz, Channels);
        Frames = pages.Frames;
        block = new float[1024 * Channels];
        if (!pages.IsWhole)
        {
            warn(Truncation.Describe(Frames, SampleRateHz));
        }

        if (pages.MoreFollow)
        {
            warn("it holds several Ogg streams, one after another, and only the first is used.");
        }
    }

    public int SampleRateHz { get; }

    public int Channels { get; }

    public long Frames { get; }

    public int Decode(Span<float> buffer)
    {
        int wanted = Math.Min(buffer.Length, block.Length);
        int count = CodecErrors.Call(Codec, () => reader.ReadSamples(block, 0, wanted));
        block.AsSpan(0, count).CopyTo(buffer);
        return count / Channels;
    }

    public void Dispose() => reader.Dispose();
}
