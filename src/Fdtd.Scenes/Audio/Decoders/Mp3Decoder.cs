using Fdtd.Scenes.Audio.Containers;
using NLayer;

namespace Fdtd.Scenes.Audio.Decoders;

/// <summary>
/// MP3 through NLayer's frame decoder, with the delays of encoder and decoder taken out. NLayer's own file reader
/// starts 529 samples late and drops as many at the end, so the frames are found here.
/// </summary>
internal sealed class Mp3Decoder : IDecoder
{
    private const int DecoderDelay = 529;

    /// <summary>LAME's delay, assumed for a file that does not give its own.</summary>
    private const int UsualEncoderDelay = 576;

    /// <summary>Of layer II's encoder and decoder together.</summary>
    private const int Layer2Delay = 481;

    private readonly MpegFrameDecoder decoder = new();
    private readonly float[] block = new float[2 * 1152];
    private MpegFrame? next;
    private Memory<float> pending;
    private int samplesToSkip;

    public Mp3Decoder(HeaderBytes file, MpegFrame first)
    {
        (SampleRateHz, Channels) = (first.SampleRate, first.Channels);
        Tag? tag = ReadTag(file, first);
        next = tag is null ? first : first.Next();
        long mpegFrames = tag?.MpegFrames ?? 0;
        for (MpegFrame? frame = mpegFrames == 0 ? next : null; frame is not null; frame = frame.Next())
        {
            mpegFrames++;
        }

        int encoderDelay = tag?.Delay ?? UsualEncoderDelay;
        int delay = first.Layer == MpegLayer.LayerII ? Layer2Delay : encoderDelay + DecoderDelay;
        int padding = Math.Max(0, (tag?.Padding ?? 0) - DecoderDelay);
        Frames = Math.Max(0, (mpegFrames * first.SampleCount) - delay - padding);
        samplesToSkip = delay * Channels;
    }

    public int SampleRateHz { get; }

    public int Channels { get; }

    public long Frames { get; }

    public int Decode(Span<float> buffer)
    {
        while (pending.IsEmpty && next is { } frame)
        {
            // A frame that leans on data before the start of a cut file gives nothing: silence keeps its time.
            Array.Clear(block);
            CodecErrors.Call("MP3", () => decoder.DecodeFrame(frame, block, 0));
            int count = frame.SampleCount * Channels, skipped = Math.Min(count, samplesToSkip);
            samplesToSkip -= skipped;
            pending = block.AsMemory(skipped..count);
            next = frame.Next();
        }

        int taken = Math.Min(pending.Length, buffer.Length);
        pending.Span[..taken].CopyTo(buffer);
        pending = pending[taken..];
        return taken / Channels;
    }

    public void Dispose()
    {
    }

    /// <summary>The Xing or Info tag, which fills a first frame without sound, and LAME's addition to it.</summary>
    private static Tag? ReadTag(HeaderBytes file, MpegFrame first)
    {
        long at = first.TagStart;
        if (file.Text(at) is not ("Xing" or "Info"))
        {
            return file.Text(first.Start + 36) == "VBRI" ? new Tag(0, UsualEncoderDelay, 0) : null;
        }

        long flags = file.UInt32(at + 4);

        // In files that were joined end to end, the first tag counts only its own part.
        bool counted = (flags & 3) == 3 && MpegFrame.Find(file, first.Start + file.UInt32(at + 12)) is null;
        long mpegFrames = counted ? file.UInt32(at + 8) : 0;
        at += 8 + (4 * long.PopCount(flags & 0b1011)) + ((flags & 4) != 0 ? 100 : 0);
        if (!file.HasName(at))
        {
            return new Tag(mpegFrames, UsualEncoderDelay, 0);
        }

        int packed = (int)file.Unsigned(at + 21, 3);
        return new Tag(mpegFrames, packed >> 12, packed & 0xFFF);
    }

    /// <summary>A count of 0 frames is unknown.</summary>
    private sealed record Tag(long MpegFrames, int Delay, int Padding);
}
