using Fdtd.Core.Description;
using Fdtd.Scenes.Audio.Containers;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Interfaces;
using SoundFlow.Structs;

namespace Fdtd.Scenes.Audio.Decoders;

/// <summary>FLAC through SoundFlow's miniaudio. No audio device is opened.</summary>
internal sealed class FlacDecoder : IDecoder
{
    private const string Codec = "FLAC";

    private readonly ISoundDecoder decoder;
    private readonly float[] block;

    public FlacDecoder(Stream stream, long start)
    {
        // STREAMINFO comes first, and packs the rate (20 bits), channels (3), depth (5) and length (36).
        ulong packed = new HeaderBytes(stream, bigEndian: true).Unsigned(start + 18, 8);
        SampleRateHz = (int)(packed >> 44);
        Channels = (int)((packed >> 41) & 7) + 1;
        Frames = (long)(packed & ((1UL << 36) - 1));
        AudioFormatException.ThrowIfBeyondLimits(SampleRateHz, Channels);
        int bits = (int)((packed >> 36) & 31) + 1;
        Depth = bits > 16 ? SampleFormat.Pcm24 : SampleFormat.Pcm16;
        if (bits > 24)
        {
            throw AudioFormatException.Unsupported("FLAC with more than 24 bits");
        }

        block = new float[4096 * Channels];
        decoder = Start(stream);

        // An encoder that wrote to a pipe could not go back to fill in the length.
        if (Frames == 0)
        {
            for (int frames; (frames = Decode(block)) > 0;)
            {
                Frames += frames;
            }

            decoder.Dispose();
            decoder = Start(stream);
        }
    }

    public int SampleRateHz { get; }

    public int Channels { get; }

    public long Frames { get; }

    public SampleFormat Depth { get; }

    public int Decode(Span<float> buffer)
    {
        int wanted = Math.Min(buffer.Length, block.Length);
        int count = CodecErrors.Call(Codec, () => decoder.Decode(block.AsSpan(0, wanted)));
        block.AsSpan(0, count).CopyTo(buffer);
        return count / Channels;
    }

    public void Dispose() => decoder.Dispose();

    private ISoundDecoder Start(Stream stream)
    {
        stream.Position = 0;
        var format = new AudioFormat
        {
            Format = SoundFlow.Enums.SampleFormat.F32,
            Channels = Channels,
            SampleRate = SampleRateHz,
        };
        return CodecErrors.Call(Codec, () => new MiniAudioCodecFactory().CreateDecoder(stream, "flac", format))
            ?? throw AudioFormatException.Damaged("its FLAC data cannot be decoded");
    }
}
