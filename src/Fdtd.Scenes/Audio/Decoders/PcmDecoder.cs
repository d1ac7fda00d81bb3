using System.Runtime.InteropServices;
using Fdtd.Core.Description;
using Fdtd.Scenes.Audio.Containers;
using NAudio.Codecs;
using NAudio.Wave;

namespace Fdtd.Scenes.Audio.Decoders;

/// <summary>Brings uncompressed samples into one of the little-endian forms that NAudio turns into floats.</summary>
internal sealed class PcmDecoder : IDecoder, IWaveProvider
{
    private const int MaxSamplesAtOnce = 1 << 16;

    private readonly Stream stream;
    private readonly PcmLayout layout;
    private readonly ISampleProvider floats;
    private byte[] companded = [];

    public PcmDecoder(Stream stream, PcmLayout layout)
    {
        this.stream = stream;
        this.layout = layout;
        stream.Position = layout.DataStart;
        int bits = 8 * layout.BytesPerSample;
        WaveFormat = layout.Coding switch
        {
            PcmCoding.Float => WaveFormat.CreateCustomFormat(
                WaveFormatEncoding.IeeeFloat, SampleRateHz, 1, SampleRateHz * bits / 8, bits / 8, bits),
            PcmCoding.MuLaw or PcmCoding.ALaw => new WaveFormat(SampleRateHz, 16, 1),
            _ => new WaveFormat(SampleRateHz, bits, 1),
        };
        floats = this.ToSampleProvider();
    }

    public int SampleRateHz => layout.SampleRateHz;

    public int Channels => layout.Channels;

    public long Frames => layout.Frames;

    public SampleFormat Depth => layout.BytesPerSample <= 2 ? SampleFormat.Pcm16
        : layout.BytesPerSample == 3 || layout.Coding == PcmCoding.Low24Of32 ? SampleFormat.Pcm24
        : SampleFormat.Float32;

    /// <summary>Always mono: the conversion goes sample by sample.</summary>
    public WaveFormat WaveFormat { get; }

    public int Decode(Span<float> buffer)
    {
        int frames = Math.Min(buffer.Length, MaxSamplesAtOnce) / Channels;
        return floats.Read(buffer[..(frames * Channels)]) / Channels;
    }

    public int Read(Span<byte> buffer)
    {
        if (layout.Coding is PcmCoding.MuLaw or PcmCoding.ALaw)
        {
            return 2 * Expand(MemoryMarshal.Cast<byte, short>(buffer));
        }

        int width = layout.BytesPerSample;
        int count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) / width * width;
        for (int i = 0; layout.BigEndian && i < count; i += width)
        {
            buffer.Slice(i, width).Reverse();
        }

        // NAudio takes single bytes as unsigned and wider samples as signed.
        bool flipSign = layout.Coding == (width == 1 ? PcmCoding.SignedInteger : PcmCoding.UnsignedInteger);
        for (int i = width - 1; flipSign && i < count; i += width)
        {
            buffer[i] ^= 0x80;
        }

        if (layout.Coding == PcmCoding.Low24Of32)
        {
            foreach (ref int sample in MemoryMarshal.Cast<byte, int>(buffer[..count]))
            {
                sample <<= 8;
            }
        }

        return count;
    }

    public void Dispose()
    {
    }

    private int Expand(Span<short> samples)
    {
        if (companded.Length < samples.Length)
        {
            companded = new byte[samples.Length];
        }

        int count = stream.ReadAtLeast(companded.AsSpan(0, samples.Length), samples.Length, throwOnEndOfStream: false);
        if (layout.Coding == PcmCoding.MuLaw)
        {
            MuLawDecoder.Decode(companded.AsSpan(0, count), samples);
        }
        else
        {
            ALawDecoder.Decode(companded.AsSpan(0, count), samples);
        }

        return count;
    }
}
