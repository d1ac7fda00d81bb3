namespace Fdtd.Scenes.Audio;

/// <summary>Writes a WAV file block by block. After each flush the file is whole and playable.</summary>
/// <remarks>NAudio's writer is not used: it wraps 16-bit samples that it should clip, and does not dither.</remarks>
internal sealed class WavWriter : IDisposable
{
    private const int BlockSamples = 1 << 14;

    private readonly Stream stream;
    private readonly string path;
    private readonly ulong ditherStart;
    private readonly byte[] bytes;
    private bool failed;
    private bool disposed;

    /// <summary>Takes over a stream that already holds <paramref name="frames"/>, and drops what lies beyond.</summary>
    /// <param name="stream">Seekable, and best without a buffer of its own.</param>
    /// <param name="path">What messages call the file.</param>
    /// <param name="frames">How many frames to keep.</param>
    /// <param name="ditherSeed">Give each file of a set its own, so that their dither does not add up in a mix.</param>
    public WavWriter(Stream stream, string path, WavFormat format, long frames = 0, int ditherSeed = 0)
    {
        this.stream = stream;
        this.path = path;
        Format = format;
        Frames = frames;
        ditherStart = (ulong)ditherSeed << 44;
        bytes = new byte[BlockSamples * sizeof(float)];
        try
        {
            stream.SetLength(DataEnd);
            Flush();
        }
        catch (IOException)
        {
            stream.Dispose();
            throw;
        }
    }

    public WavFormat Format { get; }

    public long Frames { get; private set; }

    /// <summary>Of the samples written through this writer, those beyond the full scale of an integer format.</summary>
    public long ClippedSamples { get; private set; }

    /// <summary>What to tell the user once the file is written; null if nothing was clipped.</summary>
    public string? ClippingWarning => ClippedSamples == 0
        ? null
        : $"{path}: {ClippedSamples} samples lay beyond full scale and were clipped. "
            + "Set output.normalize = true, lower the input's gain, or write 32-bit float.";

    private long DataEnd => Format.HeaderBytes + (Frames * Format.BytesPerFrame);

    /// <summary>Starts a file, in place of any that is there.</summary>
    public static WavWriter Create(string path, WavFormat format, int ditherSeed = 0) =>
        new(
            new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0),
            path,
            format,
            frames: 0,
            ditherSeed);

    /// <summary>Appends whole interleaved frames.</summary>
    public void Write(ReadOnlySpan<float> samples)
    {
        int channels = Format.Channels;
        if (samples.Length % channels != 0)
        {
            throw new ArgumentException("The samples are not a whole number of frames.", nameof(samples));
        }

        while (!samples.IsEmpty)
        {
            int frames = Math.Min(samples.Length, BlockSamples) / channels;
            ulong index = ditherStart + (ulong)(Frames * channels);
            ClippedSamples += SampleEncoder.Encode(samples[..(frames * channels)], Format.Samples, index, bytes);
            WriteAt(DataEnd, bytes.AsSpan(0, frames * Format.BytesPerFrame));
            Frames += frames;
            samples = samples[(frames * channels)..];
        }
    }

    /// <summary>Brings the header up to date and, if asked, waits until the disk has all of the file.</summary>
    public void Flush(bool toDisk = false)
    {
        WriteAt(0, Format.Header(Frames));
        if (DataEnd % 2 == 1)
        {
            WriteAt(DataEnd, [0]);
        }

        if (stream is FileStream file)
        {
            file.Flush(toDisk);
        }
    }

    public void Dispose()
    {
        if (disposed)
        {
            return;
        }

        disposed = true;
        bool alreadyReported = failed;
        try
        {
            Flush();
        }
        catch (IOException) when (alreadyReported)
        {
            // The disk is still full, and the first error is on its way to the user.
        }
        finally
        {
            stream.Dispose();
        }
    }

    private void WriteAt(long position, ReadOnlySpan<byte> content)
    {
        try
        {
            stream.Position = position;
            stream.Write(content);
        }
        catch (IOException)
        {
            failed = true;
            throw;
        }
    }
}
